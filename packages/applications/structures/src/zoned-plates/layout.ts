// Divides the edges of a plate into elements, and puts the supports and loads on them.
import type { Mesh, Point } from '@greenbound/geometry';
import { distance, dot, formatPoint, InputError, type InputPath, range } from '@greenbound/numerics';
import { functionAt, listAt, mapAt, numberAt } from '../checks.ts';
import { Arc, encloses, SMOOTH_TURN, turnBetween } from '../plates/arc.ts';
import { type Corner, cornerBetween } from '../plates/corners.ts';
import { extentOf, type Holds, placeAt, refuseLoose, selectedBy, supportsOn } from '../plates/input.ts';
import type { ZonedPlateProblem } from './problem.ts';
import { gapTo, type Stretch, stretchesOf, type Zone, zonesOf } from './zones.ts';

type Profile = (x: number, y: number) => number;

/** One element, which has its first user on the left. */
export interface PlateElement extends Holds {
  arc: Arc;
  users: Stretch['users'];
  /** The condition that supports it. */
  condition?: number;
  forces: Profile[];
  moments: Profile[];
}

/** A node, with a deflection and two slopes. */
export interface PlateNode {
  point: Point;
  /** The directions of its slopes. */
  axes: Point[];
  held: boolean[];
  /** True where the moments may be infinite. */
  singular: boolean;
}

/** A point load or a point support: at a node, or else inside `zone`. */
export interface PlatePoint {
  point: Point;
  zone: number;
  node?: number;
  /** A point support has none. */
  force?: number;
}

/** A plate, ready to be solved. */
export interface Layout {
  zones: Zone[];
  elements: PlateElement[];
  nodes: PlateNode[];
  nodeAt: Map<Point, number>;
  points: PlatePoint[];
  extent: number;
  /** Points closer than this are one. */
  tolerance: number;
  warnings: string[];
}

const KEYS = ['zones', 'conditions', 'pressure', 'pointLoads', 'pointSupports', 'size', 'probes'] as const;
const ARC_STEP = Math.PI / 12;
/** Each layer of elements at a corner is this part of the one before. */
const GRADING = 0.2;
/** The shortest element, as a part of the diagonal: rounding grows as its inverse square. */
const SHORTEST = 1e-5;
const MOST_ELEMENTS = 400;

/** The first zone that holds a point, among those that `name` allows. */
export function zoneAt(
  { zones, tolerance }: Pick<Layout, 'zones' | 'tolerance'>,
  point: Point,
  path: InputPath,
  name?: string,
): number {
  const index = zones.findIndex(
    (zone) => (name ?? zone.name) === zone.name && (gapTo(zone, point) <= tolerance || encloses(zone.arcs, point)),
  );
  if (index >= 0) return index;
  throw new InputError(
    `The point ${formatPoint(point)} is not ${name ? `in a zone "${name}"` : 'on the plate'}.`,
    path,
  );
}

function split(arc: Arc, cuts: readonly number[]): Arc[] {
  const [ts, points] = [
    [0, ...cuts, 1],
    [arc.from, ...cuts.map(arc.at), arc.to],
  ];
  return points.slice(1).map((to, k) => new Arc(points[k], to, arc.sweep * (ts[k + 1] - ts[k])));
}

/** Equal parts, then halves wherever a vertex or a point load is near. */
function divide({ arc, size }: Stretch, longest: number, features: readonly Point[], extent: number): Arc[] {
  const count = Math.ceil(Math.max(arc.length / Math.min(size, longest), Math.abs(arc.sweep) / ARC_STEP) - 1e-6);
  if (count > MOST_ELEMENTS)
    throw new InputError(`This size gives ${count} elements on one edge, and a zone may have ${MOST_ELEMENTS}.`, [
      'size',
    ]);
  const others = features.filter((point) => point !== arc.from && point !== arc.to);
  const halve = (part: Arc): Arc[] =>
    part.length > 10 * SHORTEST * extent && others.some((point) => 2 * part.nearest(point).gap < 0.99 * part.length)
      ? split(part, [0.5]).flatMap(halve)
      : [part];
  return split(
    arc,
    range(count - 1).map((k) => (k + 1) / count),
  ).flatMap(halve);
}

function conditioned(parts: readonly Stretch[], { conditions: given }: ZonedPlateProblem): PlateElement[] {
  const groups = new Map<string, number[]>();
  parts.forEach(({ names }, k) => {
    for (const name of new Set(names)) groups.set(name, [...(groups.get(name) ?? []), k]);
  });
  const points = parts.flatMap(({ arc }) => [arc.from, arc.to, arc.at(0.5)]);
  const mesh: Mesh = {
    dimension: 2,
    nodes: points.map(([x, y]) => [x, y, 0]),
    elements: parts.map(({ arc }, k) => ({
      type: 'line3',
      nodes: [points.indexOf(arc.from), points.indexOf(arc.to), 3 * k + 2],
    })),
    groups,
  };
  const conditions = listAt(given, ['conditions']).map((entry, k) =>
    mapAt(entry, ['at', 'support', 'force', 'moment'], ['conditions', k]),
  );
  const elements = supportsOn(mesh, conditions).map(
    (holds, k): PlateElement => ({ ...holds, arc: parts[k].arc, users: parts[k].users, forces: [], moments: [] }),
  );
  conditions.forEach(({ at, support, force, moment }, k) => {
    const path = ['conditions', k];
    if ([support, force, moment].every((value) => value === undefined))
      throw new InputError('Give a "support", a "force" or a "moment".', path);
    for (const element of selectedBy(mesh, at, path).map((index) => elements[index])) {
      if (force !== undefined) element.forces.push(functionAt(force, [...path, 'force']));
      if (moment === undefined) continue;
      if (element.users.length > 1 || element.slope) {
        const place = formatPoint(element.arc.at(0.5));
        throw new InputError(`A moment needs an outer edge that can turn, unlike the one at ${place}.`, [
          ...path,
          'moment',
        ]);
      }
      element.moments.push(functionAt(moment, [...path, 'moment']));
    }
  });
  return elements;
}

type End = { element: PlateElement; t: number };

function endsOf(elements: readonly PlateElement[]): Map<Point, End[]> {
  const ends = new Map<Point, End[]>();
  for (const element of elements) {
    [element.arc.from, element.arc.to].forEach((point, t) => {
      ends.set(point, [...(ends.get(point) ?? []), { element, t }]);
    });
  }
  return ends;
}

const LAYERS = { smooth: 0, regular: 2, singular: 6 };

/** What kind of corner a node is, and how many layers of small elements it needs. */
function cornerOf(ends: readonly End[]): Corner & { layers: number } {
  const rim = ends.filter(({ element }) => element.users.length === 1).sort((a, b) => b.t - a.t);
  const [before, after] = rim.length > 0 ? rim : ends;
  const away = ({ element, t }: End): Point => element.arc.tangent(t).map((part) => (1 - 2 * t) * part);
  const angle = (turnBetween(away(after), away(before)) + 2 * Math.PI) % (2 * Math.PI);
  const corner = cornerBetween(before.element, after.element, angle);
  const walls = ends.filter(({ element }) => element.users.length > 1 && (element.deflection || element.slope));
  const wallEnds = walls.length === 1 && rim.every(({ element }) => !element.deflection);
  if (wallEnds || (rim.length === 0 && walls.length === 2 && Math.abs(dot(away(walls[0]), away(walls[1])) + 1) > 1e-5))
    return { kind: 'singular', layers: 4 };
  if (rim.length > 0) return { ...corner, layers: Math.max(LAYERS[corner.kind], ends.length > 2 ? 3 : 0) };
  return { kind: 'regular', layers: ends.length > 2 || Math.abs(angle - Math.PI) > ARC_STEP ? 3 : 0 };
}

function graded(element: PlateElement, layers: readonly number[], extent: number): PlateElement[] {
  const [first, last] = layers.map((count) =>
    range(count)
      .map((k) => GRADING ** (k + 1))
      .filter((part) => part * element.arc.length >= SHORTEST * extent),
  );
  return split(element.arc, [...first.toReversed(), ...last.map((part) => 1 - part)]).map((arc) => ({
    ...element,
    arc,
  }));
}

/** A supported edge holds the slope along it, and a guided one the slope across. */
function nodeOf(point: Point, ends: readonly End[], singular: boolean): PlateNode {
  const directions = ends.flatMap(({ element: { arc, deflection, slope }, t }) => [
    ...(deflection ? [arc.tangent(t)] : []),
    ...(slope ? [arc.normal(t)] : []),
  ]);
  const [x, y] = directions[0] ?? [1, 0];
  const both = directions.some(([u, v]) => Math.abs(x * v - y * u) > SMOOTH_TURN);
  const held = [ends.some(({ element }) => element.deflection), directions.length > 0, both];
  return {
    point,
    axes: [
      [x, y],
      [-y, x],
    ],
    held,
    singular,
  };
}

function pointsOf({ pointLoads, pointSupports }: ZonedPlateProblem, plate: Pick<Layout, 'zones' | 'tolerance'>) {
  const locate = (given: unknown, path: InputPath): PlatePoint & { path: InputPath } => {
    const point = placeAt(given, path);
    return { point, path, zone: zoneAt(plate, point, path) };
  };
  const supports = listAt(pointSupports, ['pointSupports']).map((point, k) => locate(point, ['pointSupports', k]));
  supports.forEach(({ point, path }, k) => {
    if (supports.slice(0, k).some((other) => distance(other.point, point) <= 10 * plate.tolerance))
      throw new InputError(`There is a support at ${formatPoint(point)} already.`, path);
  });
  const loads = listAt(pointLoads, ['pointLoads']).map((entry, k) => {
    const { point, force } = mapAt(entry, ['point', 'force'], ['pointLoads', k]);
    return { ...locate(point, ['pointLoads', k, 'point']), force: numberAt(force, ['pointLoads', k, 'force']) };
  });
  return [...supports, ...loads] as typeof supports;
}

export function layoutOf(problem: ZonedPlateProblem): Layout {
  mapAt(problem, KEYS, []);
  const zones = zonesOf(problem);
  const extent = extentOf(zones.flatMap(({ arcs }) => arcs));
  const [tolerance, longest] = [SHORTEST * extent, numberAt(problem.size ?? extent / 8, ['size'], 'positive')];
  const points = pointsOf(problem, { zones, tolerance });
  const marks = points.map(({ point }) => point);
  const stretches = stretchesOf(zones, marks, tolerance);
  const vertices = [...new Set(stretches.flatMap(({ arc }) => [arc.from, arc.to]))];
  const vertexOf = (point: Point): Point => vertices.find((other) => distance(other, point) <= tolerance) ?? point;
  const loaded = new Set(marks.map(vertexOf));
  const parts = stretches.flatMap((stretch) =>
    divide(stretch, longest, [...vertices, ...loaded], extent).map((arc) => ({ ...stretch, arc })),
  );
  const coarse = conditioned(parts, problem);
  const corners = new Map([...endsOf(coarse)].map(([point, ends]) => [point, cornerOf(ends)]));
  const elements = coarse.flatMap((element) => {
    const ends = [element.arc.from, element.arc.to];
    return graded(
      element,
      ends.map((end) => Math.max(corners.get(end)?.layers ?? 0, loaded.has(end) ? 3 : 0)),
      extent,
    );
  });
  zones.forEach(({ name }, k) => {
    const count = elements.filter(({ users }) => users.some(({ zone }) => zone === k)).length;
    if (count <= MOST_ELEMENTS) return;
    throw new InputError(
      `The zone "${name}" needs ${count} elements, and may have ${MOST_ELEMENTS}. Raise "size", draw curves as arcs, or cut it into zones.`,
      ['zones', k],
    );
  });
  const nodes = [...endsOf(elements)].map(([point, ends]) =>
    nodeOf(point, ends, loaded.has(point) || corners.get(point)?.kind === 'singular'),
  );
  const nodeAt = new Map(nodes.map(({ point }, k) => [point, k]));
  for (const each of points) {
    each.node = nodeAt.get(vertexOf(each.point));
    if (each.node === undefined || each.force !== undefined) continue;
    if (nodes[each.node].held[0]) throw new InputError('This point lies on a supported edge.', each.path);
    nodes[each.node].held[0] = true;
  }
  refuseLoose(
    [...nodes.filter(({ held }) => held[0]), ...points.filter(({ force }) => force === undefined)].map(
      ({ point }) => point,
    ),
    nodes.flatMap(({ axes, held }) => axes.filter((_, k) => held[k + 1])),
    extent,
  );
  // The energy that the shortest element misses goes as its length to twice the excess.
  const slow = [...corners].find(([, { excess = 1 }]) => SHORTEST ** (2 * excess) > 0.02);
  const warnings = (slow ? [slow] : []).map(
    ([point]) =>
      `The supported edges at ${formatPoint(point)} are nearly in line. Such a corner acts as partly clamped, and the deflection may be much too small. Draw a curved edge as arcs.`,
  );
  return { zones, elements, nodes, nodeAt, points, extent, tolerance, warnings };
}
