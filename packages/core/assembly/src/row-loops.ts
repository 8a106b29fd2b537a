import type { Heap } from '@greenbound/numerics';
import { binary } from './generated/rows.ts';

/** The inner loops that turn integrals into rows. Arrays are byte addresses in one heap. */
export interface RowLoops {
  /** Adds the slots whose numbers are in `list`, `stride` bytes each, to `sum`, and clears them. */
  takeSlots(slots: number, stride: number, list: number, count: number, sum: number): void;
  /** For each {@link EntryList} entry, adds the double at its address + `offset`, times both factors, and i if `turned`. */
  scatter(entries: number, count: number, offset: number, factor: number, out: number, turned: boolean): void;
  /** The same for three doubles in a row, each with its own factor, into three arrays `pitch` bytes apart. */
  scatterThree(
    entries: number,
    count: number,
    first: number,
    second: number,
    third: number,
    out: number,
    pitch: number,
  ): void;
  /** Writes zeros: a typed array fills shared memory one number at a time. */
  clear(x: number, bytes: number): void;
}

export const simdRowLoops = (heap: Heap): RowLoops => heap.load<RowLoops>(binary);

/** The plain twin of {@link simdRowLoops}, which checks it and against which it is timed. */
export function scalarRowLoops(heap: Heap): RowLoops {
  const doubles = new Float64Array(heap.memory.buffer);
  const words = new Uint32Array(heap.memory.buffer);
  return {
    takeSlots(slots, stride, list, count, sum) {
      for (let k = 0; k < count; k++) {
        for (let at = 0, from = (slots + stride * words[(list >>> 2) + k]) >>> 3; at < stride >>> 3; at++, from++) {
          doubles[(sum >>> 3) + at] += doubles[from];
          doubles[from] = 0;
        }
      }
    },
    scatterThree(entries, count, first, second, third, out, pitch) {
      for (const [k, factor] of [first, second, third].entries())
        this.scatter(entries, count, 8 * k, factor, out + k * pitch, false);
    },
    clear: (x, bytes) => void doubles.fill(0, x >>> 3, (x + bytes) >>> 3),
    scatter(entries, count, offset, factor, out, turned) {
      for (let entry = entries >>> 2; entry < (entries >>> 2) + 4 * count; entry += 4) {
        const target = words[entry + 1];
        const value = factor * doubles[(entry >>> 1) + 1] * doubles[(words[entry] + offset) >>> 3];
        doubles[(out + (turned ? target ^ 8 : target)) >>> 3] += turned && target & 8 ? -value : value;
      }
    },
  };
}

/** A sparse linear map in a heap: each entry is the address of a double, the place that it adds to, and a factor. */
export class EntryList {
  count = 0;
  readonly #address: number;
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #loops: RowLoops;

  constructor(heap: Heap, loops: RowLoops, capacity: number) {
    this.#address = heap.allocate(16 * capacity);
    this.#words = new Int32Array(heap.memory.buffer, this.#address, 4 * capacity);
    this.#doubles = heap.view(this.#address, 2 * capacity);
    this.#loops = loops;
  }

  push(address: number, target: number, factor: number): void {
    this.#words[4 * this.count] = address;
    this.#words[4 * this.count + 1] = 8 * target;
    this.#doubles[2 * this.count++ + 1] = factor;
  }

  /**
   * For each of `directions`, adds `weight` · Σᵢ direction[i] · signs[i] times the entries `from` … `to − 1`, each read i
   * doubles on, to its own array; those start at `out`, `pitch` bytes apart.
   */
  addRows(
    out: number,
    pitch: number,
    directions: readonly (readonly number[])[],
    signs: readonly number[],
    re: number,
    im: number,
    from = 0,
    to: number = this.count,
  ): void {
    const [a, b, c] = directions;
    // Most rows are the three components as they are.
    if (im === 0 && signs.length === 3 && c && !(a[1] || a[2] || b[0] || b[2] || c[0] || c[1])) {
      this.#loops.scatterThree(
        this.#address + 16 * from,
        to - from,
        re * a[0] * signs[0],
        re * b[1] * signs[1],
        re * c[2] * signs[2],
        out,
        pitch,
      );
      return;
    }
    for (let k = 0; k < directions.length; k++) {
      for (let i = 0; i < signs.length; i++)
        this.addTo(out + k * pitch, i, re * directions[k][i] * signs[i], im * directions[k][i] * signs[i], from, to);
    }
  }

  /** Adds (re + i im) times the entries `from` … `to − 1`, each read `shift` doubles on, to the array at `out`. */
  addTo(out: number, shift: number, re: number, im = 0, from = 0, to: number = this.count): void {
    if (re !== 0) this.#loops.scatter(this.#address + 16 * from, to - from, 8 * shift, re, out, false);
    if (im !== 0) this.#loops.scatter(this.#address + 16 * from, to - from, 8 * shift, im, out, true);
  }
}
