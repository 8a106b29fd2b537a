import type { VerificationCase } from '../../case.ts';

export const fractureCases: VerificationCase[] = [];
