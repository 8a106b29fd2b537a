import { norm } from '@greenbound/numerics';

/** Singular values below this part of a column's length are filtered out. */
const DAMPING = 1e-13;

/** Reflects four columns in the plane normal to `v`, whose entries lie from `start` to `end` and whose square is 2. */
function reflectFour(v: Float64Array, [a, b, c, d]: Float64Array[], start: number, end: number): void {
  let p = 0;
  let q = 0;
  let r = 0;
  let s = 0;
  for (let i = start; i < end; i++) {
    const entry = v[i];
    p += entry * a[i];
    q += entry * b[i];
    r += entry * c[i];
    s += entry * d[i];
  }
  for (let i = start; i < end; i++) {
    const entry = v[i];
    a[i] -= p * entry;
    b[i] -= q * entry;
    c[i] -= r * entry;
    d[i] -= s * entry;
  }
}

/**
 * For each right side, the x that minimizes ‖Ax − b‖² + λ²‖x‖², with the columns of A scaled to unit length. That is
 * the SVD's solution with the filter σ²/(σ² + λ²), found by Householder's QR of A stacked on λI.
 */
export function dampedLeastSquares(
  columns: readonly Float64Array[],
  rightSides: readonly ArrayLike<number>[],
): Float64Array[] {
  const [m, n] = [columns[0].length, columns.length];
  const lengths = columns.map((column) => norm(column) || 1);
  // Three empty columns fill the last group of four.
  const work = [...columns, ...rightSides, [], [], []].map((column, j) => {
    const padded = new Float64Array(m + n);
    for (let i = 0; i < column.length; i++) padded[i] = column[i] / (lengths[j] ?? 1);
    if (j < n) padded[m + j] = DAMPING;
    return padded;
  });
  const diagonal = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    const [v, end] = [work[k], m + k + 1];
    diagonal[k] = (v[k] > 0 ? -1 : 1) * norm(v.subarray(k, end));
    const factor = 1 / Math.sqrt(diagonal[k] * (diagonal[k] - v[k]));
    v[k] -= diagonal[k];
    for (let i = k; i < end; i++) v[i] *= factor;
    for (let j = k + 1; j + 3 < work.length; j += 4) reflectFour(v, work.slice(j, j + 4), k, end);
  }
  return work.slice(n, -3).map((y) => {
    for (let k = n - 1; k >= 0; k--) {
      y[k] /= diagonal[k];
      for (let i = 0; i < k; i++) y[i] -= y[k] * work[k][i];
    }
    return y.slice(0, n).map((value, k) => value / lengths[k]);
  });
}
