import { range } from '@greenbound/numerics';
import type { JobDefinition, Team } from '@greenbound/parallel';
import type { Operator } from './block-matrix.ts';
import { WORK_BYTES } from './dense-loops.ts';
import { entryReader, type SystemMatrix } from './entries.ts';
import { leadingInverse } from './hierarchical/inverse.ts';
import { openCompressedProduct } from './hierarchical/product.ts';
import { type CompressedMatrix, createCompressedMatrix, releaseCompressedMatrix } from './hierarchical/store.ts';
import { Workspace } from './hierarchical/workspace.ts';
import { BlockWriter } from './hierarchical/writer.ts';
import { type Patch, patchesOf, placesOf, type Site } from './sites.ts';

/** Larger patches save iterations, but no time. */
const OWN_UNKNOWNS = 110;
const OVERLAP_UNKNOWNS = 100;
/** Patches whose entries the ranks add up in one go. */
const BATCH = 32;

interface Inversion {
  matrix: SystemMatrix;
  patches: Patch[];
  /** A band for each patch. */
  inverse: CompressedMatrix;
  /** The relative error that the stored inverse may have. */
  rounding: number;
  /** If ranks share the matrix: room for the entries of a batch, `pitch` doubles for each patch. */
  exchange: { entries: Float64Array; pitch: number } | undefined;
}

export const inversionJob: JobDefinition<Inversion, { patches: number[]; offer: boolean }> = {
  module: import.meta.url,
  name: 'inversionJob',
  create({ matrix, patches, inverse, rounding, exchange }) {
    const most = patches.reduce((largest, { unknowns }) => Math.max(largest, unknowns.length), 0);
    const work = new Workspace(160 * (most + 128) ** 2 + WORK_BYTES, matrix.complex);
    const [read, writer] = [entryReader(matrix, work), new BlockWriter(inverse, work)];
    return {
      handle(index, { patches: chosen, offer }) {
        const { unknowns, own } = patches[chosen[index]];
        work.top = 64;
        const square = work.zeros(unknowns.length, unknowns.length);
        const entries = work.doubles.subarray(square.address / 8, work.top / 8);
        const sum = exchange?.entries.subarray(exchange.pitch * (chosen[index] % BATCH)).subarray(0, entries.length);
        if (sum && !offer) entries.set(sum);
        else read(unknowns, unknowns, square);
        if (offer) sum?.set(entries);
        else writer.addDense(chosen[index], unknowns, leadingInverse(work, square, own), rounding);
      },
      close: () => work.heap.release(),
    };
  },
};

/**
 * The restricted additive Schwarz preconditioner (Cai and Sarkis 1999): exact solves on overlapping patches of nearby
 * sites. Unknowns of no site pass through unchanged.
 */
export async function openSchwarz(
  matrix: SystemMatrix,
  sites: readonly Site[],
  team: Team,
  rounding: number,
): Promise<Operator> {
  const { size, complex } = matrix;
  const parts = complex ? 2 : 1;
  const shared = !('blocks' in matrix) && matrix.shared && team.ranks.size > 1;
  const patches = patchesOf(sites, OWN_UNKNOWNS, OVERLAP_UNKNOWNS);
  const places = placesOf(sites, size);
  const doublesOf = ({ unknowns: { length } }: Patch): number => length * (parts * length + 8);
  const inverse = createCompressedMatrix(
    { size, complex, shared, places, rows: patches.map(({ unknowns, own }) => unknowns.slice(0, own)) },
    team.threads,
    patches.reduce((sum, patch) => sum + 16 * doublesOf(patch) + 512, 1),
  );
  const pitch = patches.reduce((most, patch) => Math.max(most, doublesOf(patch)), 0);
  const exchange = shared ? { entries: team.float64(BATCH * pitch), pitch } : undefined;
  const job = await team.open(inversionJob, { matrix, patches, inverse, rounding, exchange });
  try {
    for (let first = 0, step = shared ? BATCH : patches.length; first < patches.length; first += step) {
      let chosen = range(Math.min(step, patches.length - first)).map((k) => first + k);
      const phase = {
        phase: 'preconditioner',
        from: first / patches.length,
        to: (first + chosen.length) / patches.length,
      };
      if (exchange) {
        await job.run(chosen.length, { patches: chosen, offer: true });
        await team.ranks.sum(exchange.entries);
        chosen = chosen.filter((patch) => patch % team.ranks.size === team.ranks.rank);
      }
      await job.run(chosen.length, { patches: chosen, offer: false }, phase);
      exchange?.entries.fill(0);
    }
  } finally {
    job.close();
  }
  const product = await openCompressedProduct(inverse, team);
  const loose = range(size).filter((unknown) => Number.isNaN(places[3 * unknown]));
  return {
    async apply(x) {
      const y = await product.apply(x);
      for (const unknown of loose) y.set(x.subarray(parts * unknown, parts * (unknown + 1)), parts * unknown);
      return y;
    },
    close() {
      product.close();
      releaseCompressedMatrix(inverse);
    },
  };
}
