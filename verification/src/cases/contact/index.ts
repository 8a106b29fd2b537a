import type { VerificationCase } from '../../case.ts';
import { finiteBodyCases } from './finite-bodies.ts';
import { frictionCases } from './friction.ts';
import { normalCases } from './normal.ts';
import { wearCases } from './wear.ts';

export const contactCases: VerificationCase[] = [...normalCases, ...frictionCases, ...wearCases, ...finiteBodyCases];
