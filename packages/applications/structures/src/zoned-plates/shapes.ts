// The shape functions of one element, as one zone sees it.
import type { Point } from '@greenbound/geometry';
import { accumulate, dot, range, unitVector, zeros } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import type { Arc } from '../plates/arc.ts';

/** Displacements: w and two slopes at each end, an even and an odd mode of the normal slope, an odd one of the other. */
export const DISPLACEMENTS = 9;
/**
 * Tractions t, which do the work ∫ t · ∇w ds: three Legendre polynomials of the normal moment, and two of the
 * tangential part, which is the twisting moment less the integral of the shear force. Its mean acts as forces at the ends.
 */
export const TRACTIONS = 5;

/** All shape functions at one point of an element. */
export interface Shapes {
  x: number;
  y: number;
  /** The outward normal. */
  nx: number;
  ny: number;
  w: number[];
  /** ∂w/∂n and ∂w/∂s. */
  across: number[];
  along: number[];
  /** The derivative of ∇w along the edge. */
  bendX: number[];
  bendY: number[];
  tractionX: number[];
  tractionY: number[];
}

const legendre = (t: number): number[] => [1, 2 * t - 1, 6 * t * (t - 1) + 1];
const MOST_REMEMBERED = 300;

/** Each slope blends its end values by sines, so that rigid motions are exact on an arc, and adds two bubbles. */
export class Side {
  readonly arc: Arc;
  /** By displacement: its weights on those four functions. */
  readonly #across: number[][];
  readonly #along: number[][];
  readonly #axes: readonly (readonly Point[])[];
  readonly #remembered = new Map<number, Shapes>();

  constructor(arc: Arc, axes: readonly (readonly Point[])[]) {
    [this.arc, this.#axes] = [arc, axes];
    const ends = (direction: (t: number) => Point): number[][] =>
      [0, 1].flatMap((t) => [zeros(4), ...axes[t].map((axis) => zeros(4).with(t, dot(axis, direction(t))))]);
    this.#across = [...ends((t) => arc.normal(t)), unitVector(4, 2), unitVector(4, 3), zeros(4)];
    this.#along = [...ends((t) => arc.tangent(t)), zeros(4), zeros(4), unitVector(4, 3)];
    // The even bubble along the edge makes up the rise of w from end to end.
    const { integrals } = this.#blend(1);
    this.#along.forEach((weights, k) => {
      const rise = Number(k === 3) - Number(k === 0);
      weights[2] = (rise / arc.length - dot(weights, integrals)) / integrals[2];
    });
  }

  #blend(t: number) {
    const turn = Math.max(Math.abs(this.arc.sweep), 1e-9);
    const [sine, bubble] = [Math.sin(turn), 4 * t * (1 - t)];
    const area = (u: number): number => (2 * Math.sin((turn * u) / 2) ** 2) / (turn * sine);
    const [first, last] = [Math.cos(turn * (1 - t)), Math.cos(turn * t)];
    return {
      values: [Math.sin(turn * (1 - t)) / sine, Math.sin(turn * t) / sine, bubble, bubble * (2 * t - 1)],
      rates: [(-turn * first) / sine, (turn * last) / sine, 4 - 8 * t, 6 * bubble - 4],
      integrals: [area(1) - area(1 - t), area(t), t * t * (2 - (4 * t) / 3), (-bubble * bubble) / 8],
    };
  }

  at(t: number): Shapes {
    const known = this.#remembered.get(t);
    if (known) return known;
    const { length, sweep } = this.arc;
    const [[x, y], [nx, ny], { values, rates, integrals }] = [this.arc.at(t), this.arc.normal(t), this.#blend(t)];
    const [w, across, along, bendX, bendY] = range(5).map(() => zeros(DISPLACEMENTS));
    for (let k = 0; k < DISPLACEMENTS; k++) {
      w[k] = Number(k === 0) + length * dot(this.#along[k], integrals);
      across[k] = dot(this.#across[k], values);
      along[k] = dot(this.#along[k], values);
      const twist = (dot(this.#across[k], rates) - sweep * along[k]) / length;
      const bend = (dot(this.#along[k], rates) + sweep * across[k]) / length;
      bendX[k] = twist * nx - bend * ny;
      bendY[k] = twist * ny + bend * nx;
    }
    const [, p1, p2] = legendre(t);
    const tractionX = [nx, p1 * nx, p2 * nx, -p1 * ny, -p2 * ny];
    const tractionY = [ny, p1 * ny, p2 * ny, p1 * nx, p2 * nx];
    const shapes = { x, y, nx, ny, w, across, along, bendX, bendY, tractionX, tractionY };
    if (this.#remembered.size < MOST_REMEMBERED) this.#remembered.set(t, shapes);
    return shapes;
  }

  /** ∫ t · ∇w ds, by traction and then by displacement. */
  work(): number[][] {
    const rows = range(TRACTIONS).map(() => zeros(DISPLACEMENTS));
    for (const [t, weight] of RULE) {
      const [{ across, along }, p] = [this.at(t), legendre(t)];
      for (let k = 0; k < TRACTIONS; k++)
        accumulate(rows[k], k < 3 ? across : along, weight * this.arc.length * p[k < 3 ? k : k - 2]);
    }
    return rows;
  }

  /** The displacements that interpolate a field, which gives w, ∂w/∂x and ∂w/∂y. */
  interpolate(field: (point: Point) => readonly number[]): number[] {
    const ends = [0, 1].flatMap((t) => {
      const [w, ...slope] = field(this.arc.at(t));
      return [w, ...this.#axes[t].map((axis) => dot(axis, slope))];
    });
    const offset = 1 / Math.sqrt(5);
    const [a, b] = [-offset, offset].map((xi) => {
      const { x, y, nx, ny, across, along } = this.at((1 + xi) / 2);
      const [, wx, wy] = field([x, y]);
      return [wx * nx + wy * ny - dot(ends, across), wy * nx - wx * ny - dot(ends, along)].map((rest) => rest / 1.6);
    });
    return [...ends, a[0] + b[0], (b[0] - a[0]) / offset, (b[1] - a[1]) / offset];
  }

  /**
   * The tractions, then the forces at both ends, that do the work of a load along the edge. At each parameter it gives
   * what works on ∂w/∂n, on ∂w/∂s and on w.
   */
  project(load: (t: number) => readonly number[]): number[] {
    const { length } = this.arc;
    const parts = zeros(TRACTIONS + 2);
    for (const [t, weight] of RULE) {
      const [[moment, twist, force], p] = [load(t), legendre(t)];
      // ∫ f w ds = w(end) ∫ f ds − ∫ (∫₀ˢ f) ∂w/∂s ds, and each polynomial is integrated from t to 1.
      const tails = [1 - t, t * (1 - t), t * (1 - t) * (2 * t - 1)];
      const [mean, ...along] = p.map((value, k) => (2 * k + 1) * (twist * value - length * force * tails[k]));
      const across = p.map((value, k) => (2 * k + 1) * moment * value);
      accumulate(parts, [...across, ...along, -mean, mean + length * force], weight);
    }
    return parts;
  }
}

/** Gauss points and weights on [0, 1]. */
const RULE = range(8).map((k) => [(1 + gaussLegendre(8).points[k]) / 2, gaussLegendre(8).weights[k] / 2]);
