import type { Point } from '@greenbound/geometry';
import { accumulate, dot, InputError, range, unitVector } from '@greenbound/numerics';
import { SmallSystem, transposedProduct } from '@greenbound/solvers';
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

/**
 * The combinations of the analog basis that are 1 at one centre and 0 at the others. Energies must be summed from these:
 * the basis itself is so nearly dependent that its own Gram matrix is lost in rounding.
 */
export class CardinalBasis {
  readonly analog: AnalogBasis;
  readonly size: number;
  /** By function of the analog basis: its weight in each cardinal one. */
  readonly #weights: Float64Array[];

  constructor(nodes: Nodes, extent: number) {
    const centres = centresOf(nodes);
    const shape = Math.min(...nodes.edge.map(({ spacing }) => spacing));
    this.analog = new AnalogBasis(centres, centres.map(() => shape), extent);
    this.size = centres.length;
    const system = new SmallSystem(this.analog.size);
    const rows = [...centres.map((point) => this.analog.row(point, { w: 1 })), ...this.analog.sideConditions()];
    for (const [i, row] of rows.entries()) system.rows[i].set(row);
    this.#weights = transposed(range(this.size).map((k) => system.solve(unitVector(rows.length, k))));
    system.release();
  }

  /** Each term on every cardinal function. */
  rows(terms: readonly Term[]): Float64Array[] {
    const rows: Float64Array[] = [];
    for (let first = 0; first < terms.length; first += BATCH) {
      const batch = terms.slice(first, first + BATCH).map(([point, operator]) => this.analog.row(point, operator));
      rows.push(...transposedProduct(transposed(batch), this.#weights));
    }
    return rows;
  }

  /** The weights on the analog basis of the function with these values at the centres. */
  expand(values: Float64Array): Float64Array {
    return Float64Array.from(this.#weights, (row) => dot(row, values));
  }

  /** Σ a aᵀ over the rows a of the terms. */
  async gram(terms: readonly Term[], report: (fraction: number) => Promise<void>): Promise<Float64Array[]> {
    const sum = range(this.size).map(() => new Float64Array(this.size));
    for (let first = 0; first < terms.length; first += 2 * BATCH) {
      const rows = this.rows(terms.slice(first, first + 2 * BATCH));
      for (const [i, row] of transposedProduct(rows, rows).entries()) accumulate(sum[i], row);
      await report(Math.min(1, (first + 2 * BATCH) / terms.length));
    }
    return sum;
  }
}

function transposed(rows: readonly Float64Array[]): Float64Array[] {
  const columns = range(rows[0].length).map(() => new Float64Array(rows.length));
  for (let first = 0; first < rows.length; first += 16) {
    const last = Math.min(rows.length, first + 16);
    for (let j = 0; j < columns.length; j++) for (let i = first; i < last; i++) columns[j][i] = rows[i][j];
  }
  return columns;
}
