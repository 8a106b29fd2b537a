import type { VerificationCase } from '../../case.ts';
import { agreementCases } from './agreement.ts';
import { cellPropertyCases } from './cell-properties.ts';
import { circularElementCases } from './circular-elements.ts';
import { coatedFibreCases } from './coated-fibres.ts';
import { fibreArrayCases } from './fibre-arrays.ts';
import { imperfectInclusionCases } from './imperfect-inclusions.ts';

export const planeCompositeCases: VerificationCase[] = [
  ...imperfectInclusionCases,
  ...circularElementCases,
  ...coatedFibreCases,
  ...fibreArrayCases,
  ...cellPropertyCases,
  ...agreementCases,
];
