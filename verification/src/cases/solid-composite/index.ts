import type { VerificationCase } from '../../case.ts';
import { cellCases } from './cells.ts';

export const solidCompositeCases: VerificationCase[] = [...cellCases];
