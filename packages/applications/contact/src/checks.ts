import { InputError, type NumberCheck, numberChecks } from '@greenbound/numerics';

export const { finite, positive, notNegative, count } = numberChecks;

/** A value for x and one for y. */
export function pair(check: NumberCheck, values: unknown, key: string): number[] {
  if (Array.isArray(values) && values.length === 2) return values.map((value, k) => check(value, key, k));
  throw new InputError(`"${key}" must list two numbers, for x and y.`, [key]);
}
