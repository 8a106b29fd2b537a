// The beam's own equations (Tsiatas 2010), collocated at the middle of each element, and the conditions at stations.
import { accumulate, add, dot, maxAbs, range, scale, unitVector, zeros } from '@greenbound/numerics';
import { type NonlinearSystem, SmallSystem } from '@greenbound/solvers';
import { Analog, STATE } from './analog.ts';
import type { Beam } from './input.ts';
import type { BeamSection } from './problem.ts';

/** A value, then its derivative by each entry of the local state. */
type Dual = number[];

const ONE = unitVector(STATE.length + 1, 0);

function withValue(a: Dual, value: number): Dual {
  a[0] = value;
  return a;
}

const times = (a: Dual, b: Dual): Dual => withValue(add(scale(a, b[0]), b, a[0]), a[0] * b[0]);

function sum(...terms: [number, Dual][]): Dual {
  const total = zeros(ONE.length);
  for (const term of terms) accumulate(total, term[1], term[0]);
  return total;
}

/** A cross-section, with its stiffnesses and their derivatives. */
interface Site {
  x: number;
  influence: Float64Array[];
  EA: number[];
  EI: number[];
}

/** f, f′ and f″ at x, from the quartic through five points inside an element, since f may jump at its ends. */
function derivatives(f: (x: number) => number, x: number, from: number, to: number): number[] {
  const [middle, h] = [(from + to) / 2, (to - from) / 5];
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => f(middle + k * h));
  const [c1, c2] = [(a - 8 * b + 8 * d - e) / 12, (16 * (b + d) - a - e - 30 * c) / 24];
  const [c3, c4] = [(e - a + 2 * (b - d)) / 12, (a + e - 4 * (b + d) + 6 * c) / 24];
  const t = (x - middle) / h;
  return [
    c + t * (c1 + t * (c2 + t * (c3 + t * c4))),
    (c1 + t * (2 * c2 + t * (3 * c3 + 4 * t * c4))) / h,
    (2 * c2 + t * (6 * c3 + 12 * t * c4)) / (h * h),
  ];
}

/** An equation, as its part at each of the sites that it joins. */
type Equation = { site: Site; part: Dual }[];

export class BeamEquations implements NonlinearSystem {
  readonly analog: Analog;
  readonly size: number;
  readonly #beam: Beam;
  readonly #middles: Site[];
  /** By station: the sites just before (−1) and just after (+1) it. */
  readonly #sides: { site: Site; sign: number }[][];
  readonly #sites: Site[];
  #matrix?: SmallSystem;

  constructor(beam: Beam, division: readonly number[]) {
    this.#beam = beam;
    this.analog = new Analog(beam, division);
    const { cuts, stationCuts, offsets } = this.analog;
    this.size = offsets[2];
    this.#middles = range(cuts.length - 1).map((k) => this.#siteAt((cuts[k] + cuts[k + 1]) / 2, k));
    this.#sides = stationCuts.map((cut) => [
      ...(cut > 0 ? [{ site: this.#siteAt(cuts[cut], cut - 1), sign: -1 }] : []),
      ...(cut < cuts.length - 1 ? [{ site: this.#siteAt(cuts[cut], cut), sign: 1 }] : []),
    ]);
    this.#sites = [...this.#middles, ...this.#sides.flat().map(({ site }) => site)];
  }

  #siteAt(x: number, element: number): Site {
    const [EA, EI] = [this.#beam.EA, this.#beam.EI].map((f) =>
      derivatives(f, x, this.analog.cuts[element], this.analog.cuts[element + 1]),
    );
    return { x, influence: this.analog.influence(x, element), EA, EI };
  }

  #stateAt({ influence }: Site, unknowns: Float64Array): number[] {
    const parts = [unknowns, unknowns.subarray(this.analog.offsets[1])];
    return STATE.map(({ field }, k) => dot(influence[k], parts[field]));
  }

  /** N = EA (u′ + w′²/2), M = −EI w″, Q = M′; the forces along x and z are N − Q w′ and N w′ + Q. */
  #forcesAt(site: Site, unknowns: Float64Array, firm = false) {
    const [u, u1, u2, w, w1, w2, w3, w4] = this.#stateAt(site, unknowns).map((value, k) =>
      withValue(unitVector(ONE.length, k + 1), value),
    );
    const [{ EA, EI }, large] = [site, Number(this.#beam.nonlinear)];
    const strain = sum([1, u1], [large / 2, times(w1, w1)]);
    const N = scale(strain, EA[0]);
    const M = scale(w2, -EI[0]);
    const Q = sum([-EI[1], w2], [-EI[0], w3]);
    const dN = sum([EA[1], strain], [EA[0], u2], [large * EA[0], times(w1, w2)]);
    const dQ = sum([-EI[2], w2], [-2 * EI[1], w3], [-EI[0], w4]);
    const [reaction, stiffness] = this.#beam.ground(site.x, w[0]);
    if (firm && N[0] < 0) [N[0], dN[0]] = [0, 0];
    const ground = add(
      withValue(scale(w, firm ? Math.max(stiffness, 0) : stiffness), reaction),
      w2,
      -this.#beam.groundShear,
    );
    return {
      ...{ N, Q, M, ground },
      freedoms: [u, w, w1],
      conjugates: [sum([1, N], [-large, times(Q, w1)]), add(times(N, w1), Q), scale(M, -1)],
      rates: [
        sum([1, dN], [-large, times(dQ, w1)], [-large, times(Q, w2)]),
        sum([1, dQ], [1, times(dN, w1)], [1, times(N, w2)], [-1, ground]),
      ],
    };
  }

  #equationsAt(unknowns: Float64Array, factor: number, firm = false): Equation[] {
    const { load, stations } = this.#beam;
    const balances = this.#middles.flatMap((site) =>
      this.#forcesAt(site, unknowns, firm).rates.map((rate, d) => [
        { site, part: add(rate, ONE, factor * load[d](site.x)) },
      ]),
    );
    const conditions = stations.flatMap(({ held, spring, load: forces }, k) => {
      const sides = this.#sides[k].map((side) => ({ ...side, ...this.#forcesAt(side.site, unknowns, firm) }));
      const [{ site, freedoms }] = sides;
      return freedoms.map((freedom, d): Equation => {
        const value = held[d];
        if (value !== undefined) return [{ site, part: add(freedom, ONE, -factor * value) }];
        const jump = sides.map((side) => ({ site: side.site, part: scale(side.conjugates[d], side.sign) }));
        return [...jump, { site, part: sum([factor * forces[d], ONE], [-spring[d], freedom]) }];
      });
    });
    return [...balances, ...conditions];
  }

  residual(unknowns: Float64Array, factor: number): Float64Array {
    const totals = this.#equationsAt(unknowns, factor).map((parts) =>
      parts.reduce((all, { part }) => all + part[0], 0),
    );
    return Float64Array.from(totals);
  }

  /** Whether compression or a yielding foundation takes stiffness away anywhere. */
  softens(unknowns: Float64Array): boolean {
    return this.#sites.some((site) => {
      const [, u1, , w, w1] = this.#stateAt(site, unknowns);
      return u1 + (this.#beam.nonlinear ? (w1 * w1) / 2 : 0) < 0 || this.#beam.ground(site.x, w)[1] < 0;
    });
  }

  /** Adds the Jacobian to `rows`; if `firm`, without what {@link softens} it. */
  differentiate(unknowns: Float64Array, rows: readonly Float64Array[], firm = false): void {
    this.#equationsAt(unknowns, 0, firm).forEach((parts, i) => {
      const targets = [rows[i], rows[i].subarray(this.analog.offsets[1])];
      for (const { site, part } of parts) {
        STATE.forEach(({ field }, k) => {
          if (part[k + 1] !== 0) accumulate(targets[field], site.influence[k], part[k + 1]);
        });
      }
    });
  }

  linearize(unknowns: Float64Array): (b: Float64Array) => Float64Array {
    this.release();
    const matrix = new SmallSystem(this.size);
    this.#matrix = matrix;
    this.differentiate(unknowns, matrix.rows);
    const weights = matrix.rows.map((row) => {
      const weight = 1 / maxAbs(row);
      for (let j = 0; j < row.length; j++) row[j] *= weight;
      return weight;
    });
    return (b) => matrix.solve(b.map((value, i) => value * weights[i]));
  }

  release(): void {
    this.#matrix?.release();
    this.#matrix = undefined;
  }

  sectionAt(unknowns: Float64Array, x: number, element = this.analog.elementAt(x)): BeamSection {
    const { freedoms, N, Q, M, ground } = this.#forcesAt(this.#siteAt(x, element), unknowns);
    const [u, w, slope, axialForce, shearForce, moment, groundReaction] = [...freedoms, N, Q, M, ground].map(
      ([v]) => v,
    );
    return { x, u, w, slope, axialForce, shearForce, moment, groundReaction };
  }

  /** w at the stations and the middles of the elements. */
  deflections(unknowns: Float64Array): number[] {
    return this.#sites.map((site) => this.#stateAt(site, unknowns)[3]);
  }

  /** What acts on the beam at a station besides its point load, by freedom. */
  reactionAt(unknowns: Float64Array, station: number): number[] {
    const { held, spring, load } = this.#beam.stations[station];
    const sides = this.#sides[station].map(({ site, sign }) => ({ sign, ...this.#forcesAt(site, unknowns) }));
    return load.map((force, d) =>
      held[d] === undefined && spring[d] === 0
        ? 0
        : sides.reduce((all, { sign, conjugates }) => all - sign * conjugates[d][0], 0 - force),
    );
  }
}
