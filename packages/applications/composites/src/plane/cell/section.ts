// The checked cross-section of a cell, and what a method must find on it.
import type { SolverOptions } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import type { Tensor } from '@greenbound/materials';
import { norm, type RunOptions, range } from '@greenbound/numerics';
import { separation } from '../../packing/grid.ts';
import { periodicImages } from '../../packing/overlaps.ts';
import { type Layout, layerAt } from '../layout.ts';

export interface Section {
  size: number[];
  conditions: 'periodic' | 'displacement' | 'traction';
  matrix: string;
  /** Each once. One that crosses a wall comes back in through the opposite one. */
  circles: Layout['circles'];
}

/** A point, with the nearest inclusion, the point as seen from that one's centre, and its layer there: −1 for the matrix. */
export interface Site {
  point: Point;
  material: string;
  inclusion: number;
  offset: Point;
  layer: number;
}

export const isInCell = ({ size }: Section, point: Point): boolean =>
  size.every((side, k) => Math.abs(point[k] / side - 0.5) <= 0.5 + 1e-9);

/** Nothing in a void. */
export function siteOf({ size, matrix, circles }: Section, point: Point): Site | undefined {
  let nearest = { inclusion: 0, offset: point, gap: Infinity };
  circles.forEach(({ centre, radius }, inclusion) => {
    const offset = separation(centre, point, size);
    const gap = norm(offset) / radius - 1;
    if (gap < nearest.gap) nearest = { inclusion, offset, gap };
  });
  const { inclusion, offset } = nearest;
  const layer = layerAt(circles[inclusion], norm(offset));
  if (layer === undefined) return undefined;
  return { point, material: circles[inclusion].layers[layer]?.material ?? matrix, inclusion, offset, layer };
}

/** The first inclusion that a wall cuts, or −1. */
export const firstCut = ({ circles, size }: Section): number =>
  circles.findIndex(({ centre, radius }) => periodicImages(centre, radius, size).length > 1);

/** Each circle's layers from the core outwards, a void included, with their parts of the cell. */
export const partsOf = ({ circles, size }: Section): { material?: string; fraction: number }[][] =>
  circles.map(({ radius, layers }) => {
    const radii = [radius, ...layers.map(({ inner }) => inner), 0];
    return range(layers.length + 1)
      .map((k) => ({
        material: layers[k]?.material,
        fraction: (Math.PI * (radii[k] ** 2 - radii[k + 1] ** 2)) / (size[0] * size[1]),
      }))
      .filter(({ fraction }) => fraction > 0)
      .reverse();
  });

/** The solution for one group of components, under each row of the law as a load. */
export interface GroupSolution {
  warnings: string[];
  condensations?: number;
  /** ∫ ∇v dA as `[J][k]` under one load: over the whole cell with its voids and jumps, and over each piece of material. */
  integrals(load: number): { whole: Tensor; pieces: { material: string; integral: Tensor }[] };
  /** The flux of v at some sites, under a combination of the loads. */
  fluxes(weights: readonly number[], sites: readonly Site[], tolerance: number): Promise<Tensor[]>;
}

/** A checked problem for one group. */
export interface GroupPlan {
  unknowns: number;
  bytes: number;
  solve(options: RunOptions): Promise<GroupSolution>;
}

export interface SectionSettings {
  /** For the effective properties. */
  tolerance: number;
  resolution: number;
  solver?: SolverOptions;
}
