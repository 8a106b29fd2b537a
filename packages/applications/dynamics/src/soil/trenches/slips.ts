import type { RingPlace, RingReceiver } from '@greenbound/fundamental-solutions';
import { solveComplex, unitAt, withFoundation } from './foundation.ts';
import {
  countFor,
  discElements,
  elementsAlong,
  entry,
  influences,
  type Response,
  type RingElement,
  type Site,
} from './site.ts';

/**
 * A trench as a crack. Its uniform slips change at the zeros of a Chebyshev polynomial and its traction vanishes at the
 * extrema, which is the rule of Erdogan and Gupta (1972) for the square-root tip.
 */
function wallElements(site: Site, { radius, depth }: Site['trenches'][number]): RingElement[] {
  const narrowest = Math.min(
    radius,
    ...site.trenches.map((other) => Math.abs(other.radius - radius) || Infinity),
    4 * (radius - 1),
  );
  // The wall and its image in the surface have an odd number of steps.
  const steps = 2 * countFor(site, depth, 7 + Math.min(24, (2 * depth) / narrowest), 18) - site.level;
  const elements = elementsAlong((steps - 1) / 2, (step) => [radius, depth * Math.sin((Math.PI * step) / steps)]);
  return elements.map((element) => ({ ...element, slip: true }));
}

/** Beside a wall, the motion has the steps of the slips, except at the depths of their centres. Takes the nearest three. */
function standIns(site: Site, [radius, depth]: RingPlace): { place: RingPlace; weight: number }[] | undefined {
  for (const trench of site.trenches) {
    const wall = wallElements(site, trench);
    const own = wall.findIndex(({ to }) => depth <= to[1]);
    if (depth === 0 || own < 0 || Math.abs(radius - trench.radius) > wall[own].to[1] - wall[own].from[1]) continue;
    const first = Math.max(0, Math.min(own - 1, wall.length - 3));
    const depths = wall.slice(first, first + 3).map(({ centre }) => centre[1]);
    const angleOf = (z: number): number => Math.asin(z / trench.depth);
    return depths.map((z) => ({
      place: [radius, z],
      weight: depths.reduce(
        (weight, other) =>
          other === z ? weight : (weight * (angleOf(depth) - angleOf(other))) / (angleOf(z) - angleOf(other)),
        1,
      ),
    }));
  }
  return undefined;
}

export const slipElements = (site: Site): RingElement[] => [
  ...discElements(site),
  ...site.trenches.flatMap((trench) => wallElements(site, trench)),
];

/** Loads under the disc and slips on the trench walls, in one half-space. It has no fictitious frequencies. */
export function bySlips(site: Site): Response {
  const [disc, strips] = [discElements(site), slipElements(site)];
  const receivers = strips.map(
    ({ centre, slip }): RingReceiver => ({ at: centre, quantity: slip ? 'cylinderTraction' : 'displacement' }),
  );
  const size = 3 * strips.length;
  const strengths = solveComplex(
    withFoundation(influences(site, receivers, strips), disc),
    [size, size + 1].map((load) => unitAt(size + 2, load)),
  );
  const sources = { strips, strengths };
  return {
    unknowns: size + 2,
    compliance: [size, size + 1].map((motion) => strengths.map((x) => entry(x, motion))),
    sourcesAt: () => sources,
    standIns: (place) => standIns(site, place),
  };
}
