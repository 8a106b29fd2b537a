import type { VerificationCase } from '../../case.ts';
import { layerCases } from './layer.ts';
import { trenchCases } from './trenches.ts';
import { unsaturatedCases } from './unsaturated.ts';

export const soilWaveCases: VerificationCase[] = [...layerCases, ...unsaturatedCases, ...trenchCases];
