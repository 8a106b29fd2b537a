import { z } from 'zod';
import { sweepKeys } from '../harmonic/schema.ts';
import { constant } from '../values.ts';

export { CONVENTION } from '../harmonic/results.ts';
export const TIME_FACTOR = 'exp(+i omega t)';

export const sweep = z.strictObject({ type: z.literal('harmonic'), ...sweepKeys });
export const lossFactor = constant.describe('Hysteretic damping: twice the damping ratio, at every frequency.');
