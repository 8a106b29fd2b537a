import type { VerificationCase } from '../../case.ts';

export const planeCompositeCases: VerificationCase[] = [];
