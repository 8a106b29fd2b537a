import { accumulate, Complex, range } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import {
  type BlockMatrix,
  createBlockMatrix,
  type Operator,
  openProduct,
  releaseBlockMatrix,
  rowsOf,
} from '../block-matrix.ts';
import { factorize } from '../lu.ts';
import { dominantEigenpairs, type Eigenpair } from './arnoldi.ts';
import { SchurForm } from './schur.ts';

/** The x at which a matrix polynomial of this degree is sampled: the extrema of T_degree, from −1 to 1. */
export const samplePoints = (degree: number): number[] =>
  range(degree + 1).map((j) => -Math.cos((Math.PI * j) / degree));

/** Where and how {@link polynomialEigenpairs} looks. */
export interface EigenSearch {
  /** A disc in the plane of x, about a point of the real axis. */
  centre: number;
  radius: number;
  /** `arnoldi`, the default, finds what is in the disc. `qz` finds every eigenvalue, at far greater cost, and selects. */
  method?: 'arnoldi' | 'qz';
  /** The relative residual at which Arnoldi accepts a pair. Default 1e-10. */
  tolerance?: number;
}

/** T_0 … T_degree at x. */
function chebyshev(x: number, degree: number): number[] {
  const values = [1, x];
  for (let k = 2; k <= degree; k++) values.push(2 * x * values[k - 1] - values[k - 2]);
  return values;
}

/** [j][k]: the weight of sample j in the coefficient of T_k. */
function coefficientWeights(degree: number): number[][] {
  const half = (k: number): number => (k % degree === 0 ? 0.5 : 1);
  return samplePoints(degree).map((x, j) => chebyshev(x, degree).map((T, k) => (2 / degree) * half(j) * half(k) * T));
}

/** By sample: its weight in Σ_k factors[k] C_k. */
const sampleWeights = (factors: readonly number[]): number[] =>
  coefficientWeights(factors.length - 1).map((row) => row.reduce((sum, weight, k) => sum + weight * factors[k], 0));

function interpolated(samples: readonly BlockMatrix[], x: number, team: Team): BlockMatrix {
  const matrix = createBlockMatrix(samples[0].blocks, true, team);
  const [target, sources, weights] = [
    rowsOf(matrix),
    samples.map(rowsOf),
    sampleWeights(chebyshev(x, samples.length - 1)),
  ];
  matrix.blocks.forEach(({ rows }, block) => {
    for (let row = 0; row < rows.length; row++) {
      const sum = target(block, row).fill(0);
      for (const [j, source] of sources.entries()) addScaled(sum, source(block, row), weights[j]);
    }
  });
  return matrix;
}

function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  for (let k = 0; k < source.length; k++) target[k] += factor * source[k];
}

/**
 * Shift and invert on the colleague linearisation, whose vectors are y_k = T_k(x) v (Effenberger and Kressner 2012).
 * Its recurrence gives z_k = T_k(σ) z_0 + b_k, so that one step solves with Q(σ) alone.
 */
async function byArnoldi(samples: readonly BlockMatrix[], search: EigenSearch, team: Team): Promise<Eigenpair[]> {
  const { centre, radius, tolerance = 1e-10 } = search;
  const [degree, length] = [samples.length - 1, 2 * samples[0].size];
  const [weights, atCentre] = [coefficientWeights(degree), chebyshev(centre, degree)];
  const shifted = interpolated(samples, centre, team);
  const opened: Operator[] = [];
  try {
    const inverse = await factorize(shifted, team).finally(() => releaseBlockMatrix(shifted));
    opened.push(inverse);
    for (const sample of samples) opened.push(await openProduct(sample, team));
    const apply = async (y: Float64Array): Promise<Float64Array> => {
      const z = new Float64Array((degree + 1) * length);
      const b = range(degree + 1).map((k) => z.subarray(k * length, (k + 1) * length));
      b[1].set(y.subarray(0, length));
      for (let at = 2 * length; at < z.length; at++)
        z[at] = 2 * (centre * z[at - length] + y[at - length]) - z[at - 2 * length];
      const [load, mixed] = [new Float64Array(length), new Float64Array(length)];
      for (const [j, row] of weights.entries()) {
        mixed.fill(0);
        for (let k = 1; k <= degree; k++) addScaled(mixed, b[k], row[k]);
        addScaled(load, await opened[1 + j].apply(mixed), -1);
      }
      const first = await inverse.apply(load);
      for (let k = 0; k < degree; k++) addScaled(b[k], first, atCentre[k]);
      return z.subarray(0, degree * length);
    };
    return (await dominantEigenpairs(apply, (degree * length) / 2, 1 / radius, tolerance)).map(({ value, vector }) => ({
      value: Complex.add([centre, 0], Complex.divide([1, 0], value)),
      vector: vector.slice(0, length),
    }));
  } finally {
    for (const operator of opened) operator.close();
  }
}

/** QZ on the same linearisation A y = x B y, written as B y = μ (A − σB) y, which has no infinite eigenvalues. */
function byQz(samples: readonly BlockMatrix[], { centre, radius }: EigenSearch): Eigenpair[] {
  const [degree, n] = [samples.length - 1, samples[0].size];
  const size = degree * n;
  const [a, b] = [0, 1].map(() => new Float64Array(2 * size * size));
  const last = size - n;
  for (let row = 0; row < last; row++) {
    b[2 * row * (size + 1)] = row < n ? 1 : 2;
    for (const column of row < n ? [row + n] : [row - n, row + n]) a[2 * (row * size + column)] = 1;
  }
  const weights = coefficientWeights(degree);
  samples.forEach((sample, j) => {
    const rowAt = rowsOf(sample);
    const top = weights[j][degree];
    sample.blocks.forEach(({ rows, columns }, block) => {
      rows.forEach((row, index) => {
        rowAt(block, index).forEach((value, k) => {
          const at = 2 * ((last + row) * size + columns[k >> 1]) + (k & 1);
          for (let term = 0; term < degree; term++)
            a[at + 2 * term * n] += value * (weights[j][term] - (term === degree - 2 ? top : 0));
          b[at + 2 * last] -= value * top * Math.min(degree, 2);
        });
      });
    });
  });
  accumulate(a, b, -centre);
  const schur = new SchurForm(size, b, a);
  return range(size)
    .filter((j) => Complex.abs(schur.eigenvalue(j)) * radius > 1)
    .map((j) => ({
      value: Complex.add([centre, 0], Complex.divide([1, 0], schur.eigenvalue(j))),
      vector: schur.eigenvector(j).slice(0, 2 * n),
    }));
}

/**
 * All solutions of Q(x) v = 0 with x in a disc, in order of Re x. Q is the polynomial that takes the complex `samples`,
 * which have the same blocks, at the {@link samplePoints}.
 */
export async function polynomialEigenpairs(
  samples: readonly BlockMatrix[],
  search: EigenSearch,
  team: Team,
): Promise<Eigenpair[]> {
  const pairs = search.method === 'qz' ? byQz(samples, search) : await byArnoldi(samples, search, team);
  return pairs.sort((a, b) => a.value[0] - b.value[0]);
}
