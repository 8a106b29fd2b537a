import { formatNumber } from '@greenbound/numerics';
import { z } from 'zod';
import { sweepKeys } from '../harmonic/schema.ts';
import { constant } from '../values.ts';

export { CONVENTION } from '../harmonic/results.ts';
export const TIME_FACTOR = 'exp(+i omega t)';

export const sweep = z.strictObject({ type: z.literal('harmonic'), ...sweepKeys });
export const lossFactor = constant.describe('Hysteretic damping: twice the damping ratio, at every frequency.');

/** Frequencies in the unit in which a model gives them. */
export function unitOf(analysis: object): { symbol: string; of(omega: number): number; label(omega: number): string } {
  const [symbol, factor] = 'frequency' in analysis ? ['f', 2 * Math.PI] : ['ω', 1];
  return { symbol, of: (omega) => omega / factor, label: (omega) => `${symbol} = ${formatNumber(omega / factor, 4)}` };
}
