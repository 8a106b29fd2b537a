// The time-lag matrices, one point's row at a time, and their product with the past.
import { parityOf, reflect, reflectionSigns } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';
import type { LagRow } from './formulation.ts';
import type { MarchingModel } from './model.ts';

const emptyRow = ({ slots, boundary }: MarchingModel, lags: number): LagRow => {
  const length = slots.length * boundary.components ** 2 * lags;
  return { lags, single: new Float64Array(length), double: new Float64Array(length) };
};

/** The row of a point in a domain. For the point of the slot `own`, it holds the free term too. */
export function rowAt(model: MarchingModel, domain: number, source: Point, own?: number): LagRow {
  const { boundary, slots, patches } = model;
  const { components: m, vectorComponents, sides } = boundary;
  const { region, elements, outer } = boundary.domains[domain];
  const kernel = model.kernels[region];
  const { staticSolution } = kernel;
  const lags = own !== undefined && domain === model.fastDomain ? 1 : kernel.lags;
  const row = emptyRow(model, lags);
  // A static solution u of the inside has Σ (H u − G t) = 0 over all lags, or u(x) if the domain is the outside.
  const free = range(m * m).map((k) => (k % (m + 1) > 0 ? 0 : !staticSolution ? 0.5 : outer ? 0 : 1));
  for (const image of model.images.toReversed()) {
    const [part, mirrored] = [image.length === 0 ? row : emptyRow(model, lags), reflect(image, source)];
    for (const element of elements)
      kernel.integrate(mirrored, patches[element][sides[element].findIndex((side) => side.domain === domain)], part);
    const signs = reflectionSigns(image, m, vectorComponents);
    const turned = image.map((plane) => ({ ...plane, position: 0 }));
    slots.forEach((slot, s) => {
      if (slot.domain !== domain || own === undefined || !staticSolution) return;
      for (let c = 0; c < m; c++) {
        const { field, traction } = staticSolution(c, source, reflect(image, slot.point), reflect(turned, slot.normal));
        for (let i = 0, at = s * m * m * lags; i < m; i++) {
          let sum = 0;
          for (let lag = 0; lag < lags; lag++)
            for (let j = 0; j < m; j++, at++)
              sum += signs[j] * (part.double[at] * field[j] - part.single[at] * traction[j]);
          free[i * m + c] -= signs[i] * sum;
        }
      }
    });
    if (part === row) continue;
    for (let block = 0, at = 0; block < slots.length * m; block++) {
      const sign = parityOf(image) * signs[block % m];
      for (const end = at + lags * m; at < end; at++) {
        row.single[at] += sign * part.single[at];
        row.double[at] += sign * part.double[at];
      }
    }
  }
  if (own !== undefined)
    for (let k = 0; k < m * m; k++) row.double[(own * m + Math.floor(k / m)) * lags * m + (k % m)] += free[k];
  return row;
}

/** The displacement and the traction of every slot at every step. Later steps come first, as lags do in a row. */
export class Past {
  readonly values: Float64Array;
  readonly #steps: number;
  readonly #components: number;
  readonly #slots: number;

  constructor({ slots, lastStep, boundary }: MarchingModel) {
    this.#steps = lastStep + 1;
    this.#components = boundary.components;
    this.#slots = slots.length;
    this.values = new Float64Array(2 * slots.length * this.#steps * this.#components);
  }

  offset(layer: 'field' | 'traction', slot: number, step: number): number {
    return (((layer === 'field' ? 0 : this.#slots) + slot + 1) * this.#steps - 1 - step) * this.#components;
  }

  /** A view, which may be written to. */
  at(layer: 'field' | 'traction', slot: number, step: number): Float64Array {
    const first = this.offset(layer, slot, step);
    return this.values.subarray(first, first + this.#components);
  }
}

/** One equation's weights, without the lags before a wave arrives and after it has passed. */
export class BandedRow {
  readonly #weights: Float64Array;
  /** For each band: where its first value is in the past at step 0, how many values it skips, and how many it has. */
  readonly #bands: Int32Array;
  readonly #components: number;

  /** Equation `i` of a row. Tractions are left out where `loaded` is false. */
  constructor({ lags, single, double }: LagRow, i: number, m: number, past: Past, loaded: readonly boolean[]) {
    const bands: number[] = [];
    const packed = new Float64Array((2 * single.length) / m);
    let count = 0;
    loaded.forEach((hasTraction, slot) => {
      const start = (slot * m + i) * lags * m;
      for (const layer of hasTraction ? (['field', 'traction'] as const) : (['field'] as const)) {
        const [weights, sign] = layer === 'field' ? [double, -1] : [single, 1];
        let [from, to] = [start, start + lags * m];
        while (from < to && weights[from] === 0) from++;
        while (from < to && weights[to - 1] === 0) to--;
        if (from < to) bands.push(past.offset(layer, slot, 0) + from - start, from - start, to - from);
        for (let at = from; at < to; at++) packed[count++] = sign * weights[at];
      }
    });
    this.#weights = packed.slice(0, count);
    this.#bands = Int32Array.from(bands);
    this.#components = m;
  }

  /** Σ (G t − H u) over the steps from 1 to `step`. */
  times({ values }: Past, step: number): number {
    const weights = this.#weights;
    const bands = this.#bands;
    const elapsed = step * this.#components;
    let [even, odd] = [0, 0];
    for (let b = 0, first = 0; b < bands.length; first += bands[b + 2], b += 3) {
      const end = first + Math.min(bands[b + 2], elapsed - bands[b + 1]);
      const shift = bands[b] - elapsed - first;
      let k = first;
      for (; k + 1 < end; k += 2) {
        even += weights[k] * values[k + shift];
        odd += weights[k + 1] * values[k + 1 + shift];
      }
      if (k < end) even += weights[k] * values[k + shift];
    }
    return even + odd;
  }
}
