import { maxAbs, range } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import {
  type BlockMatrix,
  BlockWriter,
  type CompressedMatrix,
  createBlockMatrix,
  releaseBlockMatrix,
  rowsOf,
  Workspace,
} from '@greenbound/solvers';
import { assemble, type LinearSystem } from '../assemble.ts';
import { columnMap, unknownsOf } from '../columns.ts';
import { assembleCompressed, type DomainBlocks } from '../compression/system.ts';
import { domainIntegrals } from '../domain-integrals.ts';
import type { Plan } from '../plan.ts';
import type { SolveOptions } from '../problem.ts';
import { combine } from '../projection.ts';
import type { Copy } from './congruence.ts';
import { type Family, subregionJob, type Target } from './rows.ts';

const COLLOCATIONS_IN_ITEM = 8;

/** Writes the rows of the dense subregions, and moves their known values to the right. */
export type Filler = (matrix: BlockMatrix, rightSides: Float64Array[]) => Promise<void>;

type Place = Pick<Target, 'block' | 'row'>;

/** By row of the system: where a matrix that may hold only some rows has it. */
const placesOf = ({ blocks }: BlockMatrix): Map<number, Place> =>
  new Map(blocks.flatMap(({ rows }, block) => Array.from(rows, (global, row) => [global, { block, row }] as const)));

/** R H Rᵀ acts on a copy's vectors as H does on the same vectors turned back, so only those are turned. */
function familyOf(
  plan: Plan,
  copies: readonly Copy[],
  places: Map<number, Place>,
  options: SolveOptions,
  threads: number,
): Family {
  const { boundary, layers, maps, loads } = plan;
  const [{ domain, collocations }] = copies;
  const members = copies.map((copy) => {
    const back = (vector: number[]): number[] =>
      boundary.vectorComponents === 0 ? vector : [...combine(vector.slice(0, 3), copy.rotation), ...vector.slice(3)];
    const densities = copy.slots.map((slot) => {
      const { terms, known } = layers[copy.domain].densities[slot];
      return { terms: terms.map(({ unknown, vector }) => ({ unknown, vector: back(vector) })), known: known.map(back) };
    });
    return {
      map: columnMap({ ...layers[domain], densities }, unknownsOf(layers[copy.domain]), loads.length, 1),
      targets: copy.collocations.map(({ firstRow, directions }) => ({
        ...(places.get(firstRow) as Place),
        firstRow,
        directions: directions.map(back),
      })),
    };
  });
  return {
    original: domainIntegrals(boundary, domain, layers[domain], maps[domain], options, threads),
    unbounded: !boundary.domains[domain].outer,
    sources: collocations.map(({ sources }) => sources),
    members,
  };
}

/** Fills the rows of some families of subregions. */
export async function fillSubregions(
  plan: Plan,
  copies: readonly Copy[][],
  matrix: BlockMatrix,
  rightSides: Float64Array[],
  team: Team,
  options: SolveOptions,
): Promise<void> {
  const places = placesOf(matrix);
  const families = copies.map((family) => familyOf(plan, family, places, options, team.threads));
  const items = families.flatMap(({ sources }, family) =>
    range(Math.ceil(sources.length / COLLOCATIONS_IN_ITEM)).map((k) => ({
      family,
      collocations: range(sources.length).slice(k * COLLOCATIONS_IN_ITEM, (k + 1) * COLLOCATIONS_IN_ITEM),
    })),
  );
  await team.runOnce(subregionJob, { matrix, rightSides, families, items }, items.length, 'subregions');
}

/** The system as dense rows, each with the columns of its own subregion alone. */
export async function assembleSubregions(
  plan: Plan,
  fill: Filler,
  team: Team,
  options: SolveOptions,
): Promise<LinearSystem> {
  // Given no collocations, the engine only lays out the blocks and adds the side conditions.
  const batches = plan.batches.map((batch) => ({ ...batch, collocations: [] }));
  const system = await assemble({ ...plan, batches }, team, options);
  await fill(system.matrix, system.rightSides);
  return system;
}

/** Copies dense rows to the bands of a compressed matrix: to the leaves of the `small` domains' clusters. */
function store(
  dense: BlockMatrix,
  blocks: readonly DomainBlocks[],
  small: ReadonlySet<number>,
  to: CompressedMatrix,
  tolerance: number,
): void {
  const [rowAt, waiting] = [rowsOf(dense), placesOf(dense)];
  const bands = blocks.flatMap(({ layout }, domain) =>
    layout.siteTree.clusters.map(({ halves }) => small.has(domain) && !halves),
  );
  const [height, width] = [to.rows.filter((_, band) => bands[band]), dense.blocks.map(({ columns }) => columns)].map(
    (lists) => maxAbs(lists.map(({ length }) => length)),
  );
  const work = new Workspace(32 * (height + 16) * (width + 16), false);
  const writer = new BlockWriter(to, work);
  const { top } = work;
  for (const [band, rows] of to.rows.entries()) {
    // A row with several sources is in the bands several times, and must count once.
    const first = bands[band] && rows.find((row) => waiting.has(row));
    if (typeof first !== 'number') continue;
    const { columns } = dense.blocks[(waiting.get(first) as Place).block];
    work.top = top;
    const entries = work.zeros(rows.length, columns.length);
    rows.forEach((row, k) => {
      const place = waiting.get(row);
      if (place) work.doubles.set(rowAt(place.block, place.row), work.at(entries, k));
      waiting.delete(row);
    });
    writer.addDense(band, columns, entries, tolerance);
  }
  work.heap.release();
}

/** The system with the `small` subregions as dense rows, and all others compressed. */
export const assembleMixed =
  (small: ReadonlySet<number>, fill: Filler): typeof assembleCompressed =>
  async (plan, blocks, tolerance, team, options) => {
    const large = blocks.map((each, domain) =>
      small.has(domain) ? { ...each, sites: [], bytes: each.bytes.map(() => 0) } : each,
    );
    const system = await assembleCompressed(plan, large, tolerance, team, options);
    if (small.size === 0) return system;
    const columns = plan.layers.map(unknownsOf);
    const batches = plan.batches.filter(({ domain }) => small.has(domain));
    const dense = createBlockMatrix(
      batches.map(({ domain, rows }) => ({ rows, columns: columns[domain] })),
      false,
      team,
    );
    await fill(dense, system.rightSides);
    if (team.ranks.rank === 0) store(dense, blocks, small, system.matrix, tolerance);
    releaseBlockMatrix(dense);
    return system;
  };
