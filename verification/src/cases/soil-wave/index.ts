import type { VerificationCase } from '../../case.ts';

export const soilWaveCases: VerificationCase[] = [];
