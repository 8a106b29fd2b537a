import type { Point } from '@greenbound/geometry';
import { accumulate, add, cross, range, resize, zeros } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import { densityValue, supportDensity } from './layers.ts';
import type { NodalLoads } from './loads.ts';
import { shareAlong } from './phasors.ts';
import { combine, shapeSamples } from './projection.ts';
import type { BoundarySolution } from './solve.ts';

/** The integral of a traction over some of the meshed elements. */
export interface Resultant {
  /** ∫ t dS, for every component. */
  total: number[];
  /** ∫ x × t dS about the origin, for the displacement's components; if complex, its imaginary part follows. */
  moment: number[];
}

const momentOf = ({ components, parts, vectorComponents }: Boundary, point: Point, load: readonly number[]): number[] =>
  range(parts).flatMap((part) => cross(point, resize(load.slice(part * components).slice(0, vectorComponents), 3)));

/** The part of the reaction of some elements that meets loads applied along their held directions. */
export function directReaction(boundary: Boundary, { direct }: NodalLoads, elements: readonly number[]): Resultant {
  const { components, parts } = boundary;
  const [resultant, among] = [{ total: zeros(components * parts), moment: zeros(3 * parts) }, new Set(elements)];
  for (const { point, strength } of direct.filter(({ element }) => among.has(element))) {
    accumulate(resultant.total, strength, -1);
    accumulate(resultant.moment, momentOf(boundary, point, strength), -1);
  }
  return resultant;
}

/** What the supports of `elements` exert on the body. */
export function reactionOf(
  { plan, values }: BoundarySolution,
  elements: readonly number[],
  loadCase: number,
): Resultant {
  const { boundary, supports } = plan;
  const resultant = directReaction(boundary, plan.loads[loadCase], elements);
  for (const element of elements.filter((each) => supports[each])) {
    const [tie, applied] = [supports[element]?.tie, plan.loads[loadCase].traction[element]];
    const nodal = boundary.space.nodesOf[element].map((_, local) => {
      const reaction = densityValue(supportDensity(plan, element, local), loadCase, values[loadCase], boundary.parts);
      // A tie only shares out the load that is applied along it.
      return tie && applied ? add(reaction, shareAlong(tie, applied[local])) : reaction;
    });
    for (const { point, weight, shapes } of shapeSamples(boundary, element)) {
      const traction = combine(shapes, nodal);
      accumulate(resultant.total, traction, weight);
      accumulate(resultant.moment, momentOf(boundary, point, traction), weight);
    }
  }
  return resultant;
}
