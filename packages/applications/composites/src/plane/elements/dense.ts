// Small dense matrices by rows, for products too large for ml-matrix to be quick.
import { range } from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';

export type Rows = Float64Array[];

export function blank(rows: number, columns: number): Rows {
  const all = new Float64Array(rows * columns);
  return range(rows).map((i) => all.subarray(i * columns, (i + 1) * columns));
}

/** Sums over the entries of `a`; `b` may be longer. */
export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor · b, over the entries of `b`, from `first` on. */
export function addScaled(target: Float64Array, b: Float64Array, factor: number, first = 0): void {
  for (let i = 0; i < b.length; i++) target[first + i] += factor * b[i];
}

export const apply = (matrix: Rows, x: Float64Array): Float64Array => Float64Array.from(matrix, (row) => inner(row, x));

/** Adds factor · `block` to `target`, with its first entry at (`row`, `column`). */
export function addBlock(target: Rows, block: Rows, factor = 1, row = 0, column = 0): Rows {
  for (const [i, entries] of block.entries()) addScaled(target[row + i], entries, factor, column);
  return target;
}

/** A B. Columns of A beyond the rows of B are carried over, so that [A | a] [B | b] = [A B | A b + a]. */
export function compose(a: Rows, b: Rows): Rows {
  const product = blank(a.length, b[0].length);
  a.forEach((row, i) => {
    for (let k = 0; k < b.length; k++) if (row[k] !== 0) addScaled(product[i], b[k], row[k]);
    addScaled(product[i], row.subarray(b.length), 1, b[0].length - (row.length - b.length));
  });
  return product;
}

export const columnsOf = (matrix: Rows, first: number, end?: number): Rows =>
  matrix.map((row) => row.subarray(first, end));

/** A⁻¹ B. */
export function divide(a: Rows, b: Rows): Rows {
  const system = new SmallSystem(a.length);
  addBlock(system.rows, a);
  const quotient = blank(a.length, b[0].length);
  for (let j = 0; j < b[0].length; j++) {
    const column = system.solve(b.map((row) => row[j]));
    for (let i = 0; i < a.length; i++) quotient[i][j] = column[i];
  }
  system.release();
  return quotient;
}

/**
 * b ↦ the x that minimizes ‖Ax − b‖² + ‖damping · x‖², by modified Gram–Schmidt, which is stable when b is reduced in
 * the same way as the columns (Björck 1967).
 */
export function leastSquares(matrix: Rows, damping: number): (b: Float64Array) => Float64Array {
  const [height, count] = [matrix.length, matrix[0].length];
  const units: Rows = [];
  const reduce = (column: Float64Array): Float64Array =>
    Float64Array.from(units, (unit) => {
      const part = inner(unit, column);
      addScaled(column, unit, -part);
      return part;
    });
  const triangle = range(count).map((j) => {
    const column = new Float64Array(height + j + 1);
    column.set(matrix.map((row) => row[j]));
    column[height + j] = damping;
    const above = reduce(column);
    const diagonal = Math.sqrt(inner(column, column));
    units.push(column.map((value) => value / diagonal));
    return { above, diagonal };
  });
  return (b) => {
    const padded = new Float64Array(height + count);
    padded.set(b);
    const x = reduce(padded);
    for (let j = count - 1; j >= 0; j--) {
      x[j] /= triangle[j].diagonal;
      addScaled(x, triangle[j].above, -x[j]);
    }
    return x;
  };
}

export function joined(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

export const unit = (length: number, k: number): Float64Array => new Float64Array(length).fill(1, k, k + 1);

export const transpose = (rows: Rows): Rows => Array.from(rows[0], (_, j) => Float64Array.from(rows, (row) => row[j]));
