import { InputError, range, refuseUnknownKeys, unknownName, within } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import type { Frequencies, HarmonicProblem } from './problem.ts';

const MOST_FREQUENCIES = 100_000;
const FIELDS_KEPT = 8;

/** One frequency of a sweep, in both units, and whether its whole fields are kept. */
export interface SweepPoint {
  omega: number;
  frequency: number;
  fields: boolean;
}

function positive(value: unknown, path: (string | number)[]): number {
  if (statics.finite(value, path) > 0) return value as number;
  throw new InputError(`A frequency must be above 0, but is ${value}. For 0, use a static analysis.`, path);
}

function listOf(given: Frequencies, key: string): number[] {
  if (typeof given !== 'object') return [positive(given, [key])];
  if (Array.isArray(given)) {
    if (given.length === 0) throw new InputError('The list of frequencies is empty.', [key]);
    return given.map((value, index) => positive(value, [key, index]));
  }
  refuseUnknownKeys(given, ['from', 'to', 'points', 'spacing'], [key]);
  const { points, spacing = 'linear', ...ends } = given as Extract<Frequencies, { from: number }>;
  const [from, to] = [positive(ends.from, [key, 'from']), positive(ends.to, [key, 'to'])];
  if (!(Number.isInteger(points) && points >= 2 && points <= MOST_FREQUENCIES))
    throw new InputError(`A sweep needs a whole number of points, from 2 to ${MOST_FREQUENCIES}, but has ${points}.`, [
      key,
      'points',
    ]);
  if (spacing !== 'linear' && spacing !== 'log')
    throw new InputError(unknownName('spacing', String(spacing), ['linear', 'log']), [key, 'spacing']);
  return range(points)
    .map((k) => k / (points - 1))
    .map((part) => (spacing === 'log' ? from * (to / from) ** part : from + (to - from) * part))
    .map((value) => Number(value.toPrecision(15)));
}

/** The frequencies that a problem asks for. */
export function sweepPointsOf({ analysis = {} }: HarmonicProblem): SweepPoint[] {
  return within(['analysis'], () => {
    refuseUnknownKeys(analysis, ['type', 'omega', 'frequency', 'fields']);
    const { type = 'harmonic', omega, frequency, fields = FIELDS_KEPT } = analysis;
    if (type !== 'harmonic') throw new InputError(unknownName('analysis type', String(type), ['harmonic']), ['type']);
    const given = omega ?? frequency;
    if (given === undefined || (omega !== undefined && frequency !== undefined))
      throw new InputError(
        'A harmonic analysis needs either "omega", in radians, or "frequency", in cycles, for each unit of time.',
        [],
      );
    if (!(Number.isInteger(fields) && fields >= 0))
      throw new InputError(`"fields" is a number of frequencies, so it must be 0, 1, 2, …, but is ${fields}.`, [
        'fields',
      ]);
    const values = listOf(given, omega === undefined ? 'frequency' : 'omega');
    const count = Math.min(fields, values.length);
    const kept = new Set(
      range(count).map((k) => values.length - 1 - Math.round((k * (values.length - 1)) / Math.max(1, count - 1))),
    );
    return values.map((value, index) => ({
      ...(omega === undefined
        ? { omega: 2 * Math.PI * value, frequency: value }
        : { omega: value, frequency: value / (2 * Math.PI) }),
      fields: kept.has(index),
    }));
  });
}
