import { Complex, complement, dot, maxAbs, norm, SolveError, scale, type Vector } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { PlaneWaves, type WaveMedium, waveVector } from './christoffel.ts';
import { EULER, profileOf, strengthOf } from './profile.ts';

/**
 * Writes the dynamic remainder at x, less its value at the origin, and its derivatives up to `order`: the value, the
 * gradient, then the Hessian row by row. Each is a packed matrix of complex numbers. Returns false, and writes nothing,
 * where the whole kernel is negligible.
 */
export type Remainder = (x: Vector, order: number, out: Float64Array) => boolean;

const MOST_POINTS = 4000;

/** Visits a rule on the half of the unit circle or sphere about `frame[0]`. It is graded towards the rim in 2D. */
function halfRule(frame: number[][], count: number, visit: (n: Vector, weight: number) => void): void {
  const { points, weights } = gaussLegendre(count);
  const n = new Float64Array(3);
  points.forEach((x, q) => {
    const y = (1 + x) / 2;
    if (frame.length === 3) {
      ring(frame, y * y, 2 * count, (along, weight) => visit(along, weight * y * weights[q]));
      return;
    }
    const angle = (Math.PI / 2) * y ** 4;
    for (const side of [1, -1])
      visit(waveVector(frame, [Math.sin(angle), side * Math.cos(angle)], n), Math.PI * y ** 3 * weights[q]);
  });
}

function ring(frame: number[][], height: number, count: number, visit: (n: Vector, weight: number) => void): void {
  const [radius, step, n] = [Math.sqrt(1 - height * height), (2 * Math.PI) / count, new Float64Array(3)];
  for (let j = 0; j < count; j++)
    visit(waveVector(frame, [height, radius * Math.cos(j * step), radius * Math.sin(j * step)], n), step);
}

/** Repeats `integrate` on more and more points, until its result moves by less than 1e-9 of its size. */
function settle(first: number, integrate: (count: number) => Float64Array): Float64Array {
  for (let count = first, last = integrate(count); count < MOST_POINTS; ) {
    count = Math.ceil(1.4 * count);
    const [previous, next] = [last, integrate(count)];
    if (maxAbs(next.map((value, k) => value - previous[k])) <= 1e-9 * maxAbs(next)) return next;
    last = next;
  }
  throw new SolveError("The dynamic Green's function does not converge: the point is too many wavelengths away.");
}

/** The remainder by quadrature over the directions of the plane waves, with the pole along x. */
export function directRemainder(medium: WaveMedium, s: Complex, slowest: number): Remainder {
  const waves = new PlaneWaves(medium);
  const { dimension, entries, slowness, amplitudes, units } = waves;
  const [profile, strength] = [profileOf(dimension), Complex.scale(strengthOf(dimension, s), 2)];
  const [k, f] = [new Float64Array(3), new Float64Array(6)];
  const factors = [strength, Complex.multiply(strength, s), Complex.multiply(strength, Complex.multiply(s, s))];
  return (x, order, out) => {
    const xi = medium.metric.map((row) => dot(row, x));
    const r = norm(xi);
    const frame = [scale(xi, 1 / r), ...complement([scale(xi, 1 / r)], dimension)];
    const blocks = 1 + dimension + (order > 1 ? dimension ** 2 : 0);
    const sums = settle(12 + Math.ceil(0.5 * Complex.abs(s) * slowest * r), (count) => {
      const sum = new Float64Array(2 * entries * blocks);
      // Each derivative is taken times r, so that all blocks are of one size.
      const add = (weight: number, along: number, firstBlock: number): void => {
        for (let wave = 0; wave < slowness.length; wave++) {
          const p = slowness[wave];
          if (along > 0) profile(s[0] * p * along, s[1] * p * along, f);
          else f.set(Complex.divide([-1, 0], Complex.scale(s, p * r)), 4);
          for (let block = firstBlock; block < blocks; block++) {
            const pair = block - 1 - dimension;
            const level = block === 0 ? 0 : pair < 0 ? 1 : 2;
            let size = dimension === 3 ? weight * p : weight;
            if (level === 1) size *= p * r * k[block - 1];
            if (level === 2) size *= (p * r) ** 2 * k[(pair / dimension) | 0] * k[pair % dimension];
            const re = size * (factors[level][0] * f[2 * level] - factors[level][1] * f[2 * level + 1]);
            const im = size * (factors[level][0] * f[2 * level + 1] + factors[level][1] * f[2 * level]);
            for (let c = 0, at = 2 * entries * block; c < entries; c++, at += 2) {
              sum[at] += re * amplitudes[wave * entries + c];
              sum[at + 1] += im * amplitudes[wave * entries + c];
            }
          }
        }
      };
      halfRule(frame, count, (n, weight) => {
        waves.solve(waveVector(medium.metric, n, k));
        add(weight, Math.max(dot(xi, n), 1e-100 * r), 0);
      });
      // The kink of |n·x| leaves a delta function in the second derivatives.
      if (dimension === 3 && order > 1 && Complex.abs(s) > 0) {
        ring(frame, 0, 2 * count, (n, weight) => {
          waves.solve(waveVector(medium.metric, n, k));
          add(weight, 0, 4);
        });
      }
      return sum;
    });
    sums.forEach((value, at) => {
      const block = Math.floor(at / (2 * entries));
      out[at] = (value * units[(at >> 1) % entries]) / r ** (block === 0 ? 0 : block <= dimension ? 1 : 2);
    });
    return true;
  };
}

/** The remainder at the origin, packed, for any s. In 2D the static part has zero mean at the radius `length`. */
export function remainderAtOrigin(medium: WaveMedium, length: number): (s: Complex) => Float64Array {
  const waves = new PlaneWaves(medium);
  const { dimension, entries, slowness, amplitudes, units } = waves;
  const k = new Float64Array(3);
  const axes = medium.metric.map((row, a) => row.map((_, i) => Number(a === i)));
  const sums = settle(12, (count) => {
    const sum = new Float64Array(2 * entries);
    halfRule(axes, count, (n, weight) => {
      waves.solve(waveVector(medium.metric, n, k));
      slowness.forEach((p, wave) => {
        // Over a circle, the mean of ln|k·x| is ln(|k| r/2).
        const log = dimension === 3 ? 0 : EULER + Math.log((p * norm(k) * length) / 2);
        for (let c = 0; c < entries; c++) {
          const part = 2 * weight * amplitudes[wave * entries + c];
          sum[2 * c] += dimension === 3 ? (part * p) / Math.sqrt(medium.density * units[0]) : part;
          sum[2 * c + 1] += part * log;
        }
      });
    });
    return sum;
  });
  return (s) => {
    const out = new Float64Array(2 * entries);
    units.forEach((unit, c) => {
      const inner: Complex =
        dimension === 3
          ? [sums[2 * c] * Math.sqrt(medium.density * units[0]), 0]
          : Complex.scale(Complex.add(Complex.scale(Complex.log(s), sums[2 * c]), [sums[2 * c + 1], 0]), -2);
      out.set(Complex.scale(Complex.multiply(strengthOf(dimension, s), inner), unit), 2 * c);
    });
    return out;
  };
}
