import { range, type Vector } from '@greenbound/numerics';

/** From `a` to `b`, or with a `period` to the nearest of its images. */
export function separation(a: Vector, b: Vector, period?: Vector): number[] {
  return Array.from(a, (start, k) => {
    const step = b[k] - start;
    return period ? step - period[k] * Math.round(step / period[k]) : step;
  });
}

/** Numbered points in bins at least `reach` wide, so that all within that reach of a place are found quickly. */
export class Grid {
  readonly #bins = new Map<number, number[]>();
  readonly #widths: number[];
  readonly #counts: number[];
  readonly #steps: number[][];

  constructor(dimension: number, reach: number, period?: Vector) {
    // Without a period, bins that are far apart share a list, which costs only time.
    this.#counts = range(dimension).map((k) => (period ? Math.max(1, Math.floor(period[k] / reach)) : 2 ** 16));
    this.#widths = this.#counts.map((count, k) => (period ? period[k] / count : reach));
    this.#steps = this.#counts.reduce<number[][]>(
      (steps, count) => steps.flatMap((step) => [0, 1, -1].slice(0, count).map((along) => [...step, along])),
      [[]],
    );
  }

  #key(point: Vector, step: readonly number[]): number {
    return this.#counts.reduce((key, count, k) => {
      const bin = (Math.floor(point[k] / this.#widths[k]) + step[k]) % count;
      return key * count + (bin < 0 ? bin + count : bin);
    }, 0);
  }

  add(index: number, point: Vector): void {
    const key = this.#key(point, this.#steps[0]);
    const bin = this.#bins.get(key);
    if (bin) bin.push(index);
    else this.#bins.set(key, [index]);
  }

  /** The points within reach of `point`, and some more. */
  near(point: Vector): number[] {
    const found: number[] = [];
    for (const step of this.#steps) for (const index of this.#bins.get(this.#key(point, step)) ?? []) found.push(index);
    return found;
  }
}
