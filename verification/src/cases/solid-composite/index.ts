import type { VerificationCase } from '../../case.ts';

export const solidCompositeCases: VerificationCase[] = [];
