import type { VerificationCase } from '../../case.ts';
import { bayCases } from './bays.ts';
import { buildingCases } from './buildings.ts';

export const frameCases: VerificationCase[] = [...bayCases, ...buildingCases];
