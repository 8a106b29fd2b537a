import { boundsOf, type Point } from '@greenbound/geometry';
import { InputError, range } from '@greenbound/numerics';
import { mapAt } from '../input.ts';
import type { ImagingProblem } from './problem.ts';
import { inPlate, type Plate } from './survey.ts';

const MOST_POINTS = 1e6;
/** The default grid is coarsened to about this many. */
const USUAL_POINTS = 30_000;

export const shortestWavelength = ({ shearSpeed, omega }: Plate): number =>
  (2 * Math.PI * shearSpeed) / Math.max(...omega);

export const sensorsOf = ({ shots, receivers }: Plate): Point[] => [
  ...shots.flat().map(({ point }) => point),
  ...receivers,
];

/** The trial points' x, y and z. */
export function axesOf(plate: Plate, grid: ImagingProblem['grid'] = {}): number[][] {
  const { thickness } = plate;
  const covered = boundsOf(sensorsOf(plate));
  const { points, ...corners } = mapAt(grid, ['grid'], ['min', 'max', 'points']);
  const [min, max] = (['min', 'max'] as const).map((key, end) =>
    inPlate(corners[key] ?? covered[key].with(2, thickness * (0.1 + 0.8 * end)), thickness, ['grid', key]),
  );
  const sides = range(3).map((k) => max[k] - min[k]);
  if (sides.some((side) => side < 0))
    throw new InputError('No coordinate of the grid\'s "min" may exceed that of its "max".', ['grid']);
  const spacing = Math.max(
    Math.min(shortestWavelength(plate) / 10, thickness / 5),
    Math.cbrt((sides[0] * sides[1] * sides[2]) / USUAL_POINTS),
  );
  const counts = points ?? sides.map((side) => 1 + Math.ceil(side / spacing - 1e-9));
  if (
    counts.length !== 3 ||
    !counts.every((count, k) => Number.isInteger(count) && (sides[k] > 0 ? count > 1 : count === 1))
  )
    throw new InputError('"points" must be three whole numbers: 1 where the grid has no extent, and more elsewhere.', [
      'grid',
      'points',
    ]);
  if (counts[0] * counts[1] * counts[2] > MOST_POINTS)
    throw new InputError(
      `The grid has ${counts.join(' × ')} points, more than a million. Search a smaller part, or give fewer "points".`,
      ['grid'],
    );
  return counts.map((count, k) =>
    range(count).map((j) => (j === count - 1 ? max[k] : min[k] + (sides[k] * j) / (count - 1))),
  );
}

export const pointsOf = ([xs, ys, zs]: readonly number[][]): Point[] =>
  zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])));
