import type { VerificationCase } from '../../case.ts';

export const marchingCases: VerificationCase[] = [];
