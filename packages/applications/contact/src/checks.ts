import { InputError, type InputPath } from '@greenbound/numerics';

type Check = (value: unknown, ...path: InputPath) => number;

const numberThat =
  (wanted: string, holds: (value: number) => boolean): Check =>
  (value, ...path) => {
    if (Number.isFinite(value) && holds(value as number)) return value as number;
    throw new InputError(
      `"${path.findLast((key) => typeof key === 'string')}" must be ${wanted}, but is ${value ?? 'missing'}.`,
      path,
    );
  };

export const finite = numberThat('a number', () => true);
export const positive = numberThat('a positive number', (value) => value > 0);
export const notNegative = numberThat('zero or more', (value) => value >= 0);
export const count = numberThat('a whole number above zero', (value) => Number.isInteger(value) && value > 0);

/** A value for x and one for y. */
export function pair(check: Check, values: unknown, key: string): number[] {
  if (Array.isArray(values) && values.length === 2) return values.map((value, k) => check(value, key, k));
  throw new InputError(`"${key}" must list two numbers, for x and y.`, [key]);
}
