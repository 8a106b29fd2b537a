import type { VerificationCase } from '../../case.ts';
import { beamCases } from './beams.ts';
import { bucklingCases } from './buckling.ts';
import { zonedPlateCases } from './zoned-plates.ts';

export const structureCases: VerificationCase[] = [...beamCases, ...bucklingCases, ...zonedPlateCases];
