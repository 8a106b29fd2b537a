import type { LowRank } from './recompress.ts';
import { type CompressedMatrix, HEADER_BYTES, padded, slabHeaps } from './store.ts';
import type { Workspace } from './workspace.ts';

/** A stored block. */
export interface Block {
  columns: Int32Array;
  /** Of its columns' places. */
  box: Float32Array;
  dense: boolean;
  /** Its rows if it is dense, else its terms; rounded up to fours. */
  vectors: number;
  /** Writes the entries `picks` of a right vector, times its scale, or of a left one, from `to[at]` on. */
  read(vector: number, left: boolean, picks: ArrayLike<number>, to: Float64Array, at: number): void;
  /** All its vectors, in a workspace. A dense block's rows are `right`. */
  load(work: Workspace): LowRank;
}

/** Reads the blocks of a band whose boxes are `wanted`. */
export function blockReader(
  matrix: CompressedMatrix,
): (band: number, wanted?: (box: Float32Array) => boolean) => Block[] {
  const parts = matrix.complex ? 2 : 1;
  const views = slabHeaps(matrix).map(({ memory: { buffer } }) => ({
    words: new Int32Array(buffer),
    floats: new Float32Array(buffer),
    doubles: new Float64Array(buffer),
    shorts: new Int16Array(buffer),
    bytes: new Int8Array(buffer),
  }));
  const blockAt = (band: number, slab: number, address: number, box: Float32Array): Block => {
    const { words, floats, doubles, shorts, bytes } = views[slab];
    const [count, groupCount, dense] = words.subarray(address / 4 + 2, address / 4 + 5);
    const [width, height] = [padded(parts * count), dense ? 0 : padded(parts * matrix.rows[band].length)];
    const groups = [address + HEADER_BYTES + 4 * padded(count)];
    for (let g = 1; g <= groupCount; g++)
      groups.push(groups[g - 1] + 48 + 4 * words[groups[g - 1] / 4 + 8] * (width + height));
    return {
      columns: words.subarray((address + HEADER_BYTES) / 4, (address + HEADER_BYTES) / 4 + count),
      box,
      dense: dense > 0,
      vectors: 4 * groupCount,
      load(work) {
        const rows = matrix.rows[band].length;
        const factors = {
          left: work.reserve(dense ? 0 : 4 * groupCount, rows),
          right: work.reserve(4 * groupCount, count),
        };
        for (let g = 0; g < groupCount; g++) {
          const [size, copy] = [words[groups[g] / 4 + 8], work.allocate(groups[g + 1] - groups[g] + 32)];
          work.doubles.set(doubles.subarray(groups[g] / 8, groups[g + 1] / 8), copy / 8);
          for (let v = 0; v < 4; v++) {
            work.unpack(factors.right, 4 * g + v, copy + 48 + 4 * size * v, work.doubles[copy / 8 + v], size);
            if (!dense) work.unpack(factors.left, 4 * g + v, copy + 48 + 4 * size * (v + width), 1, size);
          }
          work.top = copy;
        }
        if (dense) factors.right.count = rows;
        return factors;
      },
      read(vector, left, picks, to, at) {
        const group = groups[vector >> 2];
        const size = words[group / 4 + 8];
        const numbers = size === 1 ? bytes : size === 2 ? shorts : size === 4 ? floats : doubles;
        const first = (group + 48) / size + (left ? 4 * width : 0) + 4 * (vector & 3);
        const scale = left ? 1 : doubles[group / 8 + (vector & 3)];
        for (let p = 0; p < picks.length; p++) {
          const k = parts * picks[p];
          for (let part = 0; part < parts; part++) to[at++] = scale * numbers[first + 4 * (k & ~3) + (k & 3) + part];
        }
      },
    };
  };
  return (band, wanted) => {
    const blocks: Block[] = [];
    for (let slab = matrix.heads[2 * band], address = matrix.heads[2 * band + 1]; address > 0; ) {
      const { words, floats } = views[slab];
      const box = floats.subarray(address / 4 + 6, address / 4 + 12);
      if (!wanted || wanted(box)) blocks.push(blockAt(band, slab, address, box));
      [slab, address] = [words[address / 4], words[address / 4 + 1]];
    }
    return blocks;
  };
}
