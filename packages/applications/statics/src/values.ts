import type { Point } from '@greenbound/geometry';
import { formatPoint, InputError, type InputPath, norm, range, refuseUnknownKeys, scale } from '@greenbound/numerics';
import type { Components, Value } from './problem.ts';

export const AXES = ['x', 'y', 'z'] as const;

const nameOf = (path: InputPath): string =>
  path.slice(path.findLastIndex((key) => typeof key === 'string' && key.length > 1)).join('.');

export function finite(value: unknown, path: InputPath): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(
    value === undefined ? `${nameOf(path)} is missing.` : `${nameOf(path)} must be a finite number, but is ${value}.`,
    path,
  );
}

/** A value as a function that refuses to return anything but a finite number. */
export function checked(value: Value, path: InputPath): (point: Point, normal: Point) => number {
  if (typeof value !== 'function') {
    finite(value, path);
    return () => value;
  }
  return (point, normal) => {
    const result = value(point, normal);
    if (!Number.isFinite(result))
      throw new InputError(`The formula for ${nameOf(path)} gives ${result} at ${formatPoint(point)}.`, path);
    return result;
  };
}

/** The components that a vector gives, each with its place among `axes`, which are all that it may have, and its path. */
export function entriesOf<T>(
  vector: Components<T>,
  axes: readonly number[],
  path: InputPath,
): { index: number; value: T; path: InputPath }[] {
  if (Array.isArray(vector)) {
    const padded = vector.length === 3 && vector.every((value, axis) => axes.includes(axis) || value === 0);
    if (vector.length !== axes.length && !padded) {
      const names = axes.map((axis) => AXES[axis]).join(', ');
      throw new InputError(
        `${nameOf(path)} must list ${axes.length} component${axes.length === 1 ? '' : 's'} (${names}), but lists ${vector.length}.`,
        path,
      );
    }
    return axes.map((axis, index) => ({
      index,
      value: vector[padded ? axis : index],
      path: [...path, padded ? axis : index],
    }));
  }
  if (typeof vector !== 'object')
    throw new InputError(`${nameOf(path)} must be a list of components, or a map such as {x: 0}.`, path);
  refuseUnknownKeys(
    vector,
    axes.map((axis) => AXES[axis]),
    path,
  );
  return axes.flatMap((axis, index) => {
    const value = (vector as Record<string, T | undefined>)[AXES[axis]];
    return value === undefined ? [] : [{ index, value, path: [...path, AXES[axis]] }];
  });
}

/** A constant vector along `axes`, or along that many of the first ones. */
export function vectorOf(vector: Components<number>, axes: number | readonly number[], path: InputPath): number[] {
  const list = typeof axes === 'number' ? range(axes) : axes;
  const values = list.map(() => 0);
  for (const entry of entriesOf(vector, list, path)) values[entry.index] = finite(entry.value, entry.path);
  return values;
}

export function directionOf(vector: readonly number[], axes: number | readonly number[], path: InputPath): number[] {
  const direction = vectorOf(vector, axes, path);
  if (norm(direction) === 0) throw new InputError(`${nameOf(path)} must not be zero.`, path);
  return scale(direction, 1 / norm(direction));
}

/** Values, each given as its real and any imaginary part, as all real parts and then all imaginary ones. */
export const byPart = (values: readonly (readonly number[])[]): number[] =>
  (values[0] ?? []).flatMap((_, part) => values.map((value) => value[part]));

/** The keys of `object` that have a value. */
export const givenIn = <T extends object>(object: T): Partial<T> =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as Partial<T>;
