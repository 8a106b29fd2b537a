import type { VerificationCase } from '../../case.ts';

export const compressionCases: VerificationCase[] = [];
