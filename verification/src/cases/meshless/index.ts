import type { VerificationCase } from '../../case.ts';

export const meshlessCases: VerificationCase[] = [];
