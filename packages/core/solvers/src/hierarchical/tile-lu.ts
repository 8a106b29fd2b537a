// Block low-rank LU (Amestoy et al. 2015): A ≈ (D + L)(I + U), in tiles of nearby unknowns. Tiles of L and U have low rank,
// and those of D are kept as their inverses. Each tile is formed densely from the earlier ones, then compressed once.
import { range } from '@greenbound/numerics';
import { type JobDefinition, type Team, usableMemory } from '@greenbound/parallel';
import type { Operator } from '../block-matrix.ts';
import { entryReader } from '../entries.ts';
import { patchesOf, type Site } from '../sites.ts';
import { leadingInverse } from './inverse.ts';
import { bandProduct, inputsOf, unitOf } from './product.ts';
import { blockReader } from './reader.ts';
import type { LowRank } from './recompress.ts';
import { compressDense } from './sketch.ts';
import { type CompressedMatrix, createCompressedMatrix, releaseCompressedMatrix, storedBytes } from './store.ts';
import { someOf, type VectorList, Workspace } from './workspace.ts';
import { BlockWriter } from './writer.ts';

interface Factorization {
  matrix: CompressedMatrix;
  tiles: Int32Array[];
  /** Tile (i, j) is band i · tiles + j. */
  factors: CompressedMatrix;
  /** The error that a tile may have, in the Frobenius norm. */
  tolerance: number;
  /** If ranks share the matrix: room for the entries of a batch of tiles, `pitch` doubles for each. */
  exchange: { entries: Float64Array; pitch: number } | undefined;
}

/** Tiles whose entries the ranks add up in one go. */
const BATCH = 8;

/** Subtracts left · right from a dense tile, through the smaller of their ranks, less the terms below `negligible`. */
function subtractProduct(work: Workspace, tile: VectorList, first: LowRank, second: LowRank, negligible: number): void {
  const core = work.inner(first.right, second.left, false);
  const { left, right } =
    first.left.count <= second.left.count
      ? { left: first.left, right: work.combine(work.zeros(core.count, tile.length), work.asRows(core), second.right) }
      : {
          left: work.combine(work.zeros(core.length, tile.count), work.asColumns(core), first.left),
          right: second.right,
        };
  let { count } = left;
  for (let dropped = 0; count > 0; count--) {
    dropped += Math.sqrt(work.squaredNorm(left, count - 1) * work.squaredNorm(right, count - 1));
    if (dropped > negligible) break;
  }
  work.combine(tile, work.asColumns(left), someOf(right, 0, count), -1);
}

export const tileJob: JobDefinition<Factorization, { pairs: number[][]; offer: boolean }> = {
  module: import.meta.url,
  name: 'tileJob',
  create({ matrix, tiles, factors, tolerance, exchange }) {
    const most = Math.max(...tiles.map(({ length }) => length));
    const work = new Workspace((matrix.complex ? 2 : 1) * 136 * (most + 64) ** 2 + 2 ** 20, matrix.complex);
    const [read, writer] = [entryReader(matrix, work), new BlockWriter(factors, work)];
    let held: { tile: number; inverse: VectorList; top: number } | undefined;
    return {
      handle(index, { pairs, offer }) {
        const [i, j] = pairs[index];
        const blocksOf = blockReader(factors);
        const blockAt = (row: number, column: number) => blocksOf(row * tiles.length + column).at(0);
        if (i < j && !offer && held?.tile !== i) {
          work.top = 64;
          held = { tile: i, inverse: blocksOf(i * tiles.length + i)[0].load(work).right, top: work.top };
        }
        work.top = held?.top ?? 64;
        const tile = work.zeros(tiles[i].length, tiles[j].length);
        const entries = work.doubles.subarray(tile.address / 8, work.top / 8);
        const sum = exchange?.entries.subarray(exchange.pitch * index).subarray(0, entries.length);
        if (sum && !offer) entries.set(sum);
        else read(tiles[i], tiles[j], tile);
        if (offer) return sum?.set(entries);

        const [step, band, { top }] = [Math.min(i, j), i * tiles.length + j, work];
        for (let k = 0; k < step; k++) {
          const [lower, upper] = [blockAt(i, k), blockAt(k, j)];
          if (lower && upper)
            subtractProduct(work, tile, lower.load(work), upper.load(work), tolerance / Math.sqrt(2 * step));
          work.top = top;
        }
        if (i === j) return writer.addDense(band, tiles[j], leadingInverse(work, tile, tile.count), tolerance / 100);
        const { left, right } = compressDense(work, tile, tolerance);
        writer.addLowRank(
          band,
          tiles[j],
          { left: i < j && held ? work.inner(left, held.inverse, false) : left, right },
          tolerance / 4,
        );
      },
      close: () => work.heap.release(),
    };
  },
};

/** Tiles in an order that keeps neighbours together. An unknown with no site joins the last tile that its equation involves. */
async function tilesOf(matrix: CompressedMatrix, sites: readonly Site[], team: Team): Promise<Int32Array[]> {
  const { size, complex, places, shared } = matrix;
  const tiles = patchesOf(sites, Math.max(300, 5 * Math.sqrt(size)), 0).map(({ unknowns }) => [...unknowns]);
  const loose = Int32Array.from(range(size).filter((unknown) => Number.isNaN(places[3 * unknown])));
  if (tiles.length === 0) return [loose];
  if (loose.length > 0) {
    const work = new Workspace(64 * (loose.length + 8) * (size + 8) + 2 ** 24, complex);
    const rows = work.zeros(loose.length, size);
    entryReader(matrix, work)(loose, Int32Array.from(range(size)), rows);
    if (shared) await team.ranks.sum(work.doubles.subarray(rows.address / 8, work.top / 8));
    const homes = range(loose.length).map((k) =>
      tiles.findLastIndex((tile) => tile.some((unknown) => work.doubles[work.at(rows, k, unknown)] !== 0)),
    );
    for (const [k, home] of homes.entries()) tiles.at(home)?.push(loose[k]);
    work.heap.release();
  }
  return tiles.map((tile) => Int32Array.from(tile));
}

/** b ↦ A⁻¹ b to within `tolerance` in each tile of A. Every rank holds all the factors. */
export async function openTileLu(
  matrix: CompressedMatrix,
  sites: readonly Site[],
  team: Team,
  tolerance: number,
): Promise<Operator> {
  const { size, complex, places } = matrix;
  const parts = complex ? 2 : 1;
  const tiles = await tilesOf(matrix, sites, team);
  const count = tiles.length;
  const factors = createCompressedMatrix(
    { size, complex, places, shared: false, rows: tiles.flatMap((tile) => tiles.map(() => tile)) },
    team.threads,
    Math.max(2 ** 20, Math.min(0.85 * usableMemory() - storedBytes(matrix), 32 * parts * (size + 64) ** 2)),
  );
  const pitch = Math.max(...tiles.map(({ length }) => length * (parts * length + 8)));
  const exchange = matrix.shared && team.ranks.size > 1 ? { entries: team.float64(BATCH * pitch), pitch } : undefined;
  const job = await team.open(tileJob, { matrix, tiles, factors, tolerance, exchange });
  try {
    for (let k = 0; k < count; k++) {
      const later = range(count - k).map((step) => k + step);
      for (const all of [later.map((i) => [i, k]), later.slice(1).map((j) => [k, j])]) {
        for (let first = 0, step = exchange ? BATCH : all.length; first < all.length; first += step) {
          const pairs = all.slice(first, first + step);
          if (exchange) {
            await job.run(pairs.length, { pairs, offer: true });
            await team.ranks.sum(exchange.entries.subarray(0, pairs.length * pitch));
          }
          await job.run(pairs.length, { pairs, offer: false });
          exchange?.entries.fill(0);
        }
      }
      await team.report('factorization', ((k + 1) / count) ** 2 * (3 - (2 * (k + 1)) / count));
    }
  } finally {
    job.close();
  }
  const [multiply, inputs, sums] = [bandProduct(factors, 0), inputsOf(factors), new Float64Array(pitch)];
  /** Replaces tile k of x by `own` times itself plus `sign` times the products with the tiles `from` … `to − 1` of its row. */
  const update = (k: number, from: number, to: number, own: number, sign: number): void => {
    sums.fill(0, 0, parts * tiles[k].length);
    for (let j = from; j < to; j++) multiply(k * count + j, sums, 0);
    for (const x of inputs) {
      for (let row = 0, at = 0; row < tiles[k].length; row++)
        for (let entry = parts * tiles[k][row], part = 0; part < parts; part++, entry++)
          x[entry] = own * x[entry] + sign * sums[at++];
    }
  };
  return {
    async apply(b) {
      const unit = unitOf(b);
      for (const x of inputs) x.set(b.map((value) => value / unit));
      for (let k = 0; k < count; k++) {
        update(k, 0, k, 1, -1);
        update(k, k, k + 1, 0, 1);
      }
      for (let k = count - 1; k >= 0; k--) update(k, k + 1, count, 1, -1);
      return inputs[0].map((value) => unit * value);
    },
    close: () => releaseCompressedMatrix(factors),
  };
}
