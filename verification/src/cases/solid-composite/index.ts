import type { VerificationCase } from '../../case.ts';
import { cellCases } from './cells.ts';
import { nanotubeCases } from './nanotubes.ts';

export const solidCompositeCases: VerificationCase[] = [...cellCases, ...nanotubeCases];
