import type { VerificationCase } from '../../case.ts';
import { crystalCases } from './crystals.ts';
import { fluidCases } from './fluids.ts';
import { kernelCases } from './kernels.ts';
import { solidCases } from './solids.ts';

export const modalCases: VerificationCase[] = [...kernelCases, ...crystalCases, ...solidCases, ...fluidCases];
