// The blocks of a compressed matrix, in shared memory.
//
// A block is a header of twelve 32-bit words (the next block's slab and address, its numbers of columns and of groups,
// whether it is dense, a spare, and the box of its columns), its column indices, and its groups. A group is four scales,
// the width in bytes of its numbers, and four right vectors and then four left ones, interleaved four numbers at a time.
// A dense block has a group for each four rows, and no left vectors.
import { formatNumber, Heap, range, SolveError } from '@greenbound/numerics';

/**
 * A square matrix as bands: each is a list of rows with a chain of blocks, dense or of low rank, which add up. A row may be
 * in many bands. Plain data, to send to workers.
 */
export interface CompressedMatrix {
  size: number;
  complex: boolean;
  /** True if the team's ranks hold its blocks between them, and not each all. */
  shared: boolean;
  /** By band. */
  rows: readonly Int32Array[];
  /** By unknown: x, y and z, or NaN if it has no place. */
  places: Float32Array;
  /** They grow as they fill. Each starts with room for the vector to multiply, and a work area for each thread. */
  slabs: WebAssembly.Memory[];
  workBytes: number;
  /** By slab: the first free address, in units of 16 bytes. */
  tops: Int32Array;
  /** By band: the slab and the address of its first block, or zeros. */
  heads: Int32Array;
}

const PAGE_BYTES = 65536;
/** Below 2 GiB, addresses stay positive 32-bit integers. */
const [SLAB_BYTES, MOST_PAGES] = [1.75 * 2 ** 30, 32767];
/** Pages that a slab grows by at least. */
const GROWTH = 512;
export const HEADER_BYTES = 48;

/** Released slabs, the largest first: the collector is slow to notice how large a shared memory is. */
let spares: WeakRef<WebAssembly.Memory>[] = [];

export const padded = (count: number): number => (count + 3) & ~3;

/** Doubles in a work vector. */
export const workLength = ({ size, complex, rows }: Pick<CompressedMatrix, 'size' | 'complex' | 'rows'>): number =>
  padded((complex ? 2 : 1) * (rows.reduce((most, { length }) => Math.max(most, length), size) + 4));

/** A matrix of zeros that `threads` threads may fill with up to `mostBytes`. */
export function createCompressedMatrix(
  shape: Pick<CompressedMatrix, 'size' | 'complex' | 'shared' | 'rows' | 'places'>,
  threads: number,
  mostBytes: number,
  slabBytes: number = SLAB_BYTES,
): CompressedMatrix {
  const workBytes = 40 * workLength(shape);
  const start = (threads + 1) * workBytes;
  const room = Math.min(slabBytes, MOST_PAGES * PAGE_BYTES - start);
  if (room < slabBytes / 8)
    throw new SolveError(
      `The work areas of ${threads} threads leave no room for so large a matrix. Use fewer threads, or several MPI ranks.`,
    );
  const count = Math.ceil(mostBytes / room);
  const [initial, end] = [start, start + mostBytes / count].map((bytes) => Math.ceil(bytes / PAGE_BYTES));
  const slabs = range(count).map(() => {
    // Any spare may be large, so a matrix that is sure to be small takes one only if it is small too.
    const index = spares.findIndex(
      (spare) => (spare.deref()?.buffer.byteLength ?? Infinity) <= (end + GROWTH) * PAGE_BYTES,
    );
    const memory = index < 0 ? undefined : spares.splice(index, 1)[0].deref();
    memory?.grow(Math.max(0, initial - memory.grow(0)));
    return memory ?? new WebAssembly.Memory({ initial, maximum: MOST_PAGES, shared: true });
  });
  const integers = (length: number): Int32Array =>
    new Int32Array(new (threads > 1 ? SharedArrayBuffer : ArrayBuffer)(4 * length));
  const tops = integers(slabs.length + 3).fill(start / 16);
  tops.set([0, 0, (end * PAGE_BYTES) / 16], slabs.length);
  return { ...shape, slabs, workBytes, tops, heads: integers(2 * shape.rows.length) };
}

/** Offers the matrix's memory for reuse. Nothing may touch the matrix afterwards. */
export function releaseCompressedMatrix({ slabs, tops }: CompressedMatrix): void {
  spares = [...slabs.slice(0, tops[slabs.length] + 1), ...spares.flatMap((spare) => spare.deref() ?? [])]
    .sort((a, b) => b.grow(0) - a.grow(0))
    .map((memory) => new WeakRef(memory));
}

/** The bytes that the blocks take. */
export const storedBytes = ({ slabs, tops }: CompressedMatrix): number => 16 * (tops[slabs.length + 1] >>> 0);

/** Room for `bytes`, as a slab and an address. After the slabs' tops come the current slab, the total and a slab's end. */
export function claim(matrix: CompressedMatrix, bytes: number): [slab: number, address: number] {
  const { slabs, tops } = matrix;
  for (let slab = Atomics.load(tops, slabs.length); slab < slabs.length; slab++) {
    const address = 16 * Atomics.add(tops, slab, bytes / 16);
    const pages = (16 * tops[slabs.length + 2]) / PAGE_BYTES;
    // The product reads a few bytes past a block.
    const needed = Math.ceil((address + bytes + 16) / PAGE_BYTES);
    if (needed > pages) continue;
    for (let earlier = 0; earlier < slab; earlier++) Atomics.compareExchange(tops, slabs.length, earlier, slab);
    Atomics.add(tops, slabs.length + 1, bytes / 16);
    for (let has = slabs[slab].buffer.byteLength / PAGE_BYTES; has < needed; ) {
      has = slabs[slab].grow(0);
      try {
        if (has < needed) slabs[slab].grow(Math.min(pages, needed + GROWTH) - has);
      } catch (error) {
        if (slabs[slab].grow(0) === has) throw error; // else another thread has just grown it
      }
    }
    return [slab, address];
  }
  throw new SolveError(
    `The compressed matrix outgrew the memory, at ${formatNumber(storedBytes(matrix) / 2 ** 30, 3)} GiB. Use a larger solver.tolerance, a coarser mesh, symmetry, or more machines through MPI.`,
  );
}

/** This thread's view of the slabs, at the size that they have now. */
export const slabHeaps = ({ slabs }: CompressedMatrix): Heap[] =>
  slabs.map((memory) => {
    memory.grow(0);
    return new Heap(memory);
  });
