// The analog equation ∇⁴w = Σ aⱼ fⱼ with multiquadrics f = √(r² + c²), integrated in closed form (Yiotis and Katsikadelis).
import type { Point } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';

/** The weights of a linear combination of w and its derivatives; `biharmonic` is ∇⁴w. */
export type Operator = Partial<
  Record<'w' | 'x' | 'y' | 'xx' | 'yy' | 'xy' | 'xxx' | 'xxy' | 'xyy' | 'yyy' | 'biharmonic', number>
>;

/** The powers of x and y in the biharmonic polynomials that complete the basis. */
const POWERS = range(4).flatMap((i) => range(4 - i).map((j) => [i, j]));
const DERIVATIVES = ['w', 'x', 'y', 'xx', 'yy', 'xy', 'xxx', 'xxy', 'xyy', 'yyy'].map((key) => ({
  key: key as keyof Operator,
  orders: ['x', 'y'].map((axis) => key.split(axis).length - 1),
}));

function monomial(value: number, power: number, order: number): number {
  if (order > power) return 0;
  return order > 0
    ? power * monomial(value, power - 1, order - 1)
    : power > 0
      ? value * monomial(value, power - 1, 0)
      : 1;
}

/** A function ŵ with ∇⁴ŵ = f for each centre, then the cubic polynomials. Lengths are parts of `extent` inside. */
export class AnalogBasis {
  readonly centres: readonly Point[];
  readonly size: number;
  readonly #places: Float64Array;
  readonly #shapes: readonly number[];
  readonly #origin: Point;
  readonly #extent: number;

  /** `shapes` holds c for each centre. */
  constructor(centres: readonly Point[], shapes: readonly number[], extent: number) {
    [this.centres, this.size, this.#extent] = [centres, centres.length + POWERS.length, extent];
    this.#origin = [0, 1].map((d) => centres.reduce((sum, point) => sum + point[d], 0) / centres.length);
    this.#places = Float64Array.from(centres.flatMap((point) => this.#local(point)));
    this.#shapes = shapes.map((c) => c / extent);
  }

  #local(point: Point): number[] {
    return this.#origin.map((origin, d) => (point[d] - origin) / this.#extent);
  }

  /** The operator on every function, at a point. */
  row(point: Point, operator: Operator): Float64Array {
    const [px, py] = this.#local(point);
    const weights = DERIVATIVES.map(
      ({ key, orders }) => (operator[key] ?? 0) / this.#extent ** (orders[0] + orders[1]),
    );
    const [w, wx, wy, xx, yy, xy, xxx, xxy, xyy, yyy] = weights;
    const biharmonic = (operator.biharmonic ?? 0) / this.#extent ** 4;
    const [row, places, shapes] = [new Float64Array(this.size), this.#places, this.#shapes];
    if (biharmonic === 0 && weights.every((weight) => weight === 0)) return row;
    for (let j = 0; j < shapes.length; j++) {
      const x = px - places[2 * j];
      const y = py - places[2 * j + 1];
      const c = shapes[j];
      const c2 = c * c;
      const c3 = c2 * c;
      const r2 = x * x + y * y;
      const f2 = r2 + c2;
      const f = Math.sqrt(f2);
      const p = 1 / (c + f);
      const log = Math.log(c + f);
      // gₖ = (d / r dr)ᵏ ŵ.
      const g0 =
        f * (f2 * (f2 / 225 + (2 / 45) * c2) - (7 / 60) * c2 * c2) + c3 * ((c2 / 30 - r2 / 12) * log + r2 / 12);
      const g1 = f * (f2 / 45 + (2 / 15) * c2) + c3 * (1 / 12 - log / 6 - (c * p) / 30);
      const g2 = (2 * f + c2 * p * (4 - c * p)) / 30;
      const g3 = (p * (1 + c * p * (1 - c * p))) / 15;
      row[j] =
        w * g0 +
        g1 * (wx * x + wy * y + xx + yy) +
        g2 * (xx * x * x + yy * y * y + xy * x * y + (3 * xxx + xyy) * x + (3 * yyy + xxy) * y) +
        g3 * (x * x * (xxx * x + xxy * y) + y * y * (xyy * x + yyy * y)) +
        biharmonic * f;
    }
    weights.forEach((weight, d) => {
      const [m, n] = DERIVATIVES[d].orders;
      if (weight === 0) return;
      for (let k = 0; k < POWERS.length; k++)
        row[shapes.length + k] += weight * monomial(px, POWERS[k][0], m) * monomial(py, POWERS[k][1], n);
    });
    return row;
  }

  /** The rows that keep the weights of the centres orthogonal to each polynomial. */
  sideConditions(): Float64Array[] {
    return POWERS.map(([i, j]) => {
      const row = new Float64Array(this.size);
      for (let k = 0; k < this.centres.length; k++) row[k] = this.#places[2 * k] ** i * this.#places[2 * k + 1] ** j;
      return row;
    });
  }
}
