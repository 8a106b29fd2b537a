// Short vectors, for set-up code. Inner loops work on flat typed arrays instead.

/** Any readable list of numbers. */
export type Vector = ArrayLike<number>;

export function zeros(length: number): number[] {
  // Most vectors have three entries, and an array that grows takes room for twenty.
  if (length === 3) {
    const three = [0.5, 0, 0];
    three[0] = 0;
    return three;
  }
  // Starting from a fraction makes it an array of doubles at once, like every other vector: callers stay monomorphic.
  const values = [0.5];
  for (let i = 0; i < length; i++) values[i] = 0;
  if (length === 0) values.pop();
  return values;
}

/** 0, 1, …, length − 1. */
export function range(length: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < length; i++) indices.push(i);
  return indices;
}

/** The unit vector along `axis`. */
export function unitVector(length: number, axis: number): number[] {
  const unit = zeros(length);
  unit[axis] = 1;
  return unit;
}

/** Sums over the entries of `a`; `b` may be longer. */
export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

/** a + factor · b, as long as `a`. */
export function add(a: Vector, b: Vector, factor = 1): number[] {
  const sum = zeros(a.length);
  for (let i = 0; i < a.length; i++) sum[i] = a[i] + factor * b[i];
  return sum;
}

export const subtract = (a: Vector, b: Vector): number[] => add(a, b, -1);

/** target += factor · b, over the entries of `b`. */
export function accumulate(target: number[] | Float64Array, b: Vector, factor = 1): void {
  for (let i = 0; i < b.length; i++) target[i] += factor * b[i];
}

export function scale(a: Vector, factor: number): number[] {
  const scaled = zeros(a.length);
  for (let i = 0; i < a.length; i++) scaled[i] = a[i] * factor;
  return scaled;
}

export const normalize = (a: Vector): number[] => scale(a, 1 / norm(a));

export function distance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return Math.sqrt(sum);
}

export const cross = (a: Vector, b: Vector): number[] => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** `a` cut, or padded with zeros, to `length`. */
export function resize(a: Vector, length: number): number[] {
  const resized = zeros(length);
  for (let i = 0; i < length && i < a.length; i++) resized[i] = a[i];
  return resized;
}

/** The largest magnitude; 0 for no values, NaN if there is one. */
export function maxAbs(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  return largest;
}

/** `a` less its parts along the orthonormal vectors `basis`. */
export function reject(a: Vector, basis: readonly Vector[]): number[] {
  const rest = scale(a, 1);
  for (const unit of basis) accumulate(rest, unit, -dot(rest, unit));
  return rest;
}

/**
 * Orthonormal vectors that extend the orthonormal `basis` to span the unit vectors `candidates` too, by pivoted
 * Gram–Schmidt. A candidate whose sine to the span is below `tolerance` counts as within it.
 */
export function extendBasis(basis: readonly Vector[], candidates: readonly Vector[], tolerance = 1e-8): number[][] {
  const added: number[][] = [];
  let rests = candidates.map((candidate) => reject(candidate, basis));
  while (rests.length > 0) {
    const longest = rests.reduce((best, rest) => (norm(rest) > norm(best) + 1e-12 ? rest : best));
    if (!(norm(longest) > tolerance)) break;
    const unit = normalize(longest);
    added.push(unit);
    rests = rests.filter((rest) => rest !== longest).map((rest) => reject(rest, [unit]));
  }
  return added;
}

/** Orthonormal vectors that complete the orthonormal `basis` of a space of `length` dimensions. */
export function complement(basis: readonly Vector[], length: number): number[][] {
  if (basis.length >= length) return [];
  const axes = range(length).map((axis) => unitVector(length, axis));
  return basis.length === 0 ? axes : extendBasis(basis, axes, 1e-3);
}
