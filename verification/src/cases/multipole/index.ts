import type { VerificationCase } from '../../case.ts';
import { operatorCases } from './operator.ts';
import { soundCases } from './sound.ts';

export const multipoleCases: VerificationCase[] = [...operatorCases, ...soundCases];
