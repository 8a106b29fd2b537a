import type { VerificationCase } from '../../case.ts';

export const modalCases: VerificationCase[] = [];
