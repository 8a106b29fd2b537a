import type { ExtendedStiffness } from '@greenbound/materials';
import { InputError, range, type Vector } from '@greenbound/numerics';
import { spiral } from '../anisotropic/frame.ts';

/** A solid with inertia, as plain data. Its leading `displacements` components have mass, and its potentials none. */
export interface WaveMedium {
  stiffness: ExtendedStiffness;
  density: number;
  displacements: number;
  /** The rows of M, of determinant 1, such that the solid is closest to isotropic in ξ = M x. */
  metric: number[][];
}

/** Where the entry J, K of a symmetric matrix is packed. */
export const packed = (J: number, K: number): number => (J > K ? (J * (J + 1)) / 2 + K : (K * (K + 1)) / 2 + J);

/** Diagonalises the leading `size` rows and columns of `a`, whose pitch is `n`, and turns the columns of `vectors`. */
function jacobi(a: Float64Array, vectors: Float64Array, size: number, n: number): void {
  for (let turned = true; turned; ) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const off = a[p * n + q];
        if (!(off * off > 1e-30 * Math.abs(a[p * n + p] * a[q * n + q]))) continue;
        turned = true;
        const half = (a[q * n + q] - a[p * n + p]) / 2;
        const tan = off / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + off * off));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        const sin = tan * cos;
        a[p * n + p] -= tan * off;
        a[q * n + q] += tan * off;
        a[p * n + q] = a[q * n + p] = 0;
        for (let k = 0; k < size; k++) {
          const first = vectors[k * n + p];
          vectors[k * n + p] = cos * first - sin * vectors[k * n + q];
          vectors[k * n + q] = sin * first + cos * vectors[k * n + q];
          if (k === p || k === q) continue;
          const entry = a[k * n + p];
          a[k * n + p] = a[p * n + k] = cos * entry - sin * a[k * n + q];
          a[k * n + q] = a[q * n + k] = sin * entry + cos * a[k * n + q];
        }
      }
    }
  }
}

/**
 * The plane waves along a wave vector k. With the potentials eliminated from Γ(k) = k_i C_iJKm k_m, each eigenpair
 * (λ, V) is a wave of slowness √(ρ/λ) and amplitude V Vᵀ/λ, where V is extended by the potentials that it carries.
 */
export class PlaneWaves {
  readonly dimension: number;
  readonly count: number;
  /** The entries of a packed amplitude. */
  readonly entries: number;
  /** For each entry, the factor that gives it its units. Without them, all are near 1. */
  readonly units: Float64Array;
  /** By wave, after {@link solve}. */
  readonly slowness: Float64Array;
  /** By wave and entry, after {@link solve}. */
  readonly amplitudes: Float64Array;
  readonly #components: number;
  readonly #constants: Float64Array;
  readonly #density: number;
  readonly #gamma: Float64Array;
  readonly #vectors: Float64Array;

  constructor({ stiffness, density, displacements }: Omit<WaveMedium, 'metric'>) {
    const fields = range(stiffness[0].length);
    const own = fields.map((J) => Math.max(...stiffness.map((slice, i) => Math.abs(slice[J][J][i]))));
    const scales = own.map((size, J) => (J < displacements ? Math.max(...own.slice(0, displacements)) : size) ** -0.5);
    this.dimension = stiffness.length;
    this.count = displacements;
    this.units = Float64Array.from(fields.flatMap((J) => range(J + 1).map((K) => scales[J] * scales[K])));
    this.entries = this.units.length;
    this.slowness = new Float64Array(displacements);
    this.amplitudes = new Float64Array(displacements * this.entries);
    this.#components = fields.length;
    this.#constants = Float64Array.from(
      fields.flatMap((J) =>
        range(J + 1).flatMap((K) => stiffness.flatMap((slice) => slice[J][K].map((c) => c * scales[J] * scales[K]))),
      ),
    );
    this.#density = density * scales[0] ** 2;
    [this.#gamma, this.#vectors] = [0, 1].map(() => new Float64Array(fields.length ** 2));
  }

  solve(k: Vector): void {
    const { dimension, count, amplitudes } = this;
    const n = this.#components;
    const gamma = this.#gamma;
    const vectors = this.#vectors;
    for (let J = 0, at = 0; J < n; J++) {
      for (let K = 0; K <= J; K++) {
        let sum = 0;
        for (let i = 0; i < dimension; i++)
          for (let m = 0; m < dimension; m++) sum += k[i] * k[m] * this.#constants[at++];
        gamma[J * n + K] = gamma[K * n + J] = sum;
        vectors[J * n + K] = vectors[K * n + J] = J === K ? 1 : 0;
      }
    }
    for (let P = n - 1; P >= count; P--) {
      for (let J = 0; J < P; J++)
        for (let K = 0; K < P; K++) gamma[J * n + K] -= (gamma[J * n + P] * gamma[P * n + K]) / gamma[P * n + P];
    }
    jacobi(gamma, vectors, count, n);
    for (let wave = 0, at = 0; wave < count; wave++) {
      for (let P = count; P < n; P++) {
        let sum = 0;
        for (let K = 0; K < P; K++) sum += gamma[P * n + K] * vectors[K * n + wave];
        vectors[P * n + wave] = -sum / gamma[P * n + P];
      }
      const compliance = 1 / gamma[wave * n + wave];
      if (!(compliance > 0 && compliance < Infinity))
        throw new InputError('The material is unstable: in some direction a wave has no real speed.');
      this.slowness[wave] = Math.sqrt(this.#density * compliance);
      for (let J = 0; J < n; J++)
        for (let K = 0; K <= J; K++) amplitudes[at++] = compliance * vectors[J * n + wave] * vectors[K * n + wave];
    }
  }
}

/** The wave vector Σ n_a rows[a]. */
export function waveVector(rows: readonly Vector[], n: Vector, out: Float64Array): Float64Array {
  for (let i = 0; i < rows.length; i++) {
    out[i] = 0;
    for (let a = 0; a < rows.length; a++) out[i] += n[a] * rows[a][i];
  }
  return out;
}

/** The extremes of slowness over all directions, and the mean size of Σ V Vᵀ/λ. */
export interface Survey {
  least: number;
  most: number;
  amplitude: number;
}

/** Surveys the waves, with lengths measured in the metric whose rows are given. */
export function survey(waves: PlaneWaves, rows: readonly Vector[]): Survey {
  const { dimension, slowness, amplitudes, entries } = waves;
  const directions =
    dimension === 3
      ? spiral(400)
      : range(180).map((j) => [Math.cos((Math.PI * j) / 180), Math.sin((Math.PI * j) / 180)]);
  const k = new Float64Array(3);
  const solveAlong = (n: Vector): Float64Array => {
    waves.solve(waveVector(rows, n, k));
    return slowness;
  };
  let amplitude = 0;
  for (const n of directions) {
    solveAlong(n);
    const sums = range(entries).map((c) => slowness.reduce((sum, _, wave) => sum + amplitudes[wave * entries + c], 0));
    amplitude += Math.hypot(...sums) / directions.length;
  }
  // A pattern search from the best sample finds a narrow peak.
  const [least, most] = [-1, 1].map((sign) => {
    const score = (n: number[]): number => Math.max(...solveAlong(n).map((p) => sign * p * Math.hypot(...n)));
    const best = (among: number[][]) =>
      among.map((n) => ({ n, value: score(n) })).reduce((a, b) => (b.value > a.value ? b : a));
    let found = best(directions);
    for (let step = 0.1; step > 1e-4; step *= 0.8) {
      const { n } = found;
      found = best([n, ...n.flatMap((_, i) => [step, -step].map((move) => n.with(i, n[i] + move)))]);
    }
    return sign * found.value;
  });
  return { least, most, amplitude };
}
