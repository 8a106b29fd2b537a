import type { Vector } from '@greenbound/numerics';
import { clusterTree, gapBetween, itemsOf } from './hierarchical/cluster-tree.ts';

/** Unknowns that belong to one place, with the equations of the same numbers. They are never parted. */
export interface Site {
  point: Vector;
  unknowns: readonly number[];
}

/** Unknowns that are solved together: the first `own` of them are kept, the others are overlap. */
export interface Patch {
  unknowns: Int32Array;
  own: number;
}

/** By unknown: x, y and z, or NaN if it has no site. */
export function placesOf(sites: readonly Site[], size: number): Float32Array {
  const places = new Float32Array(3 * size).fill(Number.NaN);
  for (const { point, unknowns } of sites)
    for (const unknown of unknowns) for (let k = 0; k < 3; k++) places[3 * unknown + k] = point[k];
  return places;
}

/** Parts the sites into patches of at most about `own` unknowns, and gives each the `overlap` unknowns nearest to it. */
export function patchesOf(all: readonly Site[], own: number, overlap: number): Patch[] {
  const sites = all.filter(({ unknowns }) => unknowns.length > 0);
  if (sites.length === 0) return [];
  const boxes = new Float64Array(6 * sites.length).map((_, k) => sites[Math.floor(k / 6)].point[k % 3]);
  const total = sites.reduce((sum, { unknowns }) => sum + unknowns.length, 0);
  const tree = clusterTree(boxes, Math.ceil((own * sites.length) / total));
  const { clusters } = tree;
  const leavesWithin = (box: number[], reach: number, cluster = 0): number[] => {
    const { halves, box: other } = clusters[cluster];
    if (gapBetween(box, other) > reach) return [];
    return halves ? [...leavesWithin(box, reach, halves), ...leavesWithin(box, reach, halves + 1)] : [cluster];
  };
  return leavesWithin(clusters[0].box, 0).map((leaf) => {
    const { box, diameter } = clusters[leaf];
    const unknowns = Array.from(itemsOf(tree, leaf)).flatMap((site) => sites[site].unknowns);
    const count = unknowns.length;
    const wanted = Math.min(overlap, total - count);
    for (let reach = diameter / 4 || 1e-9 * clusters[0].diameter; unknowns.length < count + wanted; reach *= 2) {
      const near = leavesWithin(box, reach)
        .flatMap((other) => (other === leaf ? [] : [...itemsOf(tree, other)]))
        .map((site) => ({ site, gap: gapBetween(box, boxes.subarray(6 * site, 6 * site + 6)) }))
        .filter(({ gap }) => gap <= reach)
        .sort((a, b) => a.gap - b.gap);
      unknowns.length = count;
      for (const { site } of near) if (unknowns.length < count + wanted) unknowns.push(...sites[site].unknowns);
    }
    return { unknowns: Int32Array.from(unknowns), own: count };
  });
}
