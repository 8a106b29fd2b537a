import { InputError, type InputPath, numberChecks } from '@greenbound/numerics';

export const { finite, positive, notNegative } = numberChecks;

export function pair(value: unknown, ...path: InputPath): number[] {
  if (!Array.isArray(value) || value.length !== 2) throw new InputError('Expected a list of two numbers.', path);
  return value.map((entry, k) => finite(entry, ...path, k));
}
