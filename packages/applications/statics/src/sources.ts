import type { Boundary, PointSource } from '@greenbound/assembly';
import { imagesOf, place, reflect } from '@greenbound/assembly';
import { edgesOf, elementsIn, type Panel, type Point, panelOf, surfacePoint, typeOfOrder } from '@greenbound/geometry';
import {
  add,
  distance,
  formatPoint,
  InputError,
  type InputPath,
  norm,
  range,
  refuseUnknownKeys,
  resize,
  scale,
  subtract,
  within,
} from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import type { Layout } from './clauses.ts';
import type { LineLoad, Loads, PointLoad } from './problem.ts';
import { byPart, entriesOf, finite, givenIn, vectorOf } from './values.ts';

/** A straight line load is cut into at most this many pieces, each about half an element long. */
const MOST_PIECES = 400;

function strengthOf(
  load: PointLoad | LineLoad,
  places: string[],
  { axes, scalars, phasor }: Layout,
  path: InputPath,
): number[] {
  const keys = [...(axes.length > 0 ? ['force'] : []), ...scalars.flatMap(({ source }) => source?.key ?? [])];
  const given: Record<string, unknown> = givenIn(load);
  refuseUnknownKeys(given, [...places, ...keys], path);
  if (!keys.some((key) => key in given)) throw new InputError(`This load needs ${keys.join(' or ')}.`, path);
  const origin = [0, 0, 0];
  const read = (value: unknown, place: InputPath): number[] =>
    phasor ? phasor(value, place)(origin, origin) : [finite(value, place)];
  const force = axes.map(() => read(0, path));
  for (const entry of entriesOf(load.force ?? {}, axes, [...path, 'force']))
    force[entry.index] = read(entry.value, entry.path);
  return byPart([
    ...force,
    ...scalars.map(({ source }) =>
      source ? scale(read(given[source.key] ?? 0, [...path, source.key]), source.sign) : read(0, path),
    ),
  ]);
}

const curveThrough = (points: readonly Point[]): Panel =>
  panelOf({ type: typeOfOrder('line2', points.length - 1), nodes: range(points.length) }, points);

/** The pieces of the line that a load acts along. */
function piecesOf(
  boundary: Boundary,
  { from, to, between }: LineLoad,
  probes: readonly Point[],
  path: InputPath,
): Panel[] {
  const { mesh, panels, mirrors } = boundary;
  if (mesh.dimension === 2) throw new InputError('In 2D, a line load is a point load, or a traction.', path);
  if (between?.length === 2 && !from && !to) {
    const [first, second] = between.map((name, k) => new Set(elementsIn(mesh, name, [...path, 'between', k])));
    const only = (a: Set<number>, b: Set<number>, element: number): boolean => a.has(element) && !b.has(element);
    const edges = edgesOf(mesh, new Set([...first, ...second])).filter(
      (uses) =>
        uses.some(({ element }) => only(first, second, element)) &&
        uses.some(({ element }) => only(second, first, element)),
    );
    if (edges.length === 0)
      throw new InputError(`The groups "${between[0]}" and "${between[1]}" share no edge.`, [...path, 'between']);
    return edges.map(([{ nodes }]) =>
      curveThrough([nodes[0], nodes[nodes.length - 1], ...nodes.slice(1, -1)].map((node) => mesh.nodes[node])),
    );
  }
  if (!from || !to || between)
    throw new InputError('A line load needs "from" and "to", or else "between" with two groups.', path);
  const [start, end] = [vectorOf(from, 3, [...path, 'from']), vectorOf(to, 3, [...path, 'to'])];
  if (distance(start, end) === 0) throw new InputError('This line load has no length.', path);
  const finest = panels.reduce((least, { radius }) => Math.min(least, radius), Infinity);
  const count = panels.length > 0 ? Math.min(MOST_PIECES, Math.ceil(distance(start, end) / finest)) : MOST_PIECES;
  const tolerance = 1e-9 * distance(start, end);
  if (
    mirrors.some(
      ({ axis, position }) =>
        Math.min(start[axis], end[axis]) < position - tolerance &&
        Math.max(start[axis], end[axis]) > position + tolerance,
    )
  ) {
    throw new InputError(
      'This line load crosses a symmetry plane, which would count it twice. End it on the plane.',
      path,
    );
  }
  const watchers = probes.flatMap((probe) => imagesOf(mirrors).map((image) => reflect(image, resize(probe, 3))));
  // Near a probe, a few point loads are no line: halve the pieces, unless elements spread them anyway.
  const divide = (a: Point, b: Point): Panel[] => {
    const middle = scale(add(a, b), 0.5);
    const near = watchers.find((probe) => distance(probe, middle) < 2 * distance(a, b));
    if (!near || within(path, () => place(boundary, middle, 'The line load')).onSurface) return [curveThrough([a, b])];
    if (distance(a, b) < tolerance)
      throw new InputError(
        `The probe at ${formatPoint(near)} is on this line load, where the field is infinite.`,
        path,
      );
    return [...divide(a, middle), ...divide(middle, b)];
  };
  const along = (step: number): Point => add(start, subtract(end, start), step / count);
  return range(count).flatMap((k) => divide(along(k), along(k + 1)));
}

/** Point loads, and line loads as the point loads of a Gauss rule. */
export function sourcesOf(
  boundary: Boundary,
  layout: Layout,
  { pointLoads = [], lineLoads = [] }: Loads,
  probes: readonly Point[],
  list: InputPath,
): PointSource[] {
  const { points, weights } = gaussLegendre(4);
  return [
    ...pointLoads.map((load, index) => {
      const path = [...list, 'pointLoads', index];
      return {
        path,
        strength: strengthOf(load, ['point'], layout, path),
        point: vectorOf(load.point, boundary.mesh.dimension, [...path, 'point']),
      };
    }),
    ...lineLoads.flatMap((load, index) => {
      const path = [...list, 'lineLoads', index];
      const strength = strengthOf(load, ['from', 'to', 'between'], layout, path);
      return piecesOf(boundary, load, probes, path).flatMap((piece) =>
        [...points].map((xi, q) => {
          const { point, tangents } = surfacePoint(piece, [xi, 0]);
          return { path, point: resize(point, 3), strength: scale(strength, weights[q] * norm(tangents[0])) };
        }),
      );
    }),
  ];
}
