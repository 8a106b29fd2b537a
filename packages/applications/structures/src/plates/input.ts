// What the input of both kinds of plate has in common.
import { boundsOf, type Mesh, type Path, type Point, type Selection, selectElements } from '@greenbound/geometry';
import { distance, extendBasis, formatPoint, InputError, type InputPath, normalize } from '@greenbound/numerics';
import { choiceAt, numberAt } from '../checks.ts';
import type { Arc } from './arc.ts';

/** A number, or a function of the place on the plate. */
export type PlateValue = number | ((x: number, y: number) => number);

/** `simple` holds the deflection, `guided` the slope across the edge, and `clamped` both. */
export type PlateSupport = 'clamped' | 'simple' | 'guided' | 'free';

/** The figure of a plate or of a zone. */
export interface PlateShape {
  /** A circle, or points and steps, as for `meshOutline`. */
  outline: Path;
  holes?: readonly Path[];
}

/** What an edge holds. */
export interface Holds {
  deflection: boolean;
  slope: boolean;
}

const SUPPORTS: Record<PlateSupport, Holds> = {
  clamped: { deflection: true, slope: true },
  simple: { deflection: true, slope: false },
  guided: { deflection: false, slope: true },
  free: { deflection: false, slope: false },
};

/** Runs a mesher on a shape, and places its refusals under the plate's own keys. */
export function withShape<Result>(
  { outline, holes }: Partial<PlateShape>,
  mesher: (figure: { path: Path; holes?: readonly Path[] }) => Result,
): Result {
  if (outline === undefined) throw new InputError('"outline" is missing.', []);
  try {
    return mesher({ path: outline, holes });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [first = 'path', ...rest] = error.path ?? [];
    throw new InputError(error.message, [first === 'path' ? 'outline' : first, ...rest]);
  }
}

/** The diagonal of the box around arcs. */
export function extentOf(arcs: readonly Arc[]): number {
  const { min, max } = boundsOf(arcs.flatMap(({ at }) => [0, 0.25, 0.5, 0.75].map((t) => [at(t)[0], at(t)[1], 0])));
  return distance(min, max);
}

export function poissonAt(value: unknown, path: InputPath): number {
  const nu = numberAt(value, path);
  if (nu > -1 && nu <= 0.5) return nu;
  throw new InputError(`Poisson's ratio must be above -1 and at most 0.5, but is ${nu}.`, path);
}

export function placeAt(point: unknown, path: InputPath): Point {
  if (Array.isArray(point) && point.length === 2 && point.every(Number.isFinite)) return point;
  throw new InputError(`Expected a point [x, y], but found ${JSON.stringify(point)}.`, path);
}

/** The elements of `mesh` that a condition names. */
export function selectedBy(mesh: Mesh, at: Selection | undefined, path: InputPath): number[] {
  if (at === undefined) throw new InputError('"at" is missing.', path);
  return selectElements(mesh, at, [...path, 'at']);
}

/** By element: what it holds, and the index of the condition that says so. An edge with no support is free. */
export function supportsOn(
  mesh: Mesh,
  conditions: readonly { at?: Selection; support?: PlateSupport }[],
): (Holds & { condition?: number })[] {
  const supports: (Holds & { condition?: number })[] = mesh.elements.map(() => SUPPORTS.free);
  conditions.forEach(({ at, support }, condition) => {
    if (support === undefined) return;
    const path = ['conditions', condition];
    const holds = choiceAt(SUPPORTS, support, [...path, 'support']);
    for (const element of selectedBy(mesh, at, path)) {
      const earlier = supports[element].condition;
      if (earlier === undefined) supports[element] = { ...holds, condition };
      else if (conditions[earlier].support !== support) {
        const place = formatPoint(mesh.nodes[mesh.elements[element].nodes[2]], 2);
        throw new InputError(`The edge at ${place} is both ${conditions[earlier].support} and ${support}.`, [
          ...path,
          'at',
        ]);
      }
    }
  });
  return supports;
}

/** Refuses a plate that can move as a rigid body, given where its deflection and which of its slopes are held. */
export function refuseLoose(points: readonly Point[], slopes: readonly Point[], extent: number): void {
  const rows = [
    ...points.map(([x, y]) => normalize([1, (x - points[0][0]) / extent, (y - points[0][1]) / extent])),
    ...slopes.map(([x, y]) => [0, x, y]),
  ];
  if (extendBasis([], rows, 1e-5).length === 3) return;
  throw new InputError(
    points.length === 0
      ? 'Nothing holds the plate against deflection. Give an edge the support "simple" or "clamped".'
      : 'The plate can turn as a rigid body, since its supports lie in one line. Add one, or clamp an edge.',
    ['conditions'],
  );
}
