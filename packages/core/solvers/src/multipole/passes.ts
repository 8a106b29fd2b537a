// What the threads do, cell by cell. Each cell writes only its own lists, so results do not depend on their number.
import type { Complex } from '@greenbound/numerics';
import type { JobDefinition } from '@greenbound/parallel';
import { SEGMENT, segmentMoments } from './moments.ts';
import type { Cell } from './quadtree.ts';
import { type Level, Translations } from './translations.ts';
import { regularWaves } from './waves.ts';

/** A cell, with where its lists begin. */
export interface PlacedCell extends Omit<Cell, 'near'> {
  /** In `moments` and in `locals`. */
  expansion: number;
  /** In `tables`: the moments of each segment, to one order more, and then the waves at each target. */
  table: number;
}

export interface Expansions {
  kappa: Complex;
  digits: number;
  segments: Float64Array;
  targets: Float64Array;
  cells: PlacedCell[];
  levels: Level[];
  /** The first level that has expansions. */
  top: number;
  tables: Float64Array;
  moments: Float64Array;
  locals: Float64Array;
  /** By segment: the densities of the two layers. */
  single: Float64Array;
  double: Float64Array;
  /** By target. */
  field: Float64Array;
}

/** One pass over the cells from `first` to before `end`, `batch` of them to an item. */
export interface Pass {
  kind: 'tabulate' | 'upward' | 'downward';
  first: number;
  end: number;
  batch: number;
}

/** sum += (re + i im) · the `length` numbers from `values[at]`. */
function addMultiple(
  sum: Float64Array,
  values: Float64Array,
  at: number,
  length: number,
  re: number,
  im: number,
): void {
  if (re === 0 && im === 0) return;
  for (let k = 0; k < length; k += 2) {
    sum[k] += re * values[at + k] - im * values[at + k + 1];
    sum[k + 1] += re * values[at + k + 1] + im * values[at + k];
  }
}

export const passJob: JobDefinition<Expansions, Pass> = {
  module: import.meta.url,
  name: 'passJob',
  create({ kappa, digits, segments, targets, cells, levels, top, tables, moments, locals, single, double, field }) {
    const translations = new Translations(levels, kappa, digits);
    const momentsOf = levels.map(({ order, sigma, width }) => segmentMoments(order + 1, kappa, sigma, width, digits));
    const longest = 4 * levels[top].order + 6;
    const [plain, raised, lowered] = [0, 1, 2].map(() => new Float64Array(longest));

    function tabulate(cell: PlacedCell): void {
      const { order, sigma } = levels[cell.level];
      let at = cell.table;
      for (const segment of cell.segments) {
        momentsOf[cell.level](segments.subarray(SEGMENT * segment, SEGMENT * (segment + 1)), cell, tables, at);
        at += 4 * order + 6;
      }
      for (const target of cell.targets) {
        regularWaves(order, kappa, sigma, cell.x - targets[2 * target], cell.y - targets[2 * target + 1], tables, at);
        at += 4 * order + 2;
      }
    }

    /** With the normal as a complex number n, ∂Rₘ/∂n = (κ/2) (n̄ Rₘ₊₁ + n Rₘ₋₁). */
    function formMoments(cell: PlacedCell): void {
      const { order, sigma } = levels[cell.level];
      const length = 4 * order + 2;
      for (const sum of [plain, raised, lowered]) sum.fill(0, 0, length);
      cell.segments.forEach((segment, k) => {
        const at = cell.table + k * (length + 4);
        const nx = segments[SEGMENT * segment + 2];
        const ny = segments[SEGMENT * segment + 3];
        const re = (kappa[0] * double[2 * segment] - kappa[1] * double[2 * segment + 1]) / 2;
        const im = (kappa[0] * double[2 * segment + 1] + kappa[1] * double[2 * segment]) / 2;
        addMultiple(plain, tables, at + 2, length, single[2 * segment], single[2 * segment + 1]);
        addMultiple(raised, tables, at + 4, length, re * nx + im * ny, im * nx - re * ny);
        addMultiple(lowered, tables, at, length, re * nx - im * ny, im * nx + re * ny);
      });
      for (let k = 0; k < length; k++) {
        const m = (k >> 1) - order;
        const slope = raised[k] * (m >= 0 ? sigma : 1 / sigma) + lowered[k] * (m <= 0 ? sigma : 1 / sigma);
        moments[cell.expansion + k] = (slope - plain[k]) / (2 * Math.PI);
      }
    }

    function upward(cell: PlacedCell): void {
      if (!cell.hasSegments) return;
      formMoments(cell);
      for (const index of cell.children) {
        const { level, x, y, expansion, hasSegments } = cells[index];
        if (hasSegments)
          translations.upward(level, x - cell.x, y - cell.y)(moments, expansion, moments, cell.expansion);
      }
    }

    function downward(cell: PlacedCell): void {
      if (!cell.hasTargets) return;
      const { level, x, y, expansion } = cell;
      const length = 4 * levels[level].order + 2;
      locals.fill(0, expansion, expansion + length);
      const parent = cells[cell.parent];
      if (level > top)
        translations.downward(level, x - parent.x, y - parent.y)(locals, parent.expansion, locals, expansion);
      for (const index of cell.far) {
        const source = cells[index];
        translations.across(level, x - source.x, y - source.y)(moments, source.expansion, locals, expansion);
      }
      let at = cell.table + cell.segments.length * (length + 4);
      for (const target of cell.targets) {
        let re = 0;
        let im = 0;
        for (let k = expansion + length - 2; k >= expansion; k -= 2, at += 2) {
          re += locals[k] * tables[at] - locals[k + 1] * tables[at + 1];
          im += locals[k] * tables[at + 1] + locals[k + 1] * tables[at];
        }
        field[2 * target] = re;
        field[2 * target + 1] = im;
      }
    }

    const passes = { tabulate, upward, downward };
    return {
      handle(item, { kind, first, end, batch }) {
        for (let index = first + item * batch; index < Math.min(end, first + (item + 1) * batch); index++)
          passes[kind](cells[index]);
      },
    };
  },
};
