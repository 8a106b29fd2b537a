// The dynamic remainder along a straight element: each plane wave is integrated in closed form, which leaves one
// quadrature, over their directions (Denda, Araki and Yong 2004, eq. 69).
import { maxAbs, SolveError } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import type { Segment } from '../kernel.ts';
import { PlaneWaves, type WaveMedium } from './christoffel.ts';
import { lineMoments } from './line-moments.ts';

type Line = Pick<Segment, 'x' | 'y' | 'dx' | 'dy' | 'order'>;

/** The most points of one Gauss rule; a longer one is split into panels. */
const PANEL = 96;
const MOST_POINTS = 20000;

/** Integrates the remainder of a plane solid, less its value at the origin, at any real frequency. */
export class CircleRule {
  readonly #waves: PlaneWaves;
  readonly #metric: number[][];
  readonly #slowness: number;
  /** By tolerance and phase: the points that half the circle needs. */
  readonly #counts = new Map<string, number>();
  readonly #moments = new Float64Array(16);
  readonly #slopes: Float64Array;
  readonly #k = new Float64Array(3);

  /** `slowness` is the greatest, in the medium's metric. */
  constructor(medium: WaveMedium, slowness: number) {
    this.#waves = new PlaneWaves(medium);
    this.#metric = medium.metric;
    this.#slowness = slowness;
    this.#slopes = new Float64Array(8 * this.#waves.entries);
  }

  /** ∫ ξᵐ dξ times the remainder, its x derivative and its y derivative. Each is packed by m, part and entry. */
  integrate(line: Line, omega: number, tolerance: number): Float64Array[] {
    const { units, entries } = this.#waves;
    const far = Math.max(...this.#ends(line).map(([x, y]) => Math.hypot(x, y)));
    const sums = this.#sum(line, omega, this.#countFor(Math.ceil(omega * this.#slowness * far), tolerance));
    for (const sum of sums) for (let k = 0; k < sum.length; k++) sum[k] *= units[k % entries];
    return sums;
  }

  /** The element's ends, in the metric. */
  #ends({ x, y, dx, dy }: Line): number[][] {
    return [-1, 1].map((end) => this.#metric.map(([a, b]) => a * (x + end * dx) + b * (y + end * dy)));
  }

  /** Refines the rule on trial elements whose far ends are `phase` radians of the slowest wave away. */
  #countFor(phase: number, tolerance: number): number {
    const key = `${phase} ${tolerance}`;
    let count = this.#counts.get(key);
    if (count !== undefined) return count;
    count = 12 + phase;
    for (const angle of [0.2, 1, 1.7, 2.5]) {
      const [x, y] = [Math.cos(angle), Math.sin(angle)];
      const line = { x, y, dx: 0.05 * (x - y), dy: 0.05 * (x + y), order: 1 };
      const omega = phase / this.#slowness / Math.hypot(...this.#ends(line)[1]);
      const trial = (points: number): Float64Array[] => this.#sum(line, omega, points);
      for (; ; count = Math.ceil(1.15 * count)) {
        if (count > MOST_POINTS)
          throw new SolveError("An element's integrals do not converge: it is too many wavelengths away.");
        const [coarse, fine] = [trial(count), trial(2 * count)];
        const [value, ...gradient] = fine.map(maxAbs);
        const gaps = fine.map((sum, block) => maxAbs(sum.map((entry, k) => entry - coarse[block][k])));
        if (gaps.every((gap, block) => gap <= Math.max(tolerance, 1e-9) * (block ? Math.max(...gradient) : value)))
          break;
      }
    }
    this.#counts.set(key, count);
    return count;
  }

  /** Half the circle is cut where a wave front through the source meets an end, since the integrand has kinks there. */
  #sum(line: Line, omega: number, count: number): Float64Array[] {
    const sums = [0, 1, 2].map(() => new Float64Array(2 * (line.order + 1) * this.#waves.entries));
    const [first, second] = this.#ends(line)
      .map(([x, y]) => (Math.atan2(y, x) + 1.5 * Math.PI) % Math.PI)
      .sort((a, b) => a - b);
    for (const [from, arc] of [
      [first, second - first],
      [second, Math.PI - second + first],
    ]) {
      if (arc < 1e-12) continue;
      const wanted = Math.max(4, count * Math.sqrt(arc / Math.PI));
      const panels = Math.ceil(wanted / PANEL);
      const { points, weights } = gaussLegendre(Math.ceil(wanted / panels));
      const half = arc / panels / 2;
      for (let panel = 0; panel < panels; panel++)
        for (let q = 0; q < points.length; q++)
          this.#add(line, omega, from + half * (2 * panel + 1 + points[q]), half * weights[q], sums);
    }
    return sums;
  }

  #add({ x, y, dx, dy, order }: Line, omega: number, angle: number, arc: number, sums: Float64Array[]): void {
    const waves = this.#waves;
    const { entries, slowness, amplitudes } = waves;
    const k = this.#k;
    const moments = this.#moments;
    const slopes = this.#slopes.fill(0);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let i = 0; i < 2; i++) k[i] = cos * this.#metric[0][i] + sin * this.#metric[1][i];
    waves.solve(k);
    const weight = arc / (4 * Math.PI ** 2);
    const values = sums[0];
    for (let wave = 0; wave < slowness.length; wave++) {
      const wavenumber = omega * slowness[wave];
      lineMoments(wavenumber * (k[0] * x + k[1] * y), wavenumber * (k[0] * dx + k[1] * dy), order, moments);
      for (let m = 0; m <= order; m++) {
        const slopeRe = weight * wavenumber * moments[4 * m];
        const slopeIm = weight * wavenumber * moments[4 * m + 1];
        const re = weight * moments[4 * m + 2];
        const im = weight * moments[4 * m + 3];
        for (let c = 0, at = 2 * m * entries; c < entries; c++, at++) {
          const amplitude = amplitudes[wave * entries + c];
          values[at] += re * amplitude;
          values[at + entries] += im * amplitude;
          slopes[at] += slopeRe * amplitude;
          slopes[at + entries] += slopeIm * amplitude;
        }
      }
    }
    for (let i = 0; i < 2; i++) {
      const gradient = sums[1 + i];
      const along = k[i];
      for (let at = 0; at < gradient.length; at++) gradient[at] += along * slopes[at];
    }
  }
}
