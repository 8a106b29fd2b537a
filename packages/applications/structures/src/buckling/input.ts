import { outlineEdges, type Point, type Selection } from '@greenbound/geometry';
import { formatPoint, InputError } from '@greenbound/numerics';
import { choiceAt, countAt, functionAt, listAt, mapAt, numberAt } from '../checks.ts';
import { Arc, encloses } from '../plates/arc.ts';
import { extentOf, type PlateShape, type PlateSupport, placeAt, poissonAt, withShape } from '../plates/input.ts';
import type { BucklingCondition, BucklingProblem } from './problem.ts';

type Profile = (x: number, y: number) => number;

/** A condition whose values are known to be good. Lists go by x and y, or by w and slope. */
export interface EdgeCondition {
  at?: Selection;
  support?: PlateSupport;
  springs: number[];
  /** The force in the plane, at a point with an outward normal. */
  force?: (point: Point, normal: Point) => number[];
  displacement: (Profile | undefined)[];
}

/** A plate whose input is known to be good. */
export interface Plate {
  shape: PlateShape;
  E: number;
  nu: number;
  thickness: Profile;
  uniform: boolean;
  /** D = E h³ / 12 (1 − ν²). */
  rigidity(point: Point): number;
  conditions: EdgeCondition[];
  membraneForces?: (point: Point) => number[];
  modes: number;
  collocate: boolean;
  size: number;
  extent: number;
  area: number;
  probes: Point[];
}

function conditionOf(entry: BucklingCondition, k: number): EdgeCondition {
  const path = ['conditions', k];
  const { at, support, ...given } = mapAt(
    entry,
    ['at', 'support', 'spring', 'compression', 'force', 'displacement'],
    path,
  );
  const spring = mapAt(given.spring, ['w', 'slope'], [...path, 'spring']);
  const springs = (['w', 'slope'] as const).map((key) =>
    numberAt(spring[key] ?? 0, [...path, 'spring', key], 'not negative'),
  );
  const [force, displacement] = (['force', 'displacement'] as const).map((key) => {
    const vector = mapAt(given[key], ['x', 'y'], [...path, key]);
    return (['x', 'y'] as const).map((axis) =>
      vector[axis] === undefined ? undefined : functionAt(vector[axis], [...path, key, axis]),
    );
  });
  const compression = functionAt(given.compression ?? 0, [...path, 'compression']);
  const loaded = given.compression !== undefined || force.some(Boolean);
  if (support === undefined && !loaded && !displacement.some(Boolean) && Object.keys(spring).length === 0)
    throw new InputError('Give a "support", a "spring", a "compression", a "force" or a "displacement".', path);
  const total = ([x, y]: Point, normal: Point): number[] =>
    force.map((part, d) => (part?.(x, y) ?? 0) - normal[d] * compression(x, y));
  return { at, support, springs, displacement, force: loaded ? total : undefined };
}

function membraneOf(
  { membraneForces }: BucklingProblem,
  conditions: readonly EdgeCondition[],
): Plate['membraneForces'] {
  const loaded = conditions.findIndex(({ force, displacement }) => force || displacement.some(Boolean));
  if (membraneForces === undefined) {
    if (loaded >= 0) return undefined;
    throw new InputError('The plate has no load. Give "membraneForces", or an edge a "compression" or a "force".', [
      'conditions',
    ]);
  }
  if (loaded >= 0)
    throw new InputError('With "membraneForces" given, loads and displacements of edges would do nothing.', [
      'conditions',
      loaded,
    ]);
  const given = mapAt(membraneForces, ['xx', 'yy', 'xy'], ['membraneForces']);
  const parts = (['xx', 'yy', 'xy'] as const).map((key) => functionAt(given[key] ?? 0, ['membraneForces', key]));
  return ([x, y]) => parts.map((part) => part(x, y));
}

/** Twice the area between an arc and a point. */
const sweptArea = ({ from, to, sweep, length }: Arc, [x, y]: Point): number =>
  (from[0] - x) * (to[1] - y) -
  (from[1] - y) * (to[0] - x) +
  (sweep && (length / sweep) ** 2 * (sweep - Math.sin(sweep)));

export function plateOf(problem: BucklingProblem): Plate {
  const given = mapAt(
    problem,
    ['outline', 'holes', 'E', 'nu', 'thickness', 'conditions', 'membraneForces', 'modes', 'method', 'size', 'probes'],
    [],
  );
  const arcs = withShape(given, outlineEdges).flatMap((loop) =>
    loop.map(({ from, to, sweep }) => new Arc(from, to, sweep)),
  );
  const [E, nu] = [numberAt(given.E, ['E'], 'positive'), poissonAt(given.nu, ['nu'])];
  const thickness = functionAt(given.thickness, ['thickness'], 'positive');
  const conditions = listAt(given.conditions, ['conditions']).map(conditionOf);
  const [extent, area] = [extentOf(arcs), arcs.reduce((sum, arc) => sum + sweptArea(arc, arcs[0].from) / 2, 0)];
  const width = (2 * area) / arcs.reduce((sum, { length }) => sum + length, 0);
  const probes = listAt(given.probes, ['probes']).map((probe, k) => {
    const point = placeAt(probe, ['probes', k]);
    if (arcs.some((arc) => arc.nearest(point).gap <= 1e-5 * extent) || encloses(arcs, point)) return point;
    throw new InputError(`The point ${formatPoint(point)} is not on the plate.`, ['probes', k]);
  });
  const collocate = choiceAt({ galerkin: false, collocation: true }, given.method ?? 'galerkin', ['method']);
  const spacing = Math.min(Math.sqrt(area) / 9, Math.max(width / 3, Math.sqrt(area) / 20)) / (collocate ? 1.3 : 1);
  return {
    ...{ shape: problem, E, nu, thickness, conditions, extent, area, probes, collocate },
    uniform: typeof given.thickness === 'number',
    rigidity: ([x, y]) => (E * thickness(x, y) ** 3) / (12 * (1 - nu * nu)),
    membraneForces: membraneOf(problem, conditions),
    modes: countAt(given.modes ?? 3, ['modes'], 1, 20),
    size: numberAt(given.size ?? spacing, ['size'], 'positive'),
  };
}
