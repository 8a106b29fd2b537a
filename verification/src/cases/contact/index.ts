import type { VerificationCase } from '../../case.ts';

export const contactCases: VerificationCase[] = [];
