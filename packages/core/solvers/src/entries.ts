import { groupBy, range } from '@greenbound/numerics';
import { type BlockMatrix, rowIndex, rowsOf } from './block-matrix.ts';
import { blockReader } from './hierarchical/reader.ts';
import type { CompressedMatrix } from './hierarchical/store.ts';
import type { VectorList, Workspace } from './hierarchical/workspace.ts';

/** A matrix in either form. */
export type SystemMatrix = BlockMatrix | CompressedMatrix;

/** Adds what this rank holds of some rows and columns to `out`, which has a vector for each row. */
export type EntryReader = (rows: Int32Array, columns: Int32Array, out: VectorList) => void;

function denseEntries(matrix: BlockMatrix, work: Workspace): EntryReader {
  const [rowAt, index, { parts, doubles }] = [rowsOf(matrix), rowIndex(matrix), work];
  const local = new Int32Array(matrix.size);
  return (rows, columns, out) => {
    for (const [stored, picks] of groupBy(range(rows.length), (i) => matrix.blocks[index.block[rows[i]]].columns)) {
      local.fill(-1);
      for (let k = 0; k < stored.length; k++) local[stored[k]] = k;
      for (const i of picks) {
        const row = rowAt(index.block[rows[i]], index.row[rows[i]]);
        for (let j = 0, to = work.at(out, i); j < columns.length; j++, to += parts) {
          const from = local[columns[j]];
          for (let part = 0; from >= 0 && part < parts; part++) doubles[to + part] += row[parts * from + part];
        }
      }
    }
  };
}

/** For each row: the bands with blocks that it is in, and its places there, from `starts[row]` on. */
function bandIndex({ size, rows, heads }: CompressedMatrix): Record<'starts' | 'bands' | 'places', Int32Array> {
  const filled = [...rows.keys()].filter((band) => heads[2 * band + 1] > 0);
  const starts = new Int32Array(size + 1);
  for (const band of filled) for (let k = 0; k < rows[band].length; k++) starts[rows[band][k] + 1]++;
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const [next, bands, places] = [starts.slice(), new Int32Array(starts[size]), new Int32Array(starts[size])];
  for (const band of filled) {
    for (let k = 0; k < rows[band].length; k++) {
      const at = next[rows[band][k]]++;
      bands[at] = band;
      places[at] = k;
    }
  }
  return { starts, bands, places };
}

function compressedEntries(matrix: CompressedMatrix, work: Workspace): EntryReader {
  const [blocksOf, index, { parts, doubles }] = [blockReader(matrix), bandIndex(matrix), work];
  const local = new Int32Array(matrix.size).fill(-1);
  return (rows, columns, out) => {
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    columns.forEach((column, j) => {
      local[column] = j;
      for (let k = 0; k < 3; k++) {
        box[k] = Math.min(box[k], matrix.places[3 * column + k]); // NaN, for an unknown with no place, meets every box
        box[k + 3] = Math.max(box[k + 3], matrix.places[3 * column + k]);
      }
    });
    const meets = (other: Float32Array): boolean =>
      !(
        other[0] > box[3] ||
        other[1] > box[4] ||
        other[2] > box[5] ||
        other[3] < box[0] ||
        other[4] < box[1] ||
        other[5] < box[2]
      );
    const picksByBand = new Map<number, [places: number[], targets: number[]]>();
    rows.forEach((row, i) => {
      for (let at = index.starts[row]; at < index.starts[row + 1]; at++) {
        const picks = picksByBand.get(index.bands[at]) ?? [[], []];
        picksByBand.set(index.bands[at], picks);
        picks[0].push(index.places[at]);
        picks[1].push(i);
      }
    });
    for (const [band, [places, targets]] of picksByBand) {
      for (const block of blocksOf(band, meets)) {
        const picks: number[] = [];
        for (let c = 0; c < block.columns.length; c++) if (local[block.columns[c]] >= 0) picks.push(c);
        if (picks.length === 0) continue;
        const { top } = work;
        const entries = work.zeros(places.length, picks.length);
        if (block.dense)
          for (let i = 0; i < places.length; i++) block.read(places[i], false, picks, doubles, work.at(entries, i));
        else {
          const [left, right] = [work.zeros(block.vectors, places.length), work.zeros(block.vectors, picks.length)];
          for (let v = 0; v < block.vectors; v++) {
            block.read(v, true, places, doubles, work.at(left, v));
            block.read(v, false, picks, doubles, work.at(right, v));
          }
          work.combine(entries, work.asColumns(left), right);
        }
        for (let c = 0; c < picks.length; c++) picks[c] = parts * local[block.columns[picks[c]]];
        for (let i = 0; i < targets.length; i++) {
          for (let c = 0, from = work.at(entries, i), to = work.at(out, targets[i]); c < picks.length; c++)
            for (let part = 0; part < parts; part++) doubles[to + picks[c] + part] += doubles[from++];
        }
        work.top = top;
      }
    }
    for (const column of columns) local[column] = -1;
  };
}

export const entryReader = (matrix: SystemMatrix, work: Workspace): EntryReader =>
  'blocks' in matrix ? denseEntries(matrix, work) : compressedEntries(matrix, work);
