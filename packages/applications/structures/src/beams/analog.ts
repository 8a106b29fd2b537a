// The analog equations u″ = b₁ and w⁗ = b₂, solved with the kernels |x − ξ|/2 and |x − ξ|³/12.
import { range } from '@greenbound/numerics';
import type { Beam } from './input.ts';

/** Which derivative of which displacement each entry of a local state is: u, u′, u″, w, w′, w″, w‴, w⁗. */
export const STATE = [0, 1, 2, 0, 1, 2, 3, 4].map((order, k) => ({ field: k < 3 ? 0 : 1, order }));

const FACTORIALS = [1, 1, 2, 6, 24];
const term = (d: number, degree: number): number => {
  let power = 1;
  for (let k = 0; k < degree; k++) power *= d;
  return degree < 0 ? 0 : power / FACTORIALS[degree];
};

/** The fewest elements between two stations, as a part of the whole number. */
const LEAST_SHARE = 0.04;

/** How many elements lie between each station and the next. */
export const divisionOf = ({ stations, length }: Beam, elements: number): number[] =>
  stations
    .slice(1)
    .map(({ x }, k) =>
      Math.max(
        2,
        Math.round(elements * Math.max((x - stations[k].x) / length, Math.min(LEAST_SHARE, 1 / stations.length))),
      ),
    );

/**
 * The unknowns, with lengths as parts of the beam's, are first those of u and then those of w: a polynomial, a constant
 * fictitious load on each element, and concentrated ones that let u′, w″ and w‴ jump at each inner station.
 */
export class Analog {
  /** The ends of the elements. */
  readonly cuts: number[];
  /** By station: the index of its cut. */
  readonly stationCuts: number[] = [0];
  /** Where the unknowns of u and of w start, and their total. */
  readonly offsets: [number, number, number];
  readonly #length: number;

  constructor({ stations, length }: Beam, division: readonly number[]) {
    this.#length = length;
    this.cuts = [0];
    division.forEach((count, k) => {
      const [from, to] = [stations[k].x, stations[k + 1].x];
      this.cuts.push(...range(count - 1).map((i) => from + ((i + 1) * (to - from)) / count), to);
      this.stationCuts.push(this.cuts.length - 1);
    });
    const [elements, inner] = [this.cuts.length - 1, stations.length - 2];
    this.offsets = [0, elements + 2 + inner, 2 * elements + 6 + 3 * inner];
  }

  /** For each entry of the local state at x, in `element`: its weights on the unknowns of its displacement. */
  influence(x: number, element: number): Float64Array[] {
    const [cuts, length, inner] = [this.cuts, this.#length, this.stationCuts.slice(1, -1)];
    // sign(d) dᵏ / 2k! is the kth integral of the kernel's highest derivative.
    const kernel = (cut: number, degree: number): number =>
      (cut <= element ? 0.5 : -0.5) * term((x - cuts[cut]) / length, degree);
    return STATE.map(({ field, order }) => {
      const [top, row] = [2 + 2 * field, new Float64Array(this.offsets[field + 1] - this.offsets[field])];
      let at = 0;
      for (let degree = 0; degree < top; degree++) row[at++] = term(x / length - 0.5, degree - order);
      for (let cut = 1, before = kernel(0, top - order); cut < cuts.length; cut++) {
        const after = kernel(cut, top - order);
        row[at++] = before - after;
        before = after;
      }
      for (const cut of inner)
        for (let degree = 1 + field; degree < top; degree++) row[at++] = kernel(cut, degree - order);
      const unit = length ** (1 - order);
      for (let k = 0; k < at; k++) row[k] *= unit;
      return row;
    });
  }

  /** The element that holds x; at a cut, the later one. */
  elementAt(x: number): number {
    const next = this.cuts.findIndex((cut) => cut > x + 1e-9 * this.#length);
    return next < 0 ? this.cuts.length - 2 : next - 1;
  }
}
