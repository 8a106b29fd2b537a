import type { VerificationCase } from '../../case.ts';

export const nonlinearCases: VerificationCase[] = [];
