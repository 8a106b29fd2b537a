import { InputError, type InputPath, refuseUnknownKeys, unknownName } from '@greenbound/numerics';
import { sweepPointsOf } from '../harmonic/frequencies.ts';
import type { HarmonicProblem } from '../harmonic/problem.ts';

const LIMITS = {
  'a finite number': () => true,
  'a positive number': (value: number) => value > 0,
  'zero or a positive number': (value: number) => value >= 0,
  'zero or a negative number': (value: number) => value <= 0,
  'a number from 0 to 1': (value: number) => value >= 0 && value <= 1,
  'a number between 0 and 1': (value: number) => value > 0 && value < 1,
};

/** The value, if it is what `wanted` says. */
export function numberAt(value: unknown, path: InputPath, wanted: keyof typeof LIMITS = 'a finite number'): number {
  if (typeof value === 'number' && Number.isFinite(value) && LIMITS[wanted](value)) return value;
  const name = path.findLast((key) => typeof key === 'string');
  throw new InputError(
    value === undefined ? `"${name}" is missing.` : `"${name}" must be ${wanted}, but is ${value}.`,
    path,
  );
}

/** A map with none but the `known` keys. */
export function mapAt<T extends object>(value: T | undefined, path: InputPath, known: readonly string[]): T {
  if (typeof value !== 'object' || value === null)
    throw new InputError(`"${path.at(-1)}" must be a map with the keys ${known.join(', ')}.`, path);
  refuseUnknownKeys(value, known, path);
  return value;
}

/** Three finite numbers. */
export function tripleAt(value: readonly number[], path: InputPath): number[] {
  if (value?.length !== 3) throw new InputError('Expected three components: x, y and z.', path);
  return value.map((each, k) => numberAt(each, [...path, k]));
}

export function choiceAt<T extends string>(value: T, key: string, known: readonly T[]): T {
  if (!known.includes(value)) throw new InputError(unknownName(key, String(value), known), [key]);
  return value;
}

/** The only material of a problem, and its path. */
export function soleMaterial<T>(materials: Readonly<Record<string, T>>): [T, InputPath] {
  const names = Object.keys(materials ?? {});
  if (names.length !== 1)
    throw new InputError(`The problem needs exactly one material, but has ${names.length}.`, ['materials']);
  return [materials[names[0]], ['materials', names[0]]];
}

/** The frequencies of a sweep. */
export type Sweep = Omit<HarmonicProblem['analysis'], 'fields'>;

export const omegasOf = (analysis: Sweep): number[] =>
  sweepPointsOf({ materials: {}, analysis: mapAt(analysis, ['analysis'], ['type', 'omega', 'frequency']) }).map(
    ({ omega }) => omega,
  );

/** The loss factors of a material's `damping`, which is a map of them. */
export function lossFactorsAt<Key extends string>(
  damping: Partial<Record<Key, number>> = {},
  keys: readonly Key[],
): (number | undefined)[] {
  mapAt(damping, ['damping'], keys);
  return keys.map((key) =>
    damping[key] === undefined ? undefined : numberAt(damping[key], ['damping', key], 'a number from 0 to 1'),
  );
}
