import type { VerificationCase } from '../../case.ts';

export const frameCases: VerificationCase[] = [];
