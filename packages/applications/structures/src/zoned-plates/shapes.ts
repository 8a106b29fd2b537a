// The shape functions of one element, as one zone sees it.
import type { Point } from '@greenbound/geometry';
import { accumulate, dot, range, scale, unitVector, zeros } from '@greenbound/numerics';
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
const MOST_REMEMBERED = 200;

/** A displacement: w at the start, and the weights of each slope on the four blending functions. */
interface Mode {
  start: number;
  across: number[];
  along: number[];
}

/** Two sines that are 1 at one end, and an even and an odd bubble; with their derivatives and integrals. */
function blend({ sweep }: Arc, t: number) {
  const turn = Math.max(Math.abs(sweep), 1e-9);
  const inverse = 1 / Math.sin(turn);
  const bubble = 4 * t * (1 - t);
  const area = (u: number): number => (2 * inverse * Math.sin((turn * u) / 2) ** 2) / turn;
  return {
    values: [inverse * Math.sin(turn * (1 - t)), inverse * Math.sin(turn * t), bubble, bubble * (2 * t - 1)],
    rates: [-turn * inverse * Math.cos(turn * (1 - t)), turn * inverse * Math.cos(turn * t), 4 - 8 * t, 6 * bubble - 4],
    integrals: [area(1) - area(1 - t), area(t), t * t * (2 - (4 * t) / 3), (-bubble * bubble) / 8],
  };
}

const dot4 = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

/** Evaluates displacements, and tractions given by their five weights. It remembers points, since most recur. */
function sampler(arc: Arc, modes: readonly Mode[], tractions: readonly number[][]): (t: number) => Shapes {
  const remembered = new Map<number, Shapes>();
  const [{ length, sweep }, perMode, perTraction] = [arc, zeros(modes.length), zeros(tractions.length)];
  return (t) => {
    const known = remembered.get(t);
    if (known) return known;
    const point = arc.at(t);
    const normal = arc.normal(t);
    const nx = normal[0];
    const ny = normal[1];
    const { values, rates, integrals } = blend(arc, t);
    const shapes = {
      x: point[0],
      y: point[1],
      nx,
      ny,
      w: perMode.slice(),
      across: perMode.slice(),
      along: perMode.slice(),
      bendX: perMode.slice(),
      bendY: perMode.slice(),
      tractionX: perTraction.slice(),
      tractionY: perTraction.slice(),
    };
    for (let k = 0; k < modes.length; k++) {
      const { start, across, along } = modes[k];
      shapes.w[k] = start + length * dot4(along, integrals);
      shapes.across[k] = dot4(across, values);
      shapes.along[k] = dot4(along, values);
      const twist = (dot4(across, rates) - sweep * shapes.along[k]) / length;
      const bend = (dot4(along, rates) + sweep * shapes.across[k]) / length;
      shapes.bendX[k] = twist * nx - bend * ny;
      shapes.bendY[k] = twist * ny + bend * nx;
    }
    const p = legendre(t);
    for (let k = 0; k < tractions.length; k++) {
      const moment = tractions[k][0] + tractions[k][1] * p[1] + tractions[k][2] * p[2];
      const twist = tractions[k][3] * p[1] + tractions[k][4] * p[2];
      shapes.tractionX[k] = moment * nx - twist * ny;
      shapes.tractionY[k] = moment * ny + twist * nx;
    }
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    remembered.set(t, shapes);
    return shapes;
  };
}

/** Functions along an arc. */
export interface Trace {
  readonly arc: Arc;
  at(t: number): Shapes;
}

/** Each slope blends its end values by sines, so that rigid motions are exact on an arc, and adds two bubbles. */
export class Side implements Trace {
  readonly arc: Arc;
  readonly at: (t: number) => Shapes;
  readonly #modes: Mode[];
  readonly #axes: readonly (readonly Point[])[];

  constructor(arc: Arc, axes: readonly (readonly Point[])[]) {
    [this.arc, this.#axes] = [arc, axes];
    const ends = (direction: (t: number) => Point): number[][] =>
      [0, 1].flatMap((t) => [zeros(4), ...axes[t].map((axis) => scale(unitVector(4, t), dot(axis, direction(t))))]);
    const across = [...ends((t) => arc.normal(t)), unitVector(4, 2), unitVector(4, 3), zeros(4)];
    const { integrals } = blend(arc, 1);
    this.#modes = [...ends((t) => arc.tangent(t)), zeros(4), zeros(4), unitVector(4, 3)].map((along, k) => {
      // The even bubble along the edge makes up the rise of w from end to end.
      const [start, end] = [Number(k === 0), Number(k === 3)];
      along[2] = ((end - start) / arc.length - dot(along, integrals)) / integrals[2];
      return { start, across: across[k], along };
    });
    this.at = sampler(
      arc,
      this.#modes,
      range(TRACTIONS).map((k) => unitVector(TRACTIONS, k)),
    );
  }

  /** The one traction and the one displacement that have these weights, the tractions' first. */
  combined(weights: readonly number[]): Trace {
    const sum = { start: weights[TRACTIONS], across: zeros(4), along: zeros(4) };
    for (const key of ['across', 'along'] as const)
      for (const [k, mode] of this.#modes.entries()) accumulate(sum[key], mode[key], weights[TRACTIONS + k]);
    return { arc: this.arc, at: sampler(this.arc, [sum], [weights.slice(0, TRACTIONS)]) };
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
