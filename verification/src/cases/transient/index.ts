import type { VerificationCase } from '../../case.ts';

export const transientCases: VerificationCase[] = [];
