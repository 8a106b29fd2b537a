import type { VerificationCase } from '../../case.ts';

export const multipoleCases: VerificationCase[] = [];
