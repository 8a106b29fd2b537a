import type { VerificationCase } from '../../case.ts';
import { closedFormCases } from './closed-forms.ts';
import { comparisonCases } from './comparisons.ts';

export const meshlessCases: VerificationCase[] = [...closedFormCases, ...comparisonCases];
