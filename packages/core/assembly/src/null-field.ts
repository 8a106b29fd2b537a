// At a natural frequency of a hole's clamped filling, the boundary integral equation has many solutions. But the
// represented field must also vanish in the hole. Adding i times that equation, a little way behind each node, gives
// the filling an absorbing wall, and so no resonance: the dual-surface form (Woodworth and Yaghjian 1991) of
// Schenck's CHIEF (1968).
import { type Bounds, BoxTree, CENTRES, locate, type Point, type Shell, surfacePoint } from '@greenbound/geometry';
import { accumulate, add, distance, dot, norm, range, scale } from '@greenbound/numerics';
import type { Host } from '@greenbound/regularization';
import type { Boundary } from './boundary.ts';
import type { Equations, Source } from './collocation.ts';
import { withinPlanes } from './free-planes.ts';
import { recessedElements } from './recesses.ts';
import { imagesOf, reflect } from './symmetry.ts';

/** A collocation's rows gain i · `weight` times the same equation at `point`, which is outside the domain. */
export interface NullField {
  point: number[];
  /** Whose field is subtracted, as at the collocation point. */
  anchor: Host;
  weight: number;
}

/** Null-field rows begin at this part of the least wavenumber at which a hole could resonate. */
const MARGIN = 0.8;
const HALVINGS = 6;

/** That of the ball, or disc, with the volume of a hole and its mirror images. */
export function equivalentRadius({ volume, planes }: Shell, dimension: number): number {
  const whole = volume * 2 ** planes.length;
  return dimension === 3 ? Math.cbrt((0.75 * whole) / Math.PI) : Math.sqrt(whole / Math.PI);
}

/** No hole resonates below that ball (Faber and Krahn). */
const leastResonance = (hole: Shell, dimension: number): number =>
  (dimension === 3 ? Math.PI : 2.4048) / equivalentRadius(hole, dimension);

/** Gives the point of `hole` that lies `depth`, or as much of it as leaves the walls clear, behind a source. */
function pointsBehind(
  boundary: Boundary,
  domain: number,
  hole: Shell,
): (source: Source, depth: number) => Point | undefined {
  const { panels, mirrors, halves } = boundary;
  const { elements, signs, medium } = boundary.domains[domain];
  const outward = hole.elements.map((element, k) =>
    scale(surfacePoint(panels[element], CENTRES[panels[element].shape]).normal, hole.signs[k]),
  );
  const around = (centre: Point, radius: number): Bounds => ({
    min: centre.map((x) => x - radius),
    max: centre.map((x) => x + radius),
  });
  const tree = new BoxTree(hole.elements.map((element) => around(panels[element].centre, panels[element].radius)));
  /** Whether a wall that does not face the source's way may come near the line from it to `end`. */
  const obstructed = (start: Point, end: Point, depth: number): boolean =>
    imagesOf(mirrors).some((image) => {
      const [from, to] = [reflect(image, start), reflect(image, end)];
      const [middle, direction] = [scale(add(from, to), 0.5), scale(add(to, from, -1), 1 / depth)];
      return tree.overlapping(around(middle, depth)).some((k) => {
        const { centre, radius } = panels[hole.elements[k]];
        return dot(outward[k], direction) > -0.6 && distance(centre, middle) < radius + depth;
      });
    });
  return ({ point, hosts }, deepest) => {
    const inward = [0, 0, 0];
    for (const { element, at } of hosts)
      accumulate(inward, surfacePoint(panels[elements[element]], at).normal, signs[element]);
    for (const { axis, position } of mirrors) if (point[axis] === position) inward[axis] = 0;
    if (norm(inward) < 1e-6) return undefined;
    for (const depth of range(HALVINGS).map((halvings) => deepest / 2 ** halvings)) {
      const behind = add(point, inward, depth / norm(inward));
      if (distance(withinPlanes(medium, behind), behind) > 0) continue;
      if (!obstructed(point, behind, depth)) return behind;
      const crossed = mirrors.filter(({ axis, position }, k) => halves[k] * (behind[axis] - position) < 0);
      const folded = reflect(crossed, behind);
      const near = tree.overlapping(around(folded, 1.01 * depth));
      const walls = { elements: near.map((k) => hole.elements[k]), signs: near.map((k) => hole.signs[k]) };
      const found = locate(panels, walls, folded, hole.planes);
      if (found.behind && found.foot.distance > 0.4 * depth) return behind;
    }
    return undefined;
  };
}

/** Gives the null-field equation, if any, that some equations need. */
export function nullFields(boundary: Boundary): (equations: Equations) => NullField | undefined {
  const finders = boundary.domains.map(({ medium: { resonantWavenumber = 0 }, holes, outer }, domain) => {
    const resonant = holes.filter(
      (hole) => Math.abs(resonantWavenumber) > MARGIN * leastResonance(hole, boundary.mesh.dimension),
    );
    const walls = resonant.map((hole) => ({ hole, elements: hole.elements }));
    // The space around a body is a hole too, but resonates only in a recess about half a wavelength wide.
    const recessed = outer ? recessedElements(boundary, outer, 2 / Math.abs(resonantWavenumber)) : [];
    if (outer && recessed.length > 0)
      walls.push({ hole: { ...outer, signs: outer.signs.map((sign) => -sign) }, elements: recessed });
    return new Map(
      walls.flatMap(({ hole, elements }) => {
        const find = pointsBehind(boundary, domain, hole);
        return elements.map((element) => [element, find] as const);
      }),
    );
  });
  return ({ domain, sources: [source] }) => {
    const { elements, medium } = boundary.domains[domain];
    const [anchor] = source.hosts;
    const wavenumber = medium.resonantWavenumber ?? 0;
    const point = finders[domain].get(elements[anchor.element])?.(source, 1 / Math.abs(wavenumber));
    return point && { point: [...point], anchor, weight: Math.sign(wavenumber) };
  };
}
