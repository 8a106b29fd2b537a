// Stokes's kernels, summed over quadrature points into a row.
import { StokesLags } from '@greenbound/fundamental-solutions';
import { monomials } from '@greenbound/geometry';
import type { PreparedTransient } from '../transient/prepare.ts';
import type { LagRow } from './formulation.ts';
import type { Fronts } from './fronts.ts';
import type { Patch } from './space.ts';

/** An isotropic solid's kernels at one quadrature point after another, with m components at each end. */
export class StokesLayers {
  readonly lags: number;
  readonly band: number;
  readonly fronts: Fronts;
  /** The unit vector from the source and then the normal, along the source's axes; and the same along the point's. */
  readonly atSource: Float64Array;
  readonly atPoint: Float64Array;
  /** The cosines between those axes. */
  readonly cosines: Float64Array;
  readonly #stokes: StokesLags;
  readonly #size: number;
  readonly #powers = new Float64Array(16);
  readonly #shapes = new Float64Array(4);
  /** Sums that wait for their shape functions, as the row of one slot. */
  readonly #single: Float64Array;
  readonly #double: Float64Array;
  #first = 2 ** 20;
  #last = -1;

  constructor({ dynamics, dt, steps }: PreparedTransient, region: number, diameter: number, stepwise: boolean) {
    const { law, slowest } = dynamics.media[region];
    const { shear = 0, lame = 0, inertia: density = 0 } = law ?? {};
    const size = dynamics.body.boundary.components;
    this.lags = Math.min(steps + 2, Math.ceil(diameter / (slowest * dt)) + 2);
    const poissonRatio = lame / (2 * (lame + shear));
    this.#stokes = new StokesLags({ shearModulus: shear, poissonRatio, density }, dt, this.lags, stepwise);
    const { strides } = this.#stokes;
    this.fronts = { strides, count: this.lags };
    const spread = size === 2 ? this.lags : Math.ceil(diameter / strides[1] - diameter / strides[0]) + 4;
    this.band = Math.min(this.lags, spread);
    this.#size = size;
    this.atSource = new Float64Array(2 * size);
    this.atPoint = size === 3 ? this.atSource : new Float64Array(2 * size);
    this.cosines = Float64Array.from({ length: size * size }, (_, k) => (k % (size + 1) === 0 ? 1 : 0));
    this.#single = new Float64Array(size * size * this.lags);
    this.#double = new Float64Array(size * size * this.lags);
  }

  /** Takes in a point at the distance r, where e·n is `slope`. */
  add(r: number, slope: number, weight: number): void {
    const stokes = this.#stokes;
    stokes.evaluate(r);
    const { values, first, last } = stokes;
    const { atSource, atPoint, cosines, lags } = this;
    const m = this.#size;
    const single = this.#single;
    const double = this.#double;
    if (first < this.#first) this.#first = first;
    if (last > this.#last) this.#last = last;
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++) {
        const a = weight * cosines[i * m + j];
        const b = weight * atSource[i] * atPoint[j];
        const p = slope * a + weight * atSource[m + i] * atPoint[j];
        const q = slope * b;
        const s = weight * atSource[i] * atPoint[m + j];
        for (let v = 5 * first, at = (i * lags + first) * m + j; v <= 5 * last; v += 5, at += m) {
          single[at] += a * values[v] + b * values[v + 1];
          double[at] += p * values[v + 2] + q * values[v + 3] + s * values[v + 4];
        }
      }
    }
  }

  /** Shares what has been taken in among the nodes of a patch, by their shape functions at (ξ, η). */
  spread({ basis, slots }: Patch, xi: number, eta: number, row: LagRow): void {
    const m = this.#size;
    const shapes = this.#shapes;
    const single = this.#single;
    const double = this.#double;
    const count = slots.length;
    monomials(xi, eta, basis.terms, this.#powers);
    for (let a = 0; a < count; a++) {
      let shape = 0;
      for (let t = 0; t < basis.terms; t++) shape += basis.coefficients[t][a] * this.#powers[t];
      shapes[a] = shape;
    }
    const { single: singles, double: doubles } = row;
    for (let i = 0; i < m; i++) {
      const from = (i * this.lags + this.#first) * m;
      const to = (i * this.lags + this.#last + 1) * m;
      for (let a = 0; a < count; a++) {
        const offset = slots[a] * single.length;
        const shape = shapes[a];
        for (let at = from; at < to; at++) {
          singles[offset + at] += shape * single[at];
          doubles[offset + at] += shape * double[at];
        }
      }
      for (let at = from; at < to; at++) single[at] = double[at] = 0;
    }
    this.#first = this.lags;
    this.#last = -1;
  }
}
