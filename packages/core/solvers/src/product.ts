import { Heap, range } from '@greenbound/numerics';
import { denseLoops, pitchOf, WORK_BYTES } from './dense-loops.ts';

/** Terms of each sum that one pass takes. */
const DEPTH = 64;

/**
 * Aᵀ B, for real matrices with equally many rows, on the calling thread. It borrows the SIMD update of LU: eliminating
 * the rows [−Aᵀ, C] with the panel [I, B] leaves C + Aᵀ B.
 */
export function multiplyTransposed(a: readonly Float64Array[], b: readonly Float64Array[]): Float64Array[] {
  const [count, width] = [a[0].length, DEPTH + b[0].length];
  const [pitch, stride] = [pitchOf(width, false), pitchOf(width, false) / 8];
  const heap = Heap.create((count + DEPTH + 1) * pitch + WORK_BYTES);
  const [rows, panel, pivots] = [heap.float64(count * stride), heap.float64(DEPTH * stride), heap.int32(DEPTH)];
  const [loops, work] = [denseLoops(heap), heap.allocate(WORK_BYTES)];
  pivots.set(range(DEPTH));
  for (let first = 0; first < a.length; first += DEPTH) {
    for (let k = 0; k < DEPTH; k++) {
      const source = a[first + k];
      if (source) panel.set(b[first + k], k * stride + DEPTH);
      for (let i = 0; i < count; i++) rows[i * stride + k] = source ? -source[i] : 0;
    }
    loops.update(rows.byteOffset, count, panel.byteOffset, 0, DEPTH, width, pitch, pivots.byteOffset, work, false);
  }
  const entries = new Float64Array(rows);
  heap.release();
  return range(count).map((i) => entries.subarray(i * stride + DEPTH, i * stride + width));
}
