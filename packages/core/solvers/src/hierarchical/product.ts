import type { JobDefinition, Team } from '@greenbound/parallel';
import type { Operator } from '../block-matrix.ts';
import { binary } from '../generated/blocks.ts';
import { type CompressedMatrix, padded, slabHeaps, workLength } from './store.ts';

interface BlockLoops {
  /**
   * Adds a block times x to the doubles `y` and the floats `singles`. If complex, it takes the real or the imaginary `part`
   * of each right vector's product with x, so that the whole is the sum for part 0 plus i times that for part 1.
   */
  apply(
    block: number,
    rows: number,
    complex: boolean,
    part: number,
    x: number,
    work: number,
    y: number,
    singles: number,
  ): void;
}

interface Product {
  matrix: CompressedMatrix;
  /** The bands that have blocks, in runs that one thread takes in one go. */
  runs: number[][];
  /** By band: where its rows' sums start in `sums`. Adding them afterwards keeps the result the same on any threads. */
  starts: number[];
  sums: Float64Array;
}

/** Where the vector to multiply is in each slab. */
const X = 64;
/** About as many runs keep all threads busy to the end. */
const RUNS = 64;

/** A thread's products with single bands, for the x that {@link inputsOf} holds. Each adds its rows to `sums`, from `first` on. */
export function bandProduct(
  matrix: CompressedMatrix,
  thread: number,
): (band: number, sums: Float64Array, first: number) => void {
  const { complex, heads, rows, workBytes } = matrix;
  const [parts, length] = [complex ? 2 : 1, workLength(matrix)];
  const work = (thread + 1) * workBytes;
  const [y, singles] = [work + 12 * length, work + 28 * length];
  const slabs = slabHeaps(matrix).map((heap) => ({
    loops: heap.load<BlockLoops>(binary),
    words: new Int32Array(heap.memory.buffer),
    wide: heap.view(y, 2 * length),
    narrow: new Float32Array(heap.memory.buffer, singles, 2 * length),
  }));
  return (band, sums, first) => {
    const count = parts * rows[band].length;
    const pitch = padded(count + 4 * parts);
    for (let slab = heads[2 * band], address = heads[2 * band + 1]; address > 0; ) {
      const { loops, words, wide, narrow } = slabs[slab];
      for (let k = 0; k < parts * pitch; k++) wide[k] = narrow[k] = 0;
      for (const current = slab; slab === current && address > 0; address = words[address / 4 + 1]) {
        for (let part = 0; part < parts; part++)
          loops.apply(address, count / parts, complex, part, X, work, y + 8 * part * pitch, singles + 4 * part * pitch);
        slab = words[address / 4];
      }
      for (let k = 0; k < count; k++) sums[first + k] += wide[k] + narrow[k];
      for (let k = 0; complex && k < count; k += 2) {
        sums[first + k] -= wide[pitch + k + 1] + narrow[pitch + k + 1];
        sums[first + k + 1] += wide[pitch + k] + narrow[pitch + k];
      }
    }
  };
}

/** The copies of x that the slabs in use hold. */
export const inputsOf = (matrix: CompressedMatrix): Float64Array[] =>
  slabHeaps(matrix)
    .slice(0, matrix.tops[matrix.slabs.length] + 1)
    .map((heap) => heap.view(X, (matrix.complex ? 2 : 1) * matrix.size));

/** A power of two near the largest entry. Single precision has a narrow range, so x is divided by it. */
export function unitOf(x: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < x.length; k++) largest = Math.max(largest, Math.abs(x[k]));
  return 2 ** Math.round(Math.log2(largest || 1));
}

export const compressedProductJob: JobDefinition<Product, void> = {
  module: import.meta.url,
  name: 'compressedProductJob',
  create({ matrix, runs, starts, sums }, thread) {
    const multiply = bandProduct(matrix, thread);
    return {
      handle(run) {
        for (const band of runs[run]) multiply(band, sums, starts[band]);
      },
    };
  },
};

/** x ↦ A x. */
export async function openCompressedProduct(matrix: CompressedMatrix, team: Team): Promise<Operator> {
  const { complex, heads, rows } = matrix;
  const parts = complex ? 2 : 1;
  const bands = [...rows.keys()].filter((band) => heads[2 * band + 1] > 0);
  const starts: number[] = [];
  let total = 0;
  for (const band of bands) [starts[band], total] = [total, total + parts * rows[band].length];
  const runs: number[][] = [];
  for (const band of bands) {
    if (starts[band] >= (runs.length * total) / (RUNS * team.threads)) runs.push([]);
    runs[runs.length - 1].push(band);
  }
  const sums = team.float64(total);
  const job = await team.open(compressedProductJob, { matrix, runs, starts, sums });
  const inputs = inputsOf(matrix);
  return {
    async apply(x) {
      const unit = unitOf(x);
      for (const input of inputs) for (let k = 0; k < x.length; k++) input[k] = x[k] / unit;
      await job.run(runs.length, undefined);
      const y = new Float64Array(x.length);
      for (const band of bands) {
        const own = rows[band];
        for (let k = 0, from = starts[band]; k < own.length; k++)
          for (let part = 0; part < parts; part++) {
            y[parts * own[k] + part] += unit * sums[from];
            sums[from++] = 0;
          }
      }
      if (matrix.shared) await team.ranks.sum(y);
      return y;
    },
    close: job.close,
  };
}
