// Periodic faces. The far one of a pair is held to the field of the near one, which takes the opposite of its reaction.
import { CENTRES } from '@greenbound/geometry';
import { add, distance, dot, formatPoint, groupBy, InputError, resize } from '@greenbound/numerics';
import { type Boundary, outwardPoint } from './boundary.ts';
import type { Support } from './problem.ts';
import type { ElementNode } from './space.ts';

/** The same node of two elements that lie a period apart. */
export interface PeriodicPair {
  near: ElementNode;
  far: ElementNode;
}

/** Points this near to each other, as a part of the mesh's size, are taken as one. */
const MATCH = 1e-7;

/** Whether a face with this outward normal is the far one of a periodic pair. */
export const isFarFace = (support: Support | undefined, normal: readonly number[]): boolean =>
  support?.period !== undefined && dot(support.period, normal) > 0;

/** Pairs the nodes of periodic faces, and refuses faces whose meshes differ. */
export function periodicPairs(boundary: Boundary, supports: readonly (Support | undefined)[]): PeriodicPair[] {
  const { panels, space, points, mesh } = boundary;
  const tolerance = MATCH * boundary.size;
  const unmatched = (element: number): InputError =>
    new InputError(
      `The periodic face has no copy of its element at ${formatPoint(panels[element].centre, mesh.dimension)}. Opposite faces need the same mesh.`,
      ['mesh'],
    );
  const periodic = [...supports.keys()].filter((element) => supports[element]?.period);
  return [...groupBy(periodic, (element) => supports[element] as Support)].flatMap(([support, elements]) => {
    const period = resize(support.period ?? [], 3);
    const sides = groupBy(elements, (element) =>
      isFarFace(support, outwardPoint(boundary, element, CENTRES[panels[element].shape]).normal),
    );
    const waiting = new Set(sides.get(false));
    const pairs = (sides.get(true) ?? []).flatMap((far) => {
      const centre = add(panels[far].centre, period, -1);
      let near = -1;
      for (const element of waiting) {
        if (distance(panels[element].centre, centre) > tolerance) continue;
        near = element;
        break;
      }
      if (!waiting.delete(near)) throw unmatched(far);
      return space.nodesOf[far].map((node, local) => {
        const point = add(points[node], period, -1);
        const twin = space.nodesOf[near].findIndex((other) => distance(points[other], point) <= tolerance);
        if (twin < 0) throw unmatched(far);
        return { near: { element: near, local: twin }, far: { element: far, local } };
      });
    });
    for (const element of waiting) throw unmatched(element);
    return pairs;
  });
}

/** One pair for each node of a far face, ordered so that a near node which is itself on a far face comes first. */
export function periodicChain({ space }: Boundary, pairs: readonly PeriodicPair[]): PeriodicLink[] {
  const nodeOf = ({ element, local }: ElementNode): number => space.nodesOf[element][local];
  const links = new Map(
    pairs.map(({ near, far }) => [nodeOf(far), { near: nodeOf(near), far: nodeOf(far), element: far.element }]),
  );
  const depth = (node: number): number => {
    const link = links.get(node);
    return link ? 1 + depth(link.near) : 0;
  };
  return [...links.values()].sort((a, b) => depth(a.far) - depth(b.far));
}

/** The field at the node `far` is that at `near`, plus the jump that `element` prescribes. */
export interface PeriodicLink {
  near: number;
  far: number;
  element: number;
}
