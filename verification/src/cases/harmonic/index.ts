import type { VerificationCase } from '../../case.ts';

export const harmonicCases: VerificationCase[] = [];
