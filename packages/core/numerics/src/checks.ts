import { InputError, type InputPath } from './errors.ts';

/** Gives back the number at `path` of the input, or refuses it by its key. */
export type NumberCheck = (value: unknown, ...path: InputPath) => number;

const numberThat =
  (wanted: string, holds: (value: number) => boolean): NumberCheck =>
  (value, ...path) => {
    if (Number.isFinite(value) && holds(value as number)) return value as number;
    throw new InputError(
      `"${path.findLast((key) => typeof key === 'string')}" must be ${wanted}, but is ${value ?? 'missing'}.`,
      path,
    );
  };

/** Checks of the numbers that a user gives. */
export const numberChecks: Record<'finite' | 'positive' | 'notNegative' | 'count', NumberCheck> = {
  finite: numberThat('a number', () => true),
  positive: numberThat('a positive number', (value) => value > 0),
  notNegative: numberThat('zero or more', (value) => value >= 0),
  count: numberThat('a whole number above zero', (value) => Number.isInteger(value) && value > 0),
};
