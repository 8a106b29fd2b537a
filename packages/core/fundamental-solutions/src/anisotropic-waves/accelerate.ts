import { type Heap, range } from '@greenbound/numerics';
import { binary } from '../generated/anisotropic-waves.ts';
import { type EvaluateKernel, type FundamentalSolution, valueStride } from '../kernel.ts';
import type { WaveMedium } from './christoffel.ts';
import { PIECES } from './spline.ts';
import type { WaveTable } from './table.ts';

/** Points whose static part is held at once. */
const BATCH = 128;
/** The constants and the scratch of the SIMD loop, in doubles; and where its spline pieces start, in bytes. */
const [BLOCK, PIECES_AT] = [400, 192];

/** What {@link acceleratedField} takes from its heap. */
export const acceleratedBytes = (table: WaveTable, statical: FundamentalSolution): number =>
  table.coefficients.byteLength + (statical.field.heapBytes ?? 0) + 16 * 26 * (BATCH + 1) + 8192;

/** The field kernel in WebAssembly, with a copy of the table in `heap`. `plain` serves points beyond its reach. */
export function acceleratedField(
  { stiffness }: WaveMedium,
  statical: FundamentalSolution,
  table: WaveTable,
  origin: Float64Array,
  plain: EvaluateKernel,
  heap: Heap,
): EvaluateKernel {
  const { components: n, dimension } = statical;
  const { metric, radial, coefficients, units } = table;
  const { field } = heap.load<{ field: (...values: number[]) => number }>(binary);
  const { buffer } = heap.memory;
  const block = heap.float64(BLOCK);
  const rows = range(5).flatMap((a) => range(3).map((i) => metric[a % dimension][i] ?? 0));
  block.set([radial.linear, radial.growth, radial.logarithmic, radial.first, radial.reach, ...rows]);
  new Float32Array(buffer, block.byteOffset + PIECES_AT).set(
    PIECES.flatMap((piece) => piece.toReversed().flatMap((term) => range(4).fill(term / 120))),
  );
  const size = 3 * n * n + (n % 2);
  const law = heap.float64(3 * size);
  stiffness.forEach((slice, k) => {
    law.set(
      slice.flat().flatMap((row) => range(3).map((m) => row[m] ?? 0)),
      k * size,
    );
  });
  const records = heap.float64(4 * units.length);
  const indices = new Int32Array(buffer, records.byteOffset);
  for (const [c, pair] of range(n)
    .flatMap((J) => range(J + 1).map((K) => [J, K]))
    .entries()) {
    records.set([...(table.whole ? [0, 0] : origin.subarray(2 * c, 2 * c + 2)), units[c]], 4 * c);
    indices.set(pair, 8 * c + 6);
  }
  const address = heap.allocate(coefficients.byteLength);
  new Float32Array(buffer, address).set(coefficients);
  const evaluateStatic = statical.field.accelerate?.(heap) ?? statical.field.evaluate;
  const [staticSingle, staticDouble] = [0, 1].map(() =>
    heap.float64(valueStride(statical, statical.field) * (BATCH + 1)),
  );
  const evaluate: EvaluateKernel = (source, points, count, single, double) => {
    if (count > BATCH) {
      const rest = 2 * n * n * BATCH;
      evaluate(source, points, BATCH, single, double);
      evaluate(
        source,
        points.subarray(6 * BATCH),
        count - BATCH,
        single?.subarray(rest) ?? null,
        double.subarray(rest),
      );
      return;
    }
    evaluateStatic(source, points, count, single && staticSingle, staticDouble);
    const missed = field(
      source.byteOffset,
      points.byteOffset,
      count,
      single ? single.byteOffset : 0,
      double.byteOffset,
      staticSingle.byteOffset,
      staticDouble.byteOffset,
      block.byteOffset,
      law.byteOffset,
      records.byteOffset,
      address,
      n,
      dimension - 2,
      table.cells,
      table.shells,
    );
    if (missed > 0 && !table.vanishes) plain(source, points, count, single, double);
  };
  return evaluate;
}
