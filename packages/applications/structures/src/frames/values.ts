import { InputError, type InputPath } from '@greenbound/numerics';

function checked(value: unknown, wanted: string, holds: (value: number) => boolean, path: InputPath): number {
  if (typeof value === 'number' && Number.isFinite(value) && holds(value)) return value;
  const key = path.findLast((part) => typeof part === 'string');
  throw new InputError(`"${key}" must be ${wanted}, but is ${value ?? 'missing'}.`, path);
}

export const finite = (value: unknown, ...path: InputPath): number => checked(value, 'a number', () => true, path);

export const positive = (value: unknown, ...path: InputPath): number =>
  checked(value, 'a positive number', (x) => x > 0, path);

export const notNegative = (value: unknown, ...path: InputPath): number =>
  checked(value, 'zero or more', (x) => x >= 0, path);

export function pair(value: unknown, ...path: InputPath): number[] {
  if (!Array.isArray(value) || value.length !== 2) throw new InputError('Expected a list of two numbers.', path);
  return value.map((entry, k) => finite(entry, ...path, k));
}
