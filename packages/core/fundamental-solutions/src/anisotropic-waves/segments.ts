import type { IntegrateSegment, Segment } from '../kernel.ts';
import { powerIntegral, staticSegments } from '../plane-anisotropic/segments.ts';
import { packed, type WaveMedium } from './christoffel.ts';
import { CircleRule } from './circle.ts';

/** The integrals of a plane solid's field kernel along straight elements. */
export interface WaveSegments {
  statical: IntegrateSegment;
  /** The whole kernel at s = iω, given its remainder at the origin. */
  at(omega: number, origin: Float64Array): IntegrateSegment;
}

/** A regular mesh repeats its pairs of source and element. So many are kept for each frequency. */
const MOST_KEPT = 4096;

/** `slowness` is the greatest in the medium's metric, and the static part has zero mean at the radius `length`. */
export function waveSegments(medium: WaveMedium, slowness: number, length: number): WaveSegments {
  const { stiffness } = medium;
  const n = stiffness[0].length;
  const [entries, staticStride] = [(n * (n + 1)) / 2, n * n + (n & 1)];
  const statical = staticSegments(stiffness, length);
  const circle = new CircleRule(medium, slowness);
  const [staticSingle, staticDouble] = [0, 1].map(() => new Float64Array(4 * staticStride));
  const law = new Float64Array(2 * n * n);
  const kept = { omega: 0, pairs: new Map<string, Float64Array[]>() };

  const remainder = ({ x, y, dx, dy, order }: Segment, omega: number, tolerance: number): Float64Array[] => {
    if (kept.omega !== omega) kept.pairs.clear();
    kept.omega = omega;
    const place = [x, y, dx, dy].map((value) => Math.round((1e13 * value) / length));
    const key = `${place} ${order} ${tolerance}`;
    const sums = kept.pairs.get(key) ?? circle.integrate({ x, y, dx, dy, order }, omega, tolerance);
    if (kept.pairs.size < MOST_KEPT) kept.pairs.set(key, sums);
    return sums;
  };

  return {
    statical,
    at: (omega, origin) => (segment, tolerance, single, double) => {
      const { x, y, dx, dy, sign, order } = segment;
      statical(segment, tolerance, staticSingle, staticDouble);
      // The remainder is even, so a pair and its image through the source share their integrals.
      const side = Math.sign(Math.abs(dx) > Math.abs(dy) ? dx : dy);
      const turned = { x: side * x, y: side * y, dx: side * dx, dy: side * dy, sign, order };
      const [values, alongX, alongY] = remainder(turned, omega, tolerance);
      // n_k C_kJMm dl/dξ, as [J][M][m].
      for (let J = 0, at = 0; J < n; J++)
        for (let M = 0; M < n; M++)
          for (let m = 0; m < 2; m++)
            law[at++] = sign * (turned.dy * stiffness[0][J][M][m] - turned.dx * stiffness[1][J][M][m]);
      const jacobian = Math.hypot(dx, dy);
      for (let m = 0, to = 0; m <= order; m++) {
        for (let J = 0; J < n; J++) {
          for (let part = 0; part < 2; part++) {
            const first = (2 * m + part) * entries;
            for (let I = 0; I < n; I++, to++) {
              const [c, from] = [packed(I, J), m * staticStride + J * n + I];
              single[to] = jacobian * (values[first + c] + powerIntegral(m) * origin[2 * c + part]);
              if (part === 0) single[to] += staticSingle[from];
              double[to] = part === 0 ? staticDouble[from] : 0;
              for (let M = 0, at = 2 * n * J; M < n; M++, at += 2)
                double[to] += law[at] * alongX[first + packed(M, I)] + law[at + 1] * alongY[first + packed(M, I)];
            }
          }
        }
      }
    },
  };
}
