// The checks that every method for inclusions shares.
import type { Point } from '@greenbound/geometry';
import { resolveSolid, type Solid } from '@greenbound/materials';
import { add, distance, formatPoint, InputError, type InputPath, unknownName, within } from '@greenbound/numerics';
import { Grid } from '../../packing/grid.ts';
import { nameOfBall, refuseOverlaps } from '../../packing/overlaps.ts';
import { type Layout, layerAt, layoutOf, planePoint, positive } from '../layout.ts';
import type { InclusionLayout, PlaneMaterials } from './problem.ts';

export const LAYOUT_KEYS = ['inclusions', 'packing', 'probes', 'nodes', 'solver'];

/** An inclusion and one of its layers, or the matrix, which is layer −1. */
export interface Place {
  inclusion: number;
  layer: number;
}

export interface Prepared extends PlaneMaterials {
  circles: Layout['circles'];
  solids: Map<string, Solid>;
  probes: Point[];
  /** Nothing in a void. */
  placeOf(point: Point): Place | undefined;
}

/** The material `name`, which the input names at `path`. */
export function solidOf({ plane, materials }: PlaneMaterials, name: string, path: InputPath): Solid {
  if (plane !== 'strain' && plane !== 'stress')
    throw new InputError(`plane must be strain or stress, but is ${plane ?? 'missing'}.`, ['plane']);
  if (!Object.hasOwn(materials, name))
    throw new InputError(unknownName('material', String(name), Object.keys(materials)), path);
  return within(['materials', name], () => resolveSolid(materials[name], 3));
}

/** A packing in its box. A regular one is centred there. */
function boxed({ inclusions, packing: given }: InclusionLayout): Layout {
  if (!given) return layoutOf({ inclusions }, {});
  const { corner = [0, 0], size, ...packing } = given;
  const sides =
    size &&
    planePoint(size, 'The size', ['packing', 'size']).map((side) => positive(side, 'A side', ['packing', 'size']));
  const layout = layoutOf({ inclusions, packing }, { size: sides, clearOfWalls: true });
  const shift = planePoint(corner, 'The corner', ['packing', 'corner']).map((start, k) => {
    const mean = layout.circles.reduce((sum, { centre }) => sum + centre[k] / layout.circles.length, 0);
    return packing.type === 'hexagonal' ? start + (layout.size as number[])[k] / 2 - mean : start;
  });
  return { ...layout, circles: layout.circles.map((circle) => ({ ...circle, centre: add(circle.centre, shift) })) };
}

export function prepare(body: PlaneMaterials, layout: InclusionLayout): Prepared {
  const { circles, uses } = boxed(layout);
  const solids = new Map<string, Solid>();
  for (const { name, path } of [{ name: body.matrix, path: ['matrix'] }, ...uses])
    if (!solids.has(name)) solids.set(name, solidOf(body, name, path));
  refuseOverlaps(circles);
  const grid = new Grid(
    2,
    circles.reduce((most, { radius }) => Math.max(most, radius), 0),
  );
  for (const [k, { centre }] of circles.entries()) grid.add(k, centre);
  const find = (point: Point): { inclusion: number; layer?: number } =>
    grid
      .near(point)
      .map((inclusion) => ({
        inclusion,
        layer: layerAt(circles[inclusion], distance(circles[inclusion].centre, point)),
      }))
      .find(({ layer }) => layer !== -1) ?? { inclusion: -1, layer: -1 };
  const probes = (layout.probes ?? []).map((given, k) => {
    const point = planePoint(given, 'A probe', ['probes', k]);
    const { inclusion, layer } = find(point);
    if (layer !== undefined) return point;
    throw new InputError(
      `The probe at ${formatPoint(point)} is in the empty inside of inclusion ${nameOfBall(circles[inclusion], inclusion)}.`,
      ['probes', k],
    );
  });
  const placeOf = (point: Point): Place | undefined => {
    const { inclusion, layer } = find(point);
    return layer === undefined ? undefined : { inclusion, layer };
  };
  return { plane: body.plane, materials: body.materials, matrix: body.matrix, circles, solids, probes, placeOf };
}

/** The tolerance, once the solver's method is one of `methods`. */
export function toleranceOf(
  solver: { method?: string; tolerance?: number } = {},
  methods: readonly string[],
  usual: number,
): number {
  const { method = 'auto', tolerance = usual } = solver;
  if (!methods.includes(method))
    throw new InputError(`The solver "${method}" does not serve this method. Use ${methods.join(' or ')}.`, [
      'solver',
      'method',
    ]);
  if (tolerance >= 1e-13 && tolerance <= 0.01) return tolerance;
  throw new InputError(`The tolerance must be from 1e-13 to 0.01, but is ${tolerance}.`, ['solver', 'tolerance']);
}

export function checkCount(value: number | undefined, key: string, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new InputError(`${key} must be a whole number from ${least} to ${most}, but is ${value}.`, [key]);
}
