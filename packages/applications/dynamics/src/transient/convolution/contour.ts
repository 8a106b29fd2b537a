// Convolution quadrature (Lubich 1988) replaces s by γ(ζ)/dt in the z-transform Σ g_n ζⁿ of the data. On the circle
// ζ = R exp(2πi l/L) that is an FFT, so each l is a problem of its own (Banjai and Sauter 2008).
import { Complex, InputError, range, unknownName } from '@greenbound/numerics';
import type { PreparedTransient } from '../prepare.ts';
import { fourier, smoothLength } from './fourier.ts';

const RULES = ['bdf1', 'bdf2', 'radau'];

/** One Laplace-domain problem. */
export interface ContourPoint {
  /** l, from 0 to L/2. The others are complex conjugates. */
  index: number;
  s: Complex;
  /** By stage: the weight of its data. */
  stages: Complex[];
}

/** A circle of `length` points. Entry 0 of its sequences is the step before t = 0, when nothing may move. */
export interface Contour {
  length: number;
  radius: number;
  /** R^L. */
  aliasing: number;
  /** The times at which loads are sampled: by entry, then by stage. */
  times: number[];
  points: ContourPoint[];
  warnings: string[];
}

/** The two-stage Radau IIA rule has γ = [[3, 1 − 4ζ], [−9, 5 + 4ζ]]/2. Its eigenvectors decouple the stages. */
function radauPoints(z: Complex): Omit<ContourPoint, 'index'>[] {
  const root = Complex.sqrt(Complex.add(Complex.multiply(z, Complex.add(z, [10, 0])), [-2, 0]));
  return [1, -1].map((sign) => {
    const s = Complex.add(Complex.add(z, [2, 0]), Complex.scale(root, sign));
    // The last row of the projector (γ − λ′)/(λ − λ′) on to this eigenvalue gives the step's end.
    const gap = Complex.scale(root, 2 * sign);
    const last = Complex.add(Complex.add(z, [0.5, 0]), Complex.scale(root, sign));
    return { s, stages: [Complex.divide([-4.5, 0], gap), Complex.divide(last, gap)] };
  });
}

/** The error that the last step may take from the solves, as a part of the peak. */
const LATE_ERROR = 1e-3;

/**
 * Later motion folds on to the result as R^L, while errors of the size `noise` that differ from one s to the next grow
 * as R^−n. So rough solves get a larger R^L, and a circle with more points than there are steps.
 */
export function contourOf({ problem, dt, steps }: PreparedTransient, noise: number): Contour {
  const { rule = 'bdf2', aliasing = Math.min(1e-4, Math.max(1e-6, Math.sqrt(noise))) } = problem.analysis;
  if (!RULES.includes(rule)) throw new InputError(unknownName('rule', String(rule), RULES), ['analysis', 'rule']);
  if (!(aliasing >= 1e-8 && aliasing <= 0.1))
    throw new InputError(`aliasing must be from 1e-8 to 0.1, but is ${aliasing}.`, ['analysis', 'aliasing']);
  const used = Math.min(1, Math.max(0.5, Math.log(noise / LATE_ERROR) / Math.log(aliasing)));
  // Radau's eigenvalues meet at ζ = 0.196, which a circle of 16 points or more keeps well inside.
  const length = smoothLength(Math.max(16, Math.ceil((steps + 2) / used)));
  const radius = aliasing ** (1 / length);
  const points = range(Math.floor(length / 2) + 1).flatMap((index) => {
    const z = Complex.polar(radius, (2 * Math.PI * index) / length);
    const first = Complex.subtract([1, 0], z);
    const s = rule === 'bdf1' ? first : Complex.add(first, Complex.scale(Complex.multiply(first, first), 0.5));
    const own = rule === 'radau' ? radauPoints(z) : [{ s, stages: [[1, 0] as Complex] }];
    return own.map((point) => ({ ...point, index, s: Complex.scale(point.s, 1 / dt) }));
  });
  const times = range(steps + 2).flatMap((n) => (rule === 'radau' ? [n - 5 / 3, n - 1] : [n - 1]).map((t) => t * dt));
  const late = noise * radius ** -(steps + 1);
  const warnings =
    late > 10 * LATE_ERROR
      ? [
          `Convolution quadrature magnifies the errors of these solves to about ${late.toPrecision(1)} of the peak at the last step. Tighten the solver's tolerance or the truncation.`,
        ]
      : [];
  return { length, radius, aliasing, times, points, warnings };
}

/** For each of the contour's times, the complex weight of a load's sample in its amplitude at `point`. */
export function weightsAt({ length, radius, times }: Contour, { index, stages }: ContourPoint): Float64Array {
  const weights = new Float64Array(2 * times.length);
  times.forEach((time, k) => {
    const n = Math.floor(k / stages.length);
    // A multistep rule keeps its order at a sudden start if that counts half. A stage that ends at t = 0 is before it.
    const share = time !== 0 ? 1 : stages.length === 1 ? 0.5 : 0;
    const power = Complex.polar(share * radius ** n, (2 * Math.PI * ((index * n) % length)) / length);
    weights.set(Complex.multiply(power, stages[k % stages.length]), 2 * k);
  });
  return weights;
}

/** Sequences that are transformed at once. */
const BATCH = 128;

/** The real sequences, at the entries `wanted`, whose transforms are `values`: for each point, complex numbers in turn. */
export function invert(
  { length, radius, points }: Contour,
  values: readonly Float64Array[],
  wanted: readonly number[],
): Float64Array[] {
  const count = values[0].length / 2;
  const results = wanted.map(() => new Float64Array(count));
  for (let first = 0; first < count; first += BATCH) {
    const width = Math.min(BATCH, count - first);
    const terms = range(length).map(() => new Float64Array(2 * width));
    points.forEach(({ index }, k) => {
      const [term, from, share] = [terms[index], values[k], index === 0 || 2 * index === length ? 1 : 2];
      for (let j = 0; j < 2 * width; j++) term[j] += share * from[2 * first + j];
    });
    const sums = fourier(terms, -1);
    wanted.forEach((n, k) => {
      const [sum, result, factor] = [sums[n], results[k], radius ** -n / length];
      for (let j = 0; j < width; j++) result[first + j] = factor * sum[2 * j];
    });
  }
  return results;
}
