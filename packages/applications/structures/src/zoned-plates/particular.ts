// A polynomial deflection that bears a zone's pressure, so that only integrals along its edges remain.
import type { Point } from '@greenbound/geometry';
import { dot, maxAbs, range } from '@greenbound/numerics';
import { Matrix, QrDecomposition } from 'ml-matrix';

/** A solution of ∇⁴w = q. */
export interface Particular {
  /** w; its x and y; xx, yy and xy; and the x and y derivatives of ∇²w. */
  at(point: Point): number[];
  /** How far its q is from the given one, as a part of the largest. */
  misfit: number;
}

const DEGREES = [0, 1, 2, 4, 6, 8, 11, 14];

/** n (n − 1) … (n − k + 1). */
const falling = (n: number, k: number): number => (k === 0 ? 1 : n * falling(n - 1, k - 1));

/** Axes with u across the samples and v along them: integrating the short way keeps the polynomial small. */
function frameOf(samples: readonly Point[]) {
  const mean = (f: (point: Point) => number): number => samples.reduce((sum, p) => sum + f(p), 0) / samples.length;
  const [x0, y0] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle =
    Math.atan2(
      mean(([x, y]) => -2 * (x - x0) * (y - y0)),
      mean(([x, y]) => (y - y0) ** 2 - (x - x0) ** 2),
    ) / 2;
  const [c, s, radius] = [
    Math.cos(angle),
    Math.sin(angle),
    maxAbs(samples.map(([x, y]) => Math.hypot(x - x0, y - y0))),
  ];
  const local = ([x, y]: Point): number[] => [
    (c * (x - x0) + s * (y - y0)) / radius,
    (c * (y - y0) - s * (x - x0)) / radius,
  ];
  return { c, s, radius, local };
}

/** The polynomial of the lowest degree that fits, by least squares, as terms [i, j, weight of uⁱ vʲ]. */
function fit(places: readonly Point[], values: number[]): { terms: number[][]; misfit: number } {
  let best = { terms: [[0, 0, values[0]]], misfit: values.every((value) => value === values[0]) ? 0 : Infinity };
  for (const degree of DEGREES) {
    const powers = range(degree + 1).flatMap((i) => range(degree + 1 - i).map((j) => [i, j]));
    if (best.misfit < 1e-7 || 2 * powers.length > places.length) break;
    const rows = places.map(([u, v]) => powers.map(([i, j]) => u ** i * v ** j));
    const factors = new QrDecomposition(new Matrix(rows));
    if (!factors.isFullRank()) break;
    const weights = factors.solve(Matrix.columnVector(values)).getColumn(0);
    const misfit = maxAbs(rows.map((row, k) => dot(row, weights) - values[k])) / maxAbs(values);
    if (misfit < best.misfit / 2) best = { terms: powers.map(([i, j], k) => [i, j, weights[k]]), misfit };
  }
  return best;
}

export function particularOf(load: (x: number, y: number) => number, samples: readonly Point[]): Particular {
  const { c, s, radius, local } = frameOf(samples);
  const { terms: pending, misfit } = fit(
    samples.map(local),
    samples.map(([x, y]) => load(x, y)),
  );
  const top = Math.max(...pending.map(([i]) => i));
  const rest = range(top + 5).map(() => new Float64Array(top + 1));
  for (const [i, j, weight] of pending) rest[i][j] = weight;
  // ∇⁴ of uⁱ⁺⁴ vʲ gives uⁱ vʲ, and terms of lower powers of v that are taken off what is left.
  const terms: number[][] = [];
  for (let j = top; j >= 0; j--) {
    for (let i = 0; i + j <= top; i++) {
      const weight = rest[i][j] / falling(i + 4, 4);
      terms.push([i + 4, j, weight]);
      if (j >= 2) rest[i + 2][j - 2] -= 2 * weight * falling(i + 4, 2) * falling(j, 2);
      if (j >= 4) rest[i + 4][j - 4] -= weight * falling(j, 4);
    }
  }
  const at = (point: Point): number[] => {
    const [us, vs] = local(point).map((value) => range(top + 5).map((power) => value ** power));
    const d = (m: number, n: number): number => {
      let sum = 0;
      for (const [i, j, weight] of terms)
        if (j >= n) sum += weight * falling(i, m) * falling(j, n) * us[i - m] * vs[j - n];
      return sum * radius ** (4 - m - n);
    };
    const turned = (u: number, v: number): number[] => [c * u - s * v, s * u + c * v];
    const [uu, vv, uv] = [d(2, 0), d(0, 2), d(1, 1)];
    const second = [
      c * c * uu + s * s * vv - 2 * c * s * uv,
      s * s * uu + c * c * vv + 2 * c * s * uv,
      c * s * (uu - vv) + (c * c - s * s) * uv,
    ];
    return [d(0, 0), ...turned(d(1, 0), d(0, 1)), ...second, ...turned(d(3, 0) + d(1, 2), d(2, 1) + d(0, 3))];
  };
  return { at, misfit };
}
