import type { Point } from '@greenbound/geometry';
import { accumulate, distance, dot, InputError, range, unitVector } from '@greenbound/numerics';
import { multiplyTransposed, SmallSystem } from '@greenbound/solvers';
import { AnalogBasis, type Operator } from './basis.ts';
import { apart, MOST_NODES, type Nodes, outside } from './nodes.ts';

/** An operator at a point. */
export type Term = readonly [Point, Operator];

/** Terms in one product, which bounds the memory. */
const BATCH = 1024;

/** The centres of a Galerkin solve: the nodes, and one layer outside the plate. */
export function centresOf(nodes: Nodes): Point[] {
  const own = [...nodes.inner, ...nodes.edge, ...nodes.corners];
  const centres = [...own, ...apart(outside(nodes, 1), own)].map(({ point }) => point);
  if (centres.length <= MOST_NODES) return centres;
  const advice = 'Raise "size", or leave out small holes and corners.';
  throw new InputError(`The plate needs ${centres.length} nodes, and may have ${MOST_NODES}. ${advice}`, ['size']);
}

/** The centres in order from coarse to fine, and how many there are up to the end of each tier. */
function tiersOf(centres: readonly Point[], extent: number): { ordered: Point[]; counts: number[] } {
  const [ordered, counts, rest]: [Point[], number[], Set<Point>] = [[], [], new Set(centres)];
  for (let gap = extent / 60; rest.size > 0; gap /= 3) {
    for (const point of rest) {
      if (ordered.some((other) => distance(other, point) < gap)) continue;
      ordered.push(point);
      rest.delete(point);
    }
    counts.push(ordered.length);
  }
  return { ordered, counts };
}

/**
 * The combinations of the analog basis that are 1 at one centre and 0 at the others of its own and coarser tiers.
 * Energies must be summed from these: the basis itself is so nearly dependent that its Gram matrix is lost in rounding.
 * Close centres need large weights, and the tiers keep their rounding out of the smooth part of a mode.
 */
export class CardinalBasis {
  readonly analog: AnalogBasis;
  readonly size: number;
  readonly #coarsest: number;
  /** By function of the analog basis: its weight in each cardinal one. */
  readonly #weights: Float64Array[];

  constructor(nodes: Nodes, extent: number) {
    const { ordered, counts } = tiersOf(centresOf(nodes), extent);
    const shape = Math.min(...nodes.edge.map(({ spacing }) => spacing));
    this.analog = new AnalogBasis(
      ordered,
      ordered.map(() => shape),
      extent,
    );
    [this.size, this.#coarsest] = [ordered.length, counts[0]];
    const rows = [...ordered.map((point) => this.analog.row(point, { w: 1 })), ...this.analog.sideConditions()];
    this.#weights = rows.map(() => new Float64Array(this.size));
    counts.forEach((count, tier) => {
      const used = range(rows.length).filter((k) => k < count || k >= this.size);
      const system = new SmallSystem(used.length);
      for (const [i, k] of used.entries()) system.rows[i].set(used.map((j) => rows[k][j]));
      for (let k = counts[tier - 1] ?? 0; k < count; k++) {
        const column = system.solve(unitVector(used.length, k));
        for (let i = 0; i < used.length; i++) this.#weights[used[i]][k] = column[i];
      }
      system.release();
    });
  }

  /** The weights on the cardinal functions of a polynomial of up to the third degree. */
  weightsOf(polynomial: (point: Point) => number): number[] {
    return this.analog.centres.map((point, k) => (k < this.#coarsest ? polynomial(point) : 0));
  }

  /** Each term on every cardinal function. */
  rows(terms: readonly Term[]): Float64Array[] {
    const rows: Float64Array[] = [];
    for (let first = 0; first < terms.length; first += BATCH) {
      const batch = terms.slice(first, first + BATCH).map(([point, operator]) => this.analog.row(point, operator));
      rows.push(...multiplyTransposed(transposed(batch), this.#weights));
    }
    return rows;
  }

  /** The weights on the analog basis of the function with these on the cardinal one. */
  expand(values: Float64Array): Float64Array {
    return Float64Array.from(this.#weights, (row) => dot(row, values));
  }

  /** Σ a aᵀ over the rows a of the terms. */
  async gram(terms: readonly Term[], report: (fraction: number) => Promise<void>): Promise<Float64Array[]> {
    const sum = range(this.size).map(() => new Float64Array(this.size));
    for (let first = 0; first < terms.length; first += 2 * BATCH) {
      const rows = this.rows(terms.slice(first, first + 2 * BATCH));
      for (const [i, row] of multiplyTransposed(rows, rows).entries()) accumulate(sum[i], row);
      await report(Math.min(1, (first + 2 * BATCH) / terms.length));
    }
    return sum;
  }
}

function transposed(rows: readonly Float64Array[]): Float64Array[] {
  const entries = new Float64Array(rows[0].length * rows.length);
  const columns = range(rows[0].length).map((j) => entries.subarray(j * rows.length, (j + 1) * rows.length));
  for (let first = 0; first < rows.length; first += 16) {
    const last = Math.min(rows.length, first + 16);
    for (let j = 0; j < columns.length; j++) for (let i = first; i < last; i++) columns[j][i] = rows[i][j];
  }
  return columns;
}
