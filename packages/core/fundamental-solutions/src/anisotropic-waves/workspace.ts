import { Heap } from '@greenbound/numerics';
import { binary } from '../generated/anisotropic-waves.ts';

/** A matrix in a heap: its entries from the first on, and the doubles from row to row. */
export type Strided = readonly [entries: Float64Array, pitch: number];

/** c = a b, for `rows` × `inner` times `inner` × `columns`. The columns are a multiple of 4. */
export type Multiply = (c: Strided, a: Strided, b: Strided, rows: number, inner: number, columns: number) => void;

/** Runs `work` on zeroed arrays of the given lengths, among which it can multiply matrices in SIMD. */
export function withWorkspace<Result>(
  lengths: readonly number[],
  work: (arrays: Float64Array[], multiply: Multiply) => Result,
): Result {
  const heap = Heap.create(lengths.reduce((sum, length) => sum + 8 * length, 0));
  const { multiply } = heap.load<{ multiply: (...values: number[]) => void }>(binary);
  try {
    return work(
      lengths.map((length) => heap.float64(length)),
      (c, a, b, rows, inner, columns) =>
        multiply(c[0].byteOffset, 8 * c[1], a[0].byteOffset, 8 * a[1], b[0].byteOffset, 8 * b[1], rows, inner, columns),
    );
  } finally {
    heap.release();
  }
}
