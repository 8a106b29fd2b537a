// Stresses and displacements from the potentials, with 2μu = κφ − (z − c) conj(Φ) − conj(ψ), φ′ = Φ and ψ′ = Ψ.
import type { Point } from '@greenbound/geometry';
import { accumulate, Complex, zeros } from '@greenbound/numerics';
import type { SeriesSolution, SeriesSystem } from './iterate.ts';
import { type PlaneModuli, placeOf, termsOf } from './response.ts';
import { type Disc, highestOf, seriesOf } from './translation.ts';

/** ux, uy, σxx, σyy and σxy. */
type State = number[];

/** Adds the state that a series gives at (x, y). Its powers are of ζ if `sign` is 1, and of 1/ζ if it is −1. */
function addSeries(
  state: State,
  disc: Pick<Disc, 'x' | 'y' | 'radius'>,
  series: Float64Array,
  sign: 1 | -1,
  highest: number,
  { mu, kappa }: PlaneModuli,
  [x, y]: Point,
): void {
  const dx = x - disc.x;
  const dy = y - disc.y;
  const squared = dx * dx + dy * dy;
  const wr = sign > 0 ? dx / disc.radius : (disc.radius * dx) / squared;
  const wi = sign > 0 ? dy / disc.radius : (-disc.radius * dy) / squared;
  // Φ, (z − c)Φ′, Ψ, φ/(z − c) and ψ/(z − c), by Horner's rule.
  const sums = zeros(10);
  for (let m = Math.min(highest, highestOf(series)); m >= 0; m--) {
    const integral = sign * m === -1 ? 0 : 1 / (1 + sign * m);
    for (let k = 0; k < 10; k += 2) {
      const at = 4 * m + (k === 4 || k === 8 ? 2 : 0);
      const factor = k === 2 ? sign * m : k > 4 ? integral : 1;
      const re = sums[k] * wr - sums[k + 1] * wi + factor * series[at];
      sums[k + 1] = sums[k] * wi + sums[k + 1] * wr + factor * series[at + 1];
      sums[k] = re;
    }
  }
  const [cosine, sine] = squared > 0 ? [(dx * dx - dy * dy) / squared, (2 * dx * dy) / squared] : [0, 0];
  const deviator = cosine * sums[2] + sine * sums[3] + sums[4];
  const [re, im] = [kappa * sums[6] - sums[0], kappa * sums[7] + sums[1]];
  state[0] += (dx * (re - sums[8]) - dy * (im - sums[9])) / (2 * mu);
  state[1] += (dx * (im + sums[9]) + dy * (re + sums[8])) / (2 * mu);
  state[2] += 2 * sums[0] - deviator;
  state[3] += 2 * sums[0] + deviator;
  state[4] += cosine * sums[3] - sine * sums[2] + sums[5];
}

/** Σ Bₘ exp(imθ). */
function sumTraction(traction: Float64Array, angle: number): Complex {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  let [re, im] = [traction[0], traction[1]];
  for (let at = 2, c = cosine, s = sine; at < traction.length; at += 4) {
    re += (traction[at] + traction[at + 2]) * c - (traction[at + 1] - traction[at + 3]) * s;
    im += (traction[at + 1] + traction[at + 3]) * c + (traction[at] - traction[at + 2]) * s;
    const next = c * cosine - s * sine;
    s = c * sine + s * cosine;
    c = next;
  }
  return [re, im];
}

/** The fields of a solved system. */
export class SeriesFields {
  readonly #system: SeriesSystem;
  readonly #solution: SeriesSolution;
  readonly #remote: Float64Array;
  readonly #inner = new Map<number, Float64Array>();
  readonly #shifts = new Map<number, Complex>();

  constructor(system: SeriesSystem, solution: SeriesSolution) {
    const [xx, yy, xy] = system.remote;
    this.#system = system;
    this.#solution = solution;
    this.#remote = Float64Array.of((xx + yy) / 4, 0, (yy - xx) / 2, xy);
  }

  /** At a point of the matrix. */
  outside(point: Point): State {
    const { matrix } = this.#system;
    const state = zeros(5);
    addSeries(state, { x: 0, y: 0, radius: 1 }, this.#remote, 1, 0, matrix, point);
    this.#solution.tree.around(point[0], point[1], (disc, highest) =>
      addSeries(state, disc, disc.outgoing, -1, highest, matrix, point),
    );
    return state;
  }

  /** At a point of inclusion `k`, which is no hole. */
  inside(k: number, point: Point): State {
    const inclusion = this.#system.inclusions[k];
    const state = zeros(5);
    addSeries(
      state,
      inclusion,
      this.#inner.get(k) ?? this.#innerSeries(k),
      1,
      Infinity,
      inclusion.moduli as PlaneModuli,
      point,
    );
    accumulate(state, this.#shifts.get(k) ?? []);
    return state;
  }

  /** The potentials that bear the interface's traction. Their rigid motion makes the jump right at two opposite points. */
  #innerSeries(k: number): Float64Array {
    const { x, y, radius, moduli, normal, shear } = this.#system.inclusions[k];
    const traction = this.#solution.tractions[k];
    const series = seriesOf(termsOf(traction));
    series[0] = traction[0] / 2;
    for (let m = 1; m <= termsOf(traction); m++) {
      const [up, down] = [placeOf(m), placeOf(-m)];
      series.set(traction.subarray(up, up + 2), 4 * m);
      if (m === 1) continue;
      series[4 * m - 6] = (1 - m) * traction[up] - traction[down];
      series[4 * m - 5] = (1 - m) * traction[up + 1] + traction[down + 1];
    }
    this.#inner.set(k, series);
    const [right, left] = [1, -1].map((side): Complex => {
      const point = [x + side * radius, y];
      const [outer, inner] = [this.outside(point), this.inside(k, point)];
      const [pull, drag] = sumTraction(traction, Math.acos(side));
      return [outer[0] - inner[0] - side * normal * pull, outer[1] - inner[1] - side * shear * drag];
    });
    const { mu, kappa } = moduli as PlaneModuli;
    series[1] = (mu * (right[1] - left[1])) / (radius * (kappa + 1));
    this.#shifts.set(k, Complex.scale(Complex.add(right, left), 0.5));
    return series;
  }

  /** The normal, shear and hoop stress in the matrix on rim `k`, by angle. */
  rim(k: number): (angle: number) => number[] {
    const traction = this.#solution.tractions[k];
    // Φ on the rim has the incident traction's positive harmonics, and the outgoing series' negative ones.
    const potential = this.#solution.incident[k].slice();
    potential[0] /= 2;
    for (let m = 1; m <= termsOf(potential); m++)
      potential.set(this.#system.inclusions[k].outgoing.subarray(4 * m, 4 * m + 2), placeOf(-m));
    return (angle) => {
      const [normal, shear] = sumTraction(traction, angle);
      return [normal, shear, 4 * sumTraction(potential, angle)[0] - normal];
    };
  }
}
