import type { Medium } from '@greenbound/assembly';
import { PHYSICS, type PhysicsName } from './physics.ts';
import type { Material, StaticProblem } from './problem.ts';

/** A material as the engine sees it, in a body no wider than `size`: in 3D, or in 2D if `plane` is given. */
export function staticMedium(
  physics: PhysicsName,
  material: Material,
  size: number,
  plane?: StaticProblem['plane'],
): Medium {
  const origin = [0, 0, 0];
  const setting = { plane, greensFunction: undefined, length: 8 * size, centre: origin, origin };
  return PHYSICS[physics].substance(material, { ...setting, dimension: plane ? 2 : 3 }, { material: '' }).medium;
}
