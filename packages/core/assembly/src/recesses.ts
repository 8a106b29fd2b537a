import { CENTRES, type Shell, surfacePoint } from '@greenbound/geometry';
import { dot } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import { imagesOf, reflect } from './symmetry.ts';

/** The cosine of the widest angle from an element's normal at which another wall counts as lying across from it. */
const ACROSS = 0.8;

/**
 * The elements of a body's outer shell that face a wall of it, more than `width` away. A slot or a nearly closed cavity
 * between them can hold a wave almost as a hole does. A convex shell has none.
 */
export function recessedElements({ panels, mirrors, size }: Boundary, shell: Shell, width: number): number[] {
  if (!(width < size * 2 ** mirrors.length)) return [];
  const sites = shell.elements.map((element) => surfacePoint(panels[element], CENTRES[panels[element].shape]));
  const walls = imagesOf(mirrors).flatMap((image) => sites.map(({ point }) => reflect(image, point)));
  return shell.elements.filter((_, k) => {
    const { point, normal } = sites[k];
    const level = dot(point, normal);
    return walls.some((wall) => {
      const height = shell.signs[k] * (dot(wall, normal) - level);
      return height > width && height > ACROSS * Math.hypot(wall[0] - point[0], wall[1] - point[1], wall[2] - point[2]);
    });
  });
}
