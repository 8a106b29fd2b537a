// Integrates the rows of one subregion, and writes them to it and to each of its copies.
import type { FundamentalSolution } from '@greenbound/fundamental-solutions';
import { shapeValues } from '@greenbound/geometry';
import { distance } from '@greenbound/numerics';
import type { JobDefinition } from '@greenbound/parallel';
import { Integrator } from '@greenbound/regularization';
import { type BlockMatrix, rowsOf } from '@greenbound/solvers';
import type { Source } from '../collocation.ts';
import type { ColumnMap } from '../columns.ts';
import { type DomainIntegrals, solutionOf } from '../domain-integrals.ts';
import { NEAR, NearElements } from './near-elements.ts';

/** The rows of one collocation in one subregion. */
export interface Target {
  block: number;
  /** In the block, and in the system. */
  row: number;
  firstRow: number;
  /** In the axes of the original. */
  directions: number[][];
}

/** Congruent subregions. */
export interface Family {
  original: DomainIntegrals;
  unbounded: boolean;
  /** By collocation of the original. */
  sources: Source[][];
  /** Each with the map from the original's slots to its own columns, and its rows by collocation. */
  members: { map: ColumnMap; targets: Target[] }[];
}

/** The H and G of one subregion, a collocation at a time. */
class SubregionRows {
  readonly #family: Family;
  readonly #far: Integrator;
  readonly #near: NearElements | undefined;
  readonly #components: number;
  readonly #every: Int32Array;
  /** H and G of the last collocation, slot by slot. */
  readonly #blocks: Float64Array;
  readonly #sums: Float64Array;

  constructor(family: Family, solution: FundamentalSolution) {
    const { elements, quadrature, simd } = family.original;
    const { closedForm, evaluate } = solution.field;
    this.#family = family;
    this.#components = solution.components;
    this.#far = new Integrator(elements, solution, solution.field, { quadrature, simd });
    this.#near = closedForm?.kind === 'kelvin' ? new NearElements(evaluate, closedForm.poissonRatio) : undefined;
    this.#every = Int32Array.from(elements.keys());
    this.#blocks = new Float64Array(this.#far.slots.length);
    const widest = family.members.reduce((most, { map }) => Math.max(most, map.loadCases + map.unknowns.length), 0);
    this.#sums = new Float64Array(this.#components * widest);
  }

  #integrateFrom({ point, hosts }: Source): void {
    const { elements, fieldSlots } = this.#family.original;
    const { slots, stride } = this.#far;
    const near = new Set(hosts.map(({ element }) => element));
    if (this.#near) {
      for (let e = 0; e < elements.length; e++)
        if (distance(elements[e].panel.centre, point) < NEAR * elements[e].panel.radius) near.add(e);
      this.#far.select(this.#every.filter((e) => !near.has(e)));
    }
    this.#far.integrate(point, hosts);
    for (const e of near) this.#near?.add(elements[e], point, hosts.find(({ element }) => element === e)?.at, slots);
    // The diagonal block of H is whatever makes a rigid translation free of traction.
    const [{ basis, doubleSlots }, count] = [elements[hosts[0].element], this.#components];
    const shapes = shapeValues(basis, hosts[0].at);
    for (let k = 0; k < count * count; k++) {
      let total = this.#family.unbounded && k % (count + 1) === 0 ? -1 : 0;
      for (let slot = 0; slot < fieldSlots; slot++) total += slots[stride * slot + k];
      for (let a = 0; a < shapes.length; a++) slots[stride * doubleSlots[a] + k] -= shapes[a] * total;
    }
  }

  integrate(collocation: number): void {
    const sources = this.#family.sources[collocation];
    const [blocks, { slots }] = [this.#blocks.fill(0), this.#far];
    for (const source of sources) {
      this.#integrateFrom(source);
      for (let k = 0; k < blocks.length; k++) blocks[k] += slots[k] / sources.length;
    }
  }

  /** For each load case and then each unknown of a member: what it adds to the equation of each component. */
  gather({ starts, columns, components, factors, loadCases }: ColumnMap): Float64Array {
    const [sums, blocks, count, { stride }] = [this.#sums.fill(0), this.#blocks, this.#components, this.#far];
    for (let slot = 0; slot + 1 < starts.length; slot++) {
      for (let at = starts[slot]; at < starts[slot + 1]; at++) {
        const to = count * (columns[at] < 0 ? ~columns[at] : loadCases + columns[at]);
        const from = stride * slot + count * components[at];
        for (let i = 0; i < count; i++) sums[to + i] += factors[at] * blocks[from + i];
      }
    }
    return sums;
  }

  release(): void {
    this.#far.heap.release();
  }
}

interface Work {
  matrix: BlockMatrix;
  rightSides: Float64Array[];
  families: Family[];
  items: { family: number; collocations: number[] }[];
}

/** out[c] = Σᵢ directionᵢ · sums[first + count · c + i]. */
function along(out: Float64Array, sums: Float64Array, first: number, direction: readonly number[]): void {
  const count = direction.length;
  for (let c = 0, at = first; c < out.length; c++) {
    let value = 0;
    for (let i = 0; i < count; i++) value += direction[i] * sums[at++];
    out[c] = value;
  }
}

export const subregionJob: JobDefinition<Work, void> = {
  module: import.meta.url,
  name: 'subregionJob',
  async create({ matrix, rightSides, families, items }) {
    const solutions = await Promise.all(families.map(({ original }) => solutionOf(original)));
    const [rowAt, known] = [rowsOf(matrix), new Float64Array(rightSides.length)];
    let open: { family: number; rows: SubregionRows } | undefined;
    return {
      handle(item) {
        const { family, collocations } = items[item];
        if (open?.family !== family) {
          open?.rows.release();
          open = { family, rows: new SubregionRows(families[family], solutions[family]) };
        }
        for (const collocation of collocations) {
          open.rows.integrate(collocation);
          for (const { map, targets } of families[family].members) {
            const sums = open.rows.gather(map);
            const { block, row, firstRow, directions } = targets[collocation];
            directions.forEach((direction, k) => {
              along(
                rowAt(block, row + k).subarray(0, map.unknowns.length),
                sums,
                direction.length * known.length,
                direction,
              );
              along(known, sums, 0, direction);
              for (const [c, b] of rightSides.entries()) b[firstRow + k] -= known[c];
            });
          }
        }
      },
      close: () => open?.rows.release(),
    };
  },
};
