import type { VerificationCase } from '../../case.ts';

export const structureCases: VerificationCase[] = [];
