import type { Boundary } from '@greenbound/assembly';
import { boundsOf, locate, type Point } from '@greenbound/geometry';
import { add, distance, maxAbs, range, scale } from '@greenbound/numerics';
import type { SourceCurve } from './options.ts';
import { type Loop, stationsOn } from './stations.ts';

/** By domain: the sources for a given ratio. */
export type Placing = (ratio: number) => Point[][];

/** How far a point is from a domain; 0 inside it. */
function clearanceOf({ panels, domains }: Boundary, domain: number, point: Point): number {
  const { foot, behind } = locate(panels, domains[domain], point);
  return behind ? 0 : foot.distance;
}

/** Around an outer curve, or in the middle of a hole. There is none for a hole whose middle is in the material. */
function circleOf(
  boundary: Boundary,
  { domain, outer, cells }: Loop,
  count: number,
): ((ratio: number) => Point[]) | undefined {
  const { min, max } = boundsOf(cells.map(({ point }) => point));
  const centre = scale(add(min, max), 0.5);
  const nodes = cells.flatMap(({ element }) =>
    boundary.mesh.elements[element].nodes.map((node) => boundary.mesh.nodes[node]),
  );
  const radius = outer ? maxAbs(nodes.map((node) => distance(node, centre))) : clearanceOf(boundary, domain, centre);
  if (radius === 0) return undefined;
  const ways = range(count).map((k) => [...[Math.cos, Math.sin].map((of) => of((2 * Math.PI * k) / count)), 0]);
  return (ratio) => ways.map((way) => add(centre, way, outer ? radius * ratio : radius / ratio));
}

/** Along the normals, as far as the ratio asks and the shape leaves room. */
function outlineOf(boundary: Boundary, loop: Loop, greatest: number): (ratio: number) => Point[] {
  const rays = stationsOn(boundary, loop).map(({ point, normal, spacing }) => {
    let room = greatest * spacing;
    while (room > 1e-3 * spacing && clearanceOf(boundary, loop.domain, add(point, normal, 1.2 * room)) < 0.9 * room)
      room *= 0.85;
    return { point, normal, spacing, room };
  });
  return (ratio) => rays.map(({ point, normal, spacing, room }) => add(point, normal, Math.min(ratio * spacing, room)));
}

export function placingOf(
  boundary: Boundary,
  loops: readonly Loop[],
  curve: SourceCurve,
  { count, range: [, greatest] }: { count: number; range: number[] },
): Placing | undefined {
  const curves = loops.map((loop) =>
    curve === 'circle' ? circleOf(boundary, loop, count) : outlineOf(boundary, loop, greatest),
  );
  if (!curves.every(Boolean)) return undefined;
  return (ratio) =>
    boundary.domains.map((_, domain) =>
      loops.flatMap((loop, k) => (loop.domain === domain && curves[k]?.(ratio)) || []),
    );
}
