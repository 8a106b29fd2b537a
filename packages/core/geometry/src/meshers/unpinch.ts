import { add, distance, groupBy, range } from '@greenbound/numerics';
import { lagrangeBasis, shapeDerivatives } from '../basis.ts';
import { LAYOUTS } from '../elements.ts';
import type { Element, Point } from '../mesh.ts';

const SLOPES = LAYOUTS.triangle10.nodes.map((at) => shapeDerivatives(lagrangeBasis('triangle6'), at));
const MOVES = range(8).map((k) => [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4), 0]);
/** The least Jacobian, over the mean, that needs no bettering. */
const SOUND = 0.25;

/** The least Jacobian of a six-node triangle in the xy plane, over the mean of its magnitude. */
function evenness({ nodes }: Element, points: readonly Point[]): number {
  const jacobians = SLOPES.map(([byXi, byEta]) => {
    const slope = (by: number[], k: number): number => nodes.reduce((sum, node, a) => sum + by[a] * points[node][k], 0);
    return slope(byXi, 0) * slope(byEta, 1) - slope(byXi, 1) * slope(byEta, 0);
  });
  return (Math.min(...jacobians) * jacobians.length) / jacobians.reduce((sum, each) => sum + Math.abs(each), 0);
}

/** Where a curved side bulges into a triangle, bends its inner sides out of the way, by a pattern search on their middles. */
export function unpinch(elements: readonly Element[], points: Point[]): void {
  const sides = elements.flatMap((element) => element.nodes.slice(3).map((middle) => ({ middle, element })));
  const users = groupBy(sides, ({ middle }) => middle);
  for (let round = 0; round < 24; round++) {
    const poor = elements.filter((element) => evenness(element, points) < SOUND);
    if (poor.length === 0) return;
    for (const { nodes } of poor) {
      for (const [k, middle] of nodes.slice(3).entries()) {
        const around = users.get(middle) ?? [];
        if (around.length < 2) continue;
        const worst = (): number => Math.min(...around.map(({ element }) => evenness(element, points)));
        const step = (0.04 * distance(points[nodes[k]], points[nodes[(k + 1) % 3]])) / 2 ** (round % 3);
        const start = points[middle];
        let best = { point: start, value: worst() };
        for (const move of MOVES) {
          points[middle] = add(start, move, step);
          if (worst() > best.value + 1e-9) best = { point: points[middle], value: worst() };
        }
        points[middle] = best.point;
      }
    }
  }
}
