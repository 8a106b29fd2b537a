import { Heap } from '@greenbound/numerics';
import { binary } from '../generated/vectors.ts';

/** Vectors of one length in a workspace, padded with zeros to `bytes`. Complex entries hold both parts in turn. */
export interface VectorList {
  address: number;
  /** Bytes from one vector to the next. */
  pitch: number;
  bytes: number;
  length: number;
  count: number;
}

/** A small matrix in a workspace, whose entry (i, j) is at `address` + i · `row` + j · `column`. */
export interface Coefficients {
  address: number;
  row: number;
  column: number;
}

/** The SIMD loops behind {@link Workspace}, whose methods describe them. */
interface VectorLoops {
  combine(...addresses: number[]): void;
  inner(...addresses: number[]): void;
  scale(y: number, bytes: number, re: number, im: number): void;
  /** Typed arrays fill and copy shared memory one number at a time. */
  clear(x: number, bytes: number): void;
  copy(to: number, from: number, bytes: number): void;
  squaredNorm(x: number, bytes: number): number;
  largest(x: number, bytes: number): number;
  pack(to: number, x: number, bytes: number, factor: number, width: number): void;
  unpack(x: number, from: number, bytes: number, factor: number, width: number): void;
}

/** The vectors `from` … `from + count − 1` of a list. */
export const someOf = ({ address, pitch, bytes, length }: VectorList, from: number, count: number): VectorList => ({
  address: address + from * pitch,
  pitch,
  bytes,
  length,
  count,
});

/** One thread's memory for the algebra of a block, real or complex, with a stack allocator. */
export class Workspace {
  readonly heap: Heap;
  /** The whole memory: the entry at an address is `doubles[address / 8]`. */
  readonly doubles: Float64Array;
  /** Doubles in a number. */
  readonly parts: number;
  readonly #loops: VectorLoops;
  /** The first free address. Setting an earlier value frees all that came since. */
  top = 64;

  constructor(bytes: number, complex: boolean) {
    this.heap = Heap.create(bytes);
    this.doubles = new Float64Array(this.heap.memory.buffer);
    this.parts = complex ? 2 : 1;
    this.#loops = this.heap.load<VectorLoops>(binary);
  }

  get freeBytes(): number {
    return this.doubles.byteLength - this.top;
  }

  /** Bytes that one vector takes: an odd number of half cache lines, so that the vectors spread over the cache. */
  pitchOf(length: number): number {
    return 32 * (Math.ceil((length * this.parts) / 4) | 1);
  }

  allocate(bytes: number): number {
    if (bytes > this.freeBytes) throw new RangeError('The workspace of a compressed matrix was sized too small.');
    this.top += bytes;
    return this.top - bytes;
  }

  allocateZeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.#loops.clear(address, bytes);
    return address;
  }

  /** New vectors, whose entries and padding are undefined until they are cleared. */
  reserve(count: number, length: number): VectorList {
    const pitch = this.pitchOf(length);
    return {
      address: this.allocate(count * pitch),
      pitch,
      bytes: 32 * Math.ceil((length * this.parts) / 4),
      length,
      count,
    };
  }

  clear(vectors: VectorList): VectorList {
    this.#loops.clear(vectors.address, vectors.count * vectors.pitch);
    return vectors;
  }

  zeros(count: number, length: number): VectorList {
    return this.clear(this.reserve(count, length));
  }

  /** Where entry `entry` of vector `index` is in {@link doubles}. */
  at({ address, pitch }: VectorList, index: number, entry = 0): number {
    return (address + index * pitch) / 8 + this.parts * entry;
  }

  /** Copies vector `index` of `from` over vector `place` of `to`. */
  copy(to: VectorList, place: number, from: VectorList, index: number): void {
    this.#loops.copy(to.address + place * to.pitch, from.address + index * from.pitch, from.bytes);
  }

  /** The matrix whose rows are the vectors, from their entry `first`. */
  asRows({ address, pitch }: VectorList, first = 0): Coefficients {
    return { address: address + 8 * this.parts * first, row: pitch, column: 8 * this.parts };
  }

  /** The matrix whose columns are the vectors, from their entry `first`. */
  asColumns({ address, pitch }: VectorList, first = 0): Coefficients {
    return { address: address + 8 * this.parts * first, row: 8 * this.parts, column: pitch };
  }

  /** yᵢ += sign · Σⱼ cᵢⱼ xⱼ, or the same with the conjugates of c. */
  combine(y: VectorList, c: Coefficients, x: VectorList, sign = 1, conjugate = false): VectorList {
    const im = this.parts === 1 ? 0 : conjugate ? -sign : sign;
    this.#loops.combine(
      y.address,
      y.pitch,
      y.count,
      c.address,
      c.row,
      c.column,
      x.address,
      x.pitch,
      x.count,
      y.bytes,
      sign,
      im,
    );
    return y;
  }

  /** New vectors whose entry (i, j) is Σ conj(aᵢ) bⱼ, or the same with no conjugate. */
  inner(a: VectorList, b: VectorList, conjugate = true): VectorList {
    const out = this.zeros(a.count, b.count);
    this.#loops.inner(
      out.address,
      out.pitch,
      a.address,
      a.pitch,
      a.count,
      b.address,
      b.pitch,
      b.count,
      a.bytes,
      this.parts - 1,
      +conjugate,
    );
    return out;
  }

  scale({ address, pitch, bytes }: VectorList, index: number, re: number, im = 0): void {
    this.#loops.scale(address + index * pitch, bytes, re, im);
  }

  /** Divides vector `index` by the number at `doubles[divisor]`. */
  divide(vectors: VectorList, index: number, divisor: number): void {
    const re = this.doubles[divisor];
    const im = this.parts > 1 ? this.doubles[divisor + 1] : 0;
    this.scale(vectors, index, re / (re * re + im * im), -im / (re * re + im * im));
  }

  squaredNorm({ address, pitch, bytes }: VectorList, index: number): number {
    return this.#loops.squaredNorm(address + index * pitch, bytes);
  }

  /** The place, in doubles from its start, of the real or imaginary part of a vector that is largest in size. */
  largest({ address, pitch, bytes }: VectorList, index: number): number {
    return this.#loops.largest(address + index * pitch, bytes);
  }

  /** Writes a vector times `factor` as numbers of `width` bytes, four at a time with room for twelve between. */
  pack(to: number, { address, pitch, bytes }: VectorList, index: number, factor: number, width: number): void {
    this.#loops.pack(to, address + index * pitch, bytes, factor, width);
  }

  /** The reverse of {@link pack}. */
  unpack({ address, pitch, bytes }: VectorList, index: number, from: number, factor: number, width: number): void {
    this.#loops.unpack(address + index * pitch, from, bytes, factor, width);
  }

  /** Solves Σⱼ tᵢⱼ yⱼ = xᵢ in place, for a lower triangle t whose diagonal is its own or all ones. */
  substitute(x: VectorList, t: Coefficients, unit: boolean): void {
    const entry = (i: number, j: number): Coefficients => ({
      address: t.address + i * t.row + j * t.column,
      row: t.row,
      column: t.column,
    });
    for (let first = 0; first < x.count; first += 3) {
      const count = Math.min(3, x.count - first);
      this.combine(someOf(x, first, count), entry(first, 0), someOf(x, 0, first), -1);
      for (let i = first; i < first + count; i++) {
        if (i > first) this.combine(someOf(x, i, 1), entry(i, first), someOf(x, first, i - first), -1);
        if (!unit) this.divide(x, i, entry(i, i).address / 8);
      }
    }
  }
}
