import { InputError, refuseUnknownKeys } from '@greenbound/numerics';
import { count, finite, pair, positive } from './checks.ts';
import type { ContactProblem } from './problem.ts';

/** Equal rectangles, on each of which the traction is uniform. A field lists them row by row, along x first. */
export interface ContactGrid {
  cells: number[];
  spacing: number[];
  /** The centres of the columns, and of the rows. */
  x: number[];
  y: number[];
}

/** The transforms of such a grid take about 2 GiB. */
const MOST_CELLS = 2048 ** 2;

export function gridOf(given: NonNullable<ContactProblem['grid']>): ContactGrid {
  refuseUnknownKeys(given, ['size', 'cells', 'centre']);
  const [size, cells] = [pair(positive, given.size, 'size'), pair(count, given.cells, 'cells')];
  const centre = pair(finite, given.centre ?? [0, 0], 'centre');
  if (cells.reduce((product, n) => product * 2 ** Math.ceil(Math.log2(n)), 1) > MOST_CELLS)
    throw new InputError(`A grid of ${cells.join(' × ')} cells is too large: the most is 2048 × 2048.`, ['cells']);
  const spacing = size.map((side, k) => side / cells[k]);
  const [x, y] = cells.map((length, k) =>
    Array.from({ length }, (_, i) => centre[k] + (i - (length - 1) / 2) * spacing[k]),
  );
  return { cells, spacing, x, y };
}

export const cellArea = ({ spacing }: ContactGrid): number => spacing[0] * spacing[1];

export const emptyField = ({ cells }: ContactGrid): Float64Array => new Float64Array(cells[0] * cells[1]);

export function fieldOf(grid: ContactGrid, valueAt: (x: number, y: number) => number): Float64Array {
  const { x, y } = grid;
  return emptyField(grid).map((_, k) => valueAt(x[k % x.length], y[Math.floor(k / x.length)]));
}

export function total(field: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < field.length; k++) sum += field[k];
  return sum;
}

/** Σ |a − b|. */
export function difference(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += Math.abs(a[k] - b[k]);
  return sum;
}

/** The first and the last column in which a field is positive, then the same of the rows. */
export function extentOf({ cells: [nx, ny] }: ContactGrid, field: Float64Array): number[][] {
  const [across, up] = [
    [nx, -1],
    [ny, -1],
  ];
  for (let k = 0; k < field.length; k++) {
    if (!(field[k] > 0)) continue;
    across[0] = Math.min(across[0], k % nx);
    across[1] = Math.max(across[1], k % nx);
    up[1] = Math.floor(k / nx);
    up[0] = Math.min(up[0], up[1]);
  }
  return [across, up];
}
