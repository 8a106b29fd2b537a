import { type IsotropicElasticity, isotropicElasticity } from '@greenbound/materials';
import { accumulate, formatNumber, formatPoint, InputError, refuseUnknownKeys, within } from '@greenbound/numerics';
import { finite, notNegative, positive } from './checks.ts';
import { type FiniteBody, finiteBodyOf } from './finite-body.ts';
import { type ContactGrid, fieldOf } from './grid.ts';
import type { ContactBody } from './problem.ts';
import { heightsOn } from './surface.ts';

/** A body that has been checked. */
export interface Body {
  /** Missing if it is rigid. */
  solid?: IsotropicElasticity;
  finite?: FiniteBody;
  /** Along x and y. */
  curvature: number[];
  /** How far each cell stands back from the plane z = 0. */
  recess: Float64Array;
  warnings: string[];
}

const KEYS = [
  'E',
  'nu',
  'rigid',
  'radius',
  'height',
  'surface',
  'wear',
  'track',
  'mesh',
  'fixed',
  'rollers',
  'samples',
];

function curvatureOf({ radius = {} }: ContactBody): number[] {
  if (typeof radius === 'object') refuseUnknownKeys(radius, ['x', 'y'], ['radius']);
  return (typeof radius === 'object' ? [radius.x, radius.y] : [radius, radius]).map((value) => {
    if (value === 0) throw new InputError('A radius cannot be zero. Leave it out for a flat surface.', ['radius']);
    return value === undefined ? 0 : 1 / finite(value, 'radius');
  });
}

export function bodyOf(body: ContactBody, grid: ContactGrid, friction: boolean): Body {
  refuseUnknownKeys(body, KEYS);
  const { rigid, height, surface, mesh } = body;
  const refuseAny = (keys: readonly (keyof ContactBody)[], why: string): void => {
    const key = keys.find((each) => body[each] !== undefined);
    if (key) throw new InputError(`"${key}" ${why}.`, [key]);
  };
  if (rigid) refuseAny(['E', 'nu', 'mesh'], 'is not for a rigid body');
  if (!mesh) refuseAny(['fixed', 'rollers', 'samples'], 'is for a body with a "mesh"');
  const solid = rigid ? undefined : isotropicElasticity(positive(body.E, 'E'), finite(body.nu, 'nu'));
  notNegative(body.wear ?? 0, 'wear');
  positive(body.track ?? 1, 'track');
  const curvature = curvatureOf(body);
  const recess = fieldOf(grid, (x, y) => {
    const own = height?.(x, y) ?? 0;
    if (!Number.isFinite(own))
      throw new InputError(`The height is ${formatNumber(own)} at ${formatPoint([x, y])}.`, ['height']);
    return (curvature[0] * x * x + curvature[1] * y * y) / 2 - own;
  });
  const { heights = [], warnings = [] } = surface ? within(['surface'], () => heightsOn(grid, surface)) : {};
  accumulate(recess, heights, -1);
  return { solid, curvature, recess, warnings, finite: mesh && solid && finiteBodyOf(body, solid, grid, friction) };
}
