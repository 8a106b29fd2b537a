// Lays out the constants that simd/waves.ts reads.
import { Complex, range } from '@greenbound/numerics';
import { binary } from '../generated/waves.ts';
import type { Kernel } from '../kernel.ts';
import { inverseSquare, remainderSeries, SERIES_REACH } from './radial.ts';

/** The constants of an isotropic solid at one Laplace parameter. */
export interface ElasticWaves {
  /** μ. */
  modulus: Complex;
  /** γ² = μ/(λ + 2μ). */
  ratio: Complex;
  /** κ of each wave. */
  shear: Complex;
  pressure: Complex;
}

type Accelerated = Pick<Kernel, 'accelerate' | 'heapBytes'>;

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** For sine, cosine and exponential. π and ln 2 are split, so that multiples of their first parts are exact. */
const ELEMENTARY = [
  ...[1.5 * 2 ** 52, 1 / Math.PI, 3.1415926534682512, 1.2154201013012384e-10],
  ...[Math.LOG2E, 0.6931471803691238, 1.9082149292705877e-10, 700],
  ...range(8).map((k) => (-1) ** k / (4 ** k * factorial(2 * k + 1))),
  ...range(8).map((k) => (-1) ** k / (4 ** k * factorial(2 * k))),
  ...range(14).map((k) => 1 / factorial(k)),
];
const SCRATCH_BYTES = 80 * 64;

function accelerated(name: 'scalarWave' | 'elasticWave', constants: number[]): Accelerated {
  return {
    heapBytes: SCRATCH_BYTES + 1024,
    accelerate(heap) {
      const run = heap.load<Record<typeof name, (...addresses: number[]) => void>>(binary)[name];
      const [table, scratch] = [heap.float64(ELEMENTARY.length + constants.length), heap.allocate(SCRATCH_BYTES)];
      table.set([...ELEMENTARY, ...constants]);
      return (source, points, count, single, double) =>
        run(
          source.byteOffset,
          points.byteOffset,
          count,
          single ? single.byteOffset : 0,
          double.byteOffset,
          table.byteOffset,
          scratch,
        );
    },
  };
}

export const scalarWaveSimd = (kappa: Complex, conductivity: number): Accelerated =>
  accelerated('scalarWave', [...kappa, 1 / (4 * Math.PI * conductivity), -1 / (4 * Math.PI)]);

export function elasticWaveSimd({ modulus, ratio, shear, pressure }: ElasticWaves): Accelerated {
  const size = Complex.abs(shear);
  const [own, other] = [shear, pressure].map((kappa) => remainderSeries(Complex.scale(kappa, size > 0 ? 1 / size : 0)));
  return accelerated('elasticWave', [
    ...shear,
    ...pressure,
    ...ratio,
    ...inverseSquare(shear),
    ...Complex.divide([1, 0], modulus),
    ...[1 / (4 * Math.PI), size, SERIES_REACH, 0],
    ...own.flatMap((term, m) => Complex.subtract(term, Complex.multiply(ratio, other[m]))),
  ]);
}
