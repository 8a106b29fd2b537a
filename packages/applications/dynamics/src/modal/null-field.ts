// Q is also singular where the space outside a domain, filled with its material and clamped, would resonate. In a hole
// or a narrow slot, such a root can lie close to the real axis. A true mode's layers cancel outside; these do not.
import { type BoundarySolution, contains, outwardPoint, place, representedField } from '@greenbound/assembly';
import { CENTRES, type Point } from '@greenbound/geometry';
import { add, maxAbs, norm, range } from '@greenbound/numerics';
import type { FreeBody } from './system.ts';

const SAMPLED_ELEMENTS = 16;

/** What a root's layers give on both sides of the boundary. */
export interface Sampled {
  /** The largest field outside its domain, over the largest in it. */
  leak: number;
  /** The fields at the points inside. */
  inside: number[][];
}

/** Samples a radian of the slowest wave to either side of some elements: more of those where the root is large. */
export async function sampleBothSides(
  { prepared }: FreeBody,
  solution: BoundarySolution,
  omega: number,
): Promise<Sampled> {
  const { boundary, unknowns } = solution.plan;
  const [values] = solution.values;
  const byNode = unknowns.nodes.map((node) => norm(node.unknowns.flatMap((k) => [values[2 * k], values[2 * k + 1]])));
  const inside: number[][] = [];
  let [outer, inner] = [0, 0];
  for (const [domain, { elements, region, medium }] of boundary.domains.entries()) {
    const sizeOf = (field: readonly number[]): number =>
      norm(field.map((value, j) => value * Math.sqrt(medium.stiffness[j % boundary.components])));
    const isInside = (point: Point): boolean =>
      contains(boundary, point) && place(boundary, point, '').domain === domain;
    const depth = Math.min(prepared.media[region].slowest / omega, boundary.size / 3);
    const ranked = elements
      .map((element, index) => ({
        element,
        index,
        size: maxAbs(boundary.space.nodesOf[element].map((n) => byNode[n])),
      }))
      .sort((a, b) => b.size - a.size);
    const chosen = new Set(
      range(SAMPLED_ELEMENTS).map((k) => ranked[Math.floor(ranked.length * (k / SAMPLED_ELEMENTS) ** 2)]),
    );
    const targets = [...chosen].flatMap(({ element, index }, k) => {
      const at = CENTRES[boundary.panels[element].shape];
      const side = boundary.sides[element].findIndex((each) => each.domain === domain);
      const { point, normal } = outwardPoint(boundary, element, at, side);
      return [false, true].flatMap((within) => {
        const first = within ? -depth * (1 + (k % 3) / 2) : depth;
        const steps = range(within ? 12 : 2).map((halvings) => add(point, normal, first / 2.1 ** halvings));
        const found = steps.find((step) => isInside(step) === within);
        return found ? [{ point: found, anchor: { element: index, at }, inside: within }] : [];
      });
    });
    for (const [k, field] of (await representedField(solution, domain, targets)).entries()) {
      if (!targets[k].inside) outer = Math.max(outer, sizeOf(field));
      else inner = Math.max(inner, sizeOf(inside[inside.push(field) - 1]));
    }
    const { densities, fieldSlots } = solution.layers[domain];
    inner = Math.max(inner, maxAbs(densities.slice(0, fieldSlots).map(({ known }) => sizeOf(known[0]))));
  }
  return { leak: outer / inner, inside };
}
