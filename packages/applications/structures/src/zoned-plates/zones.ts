// Checks the zones of a plate, and joins their outlines into one net of edges.
import { outlineEdges, type Point } from '@greenbound/geometry';
import { distance, formatPoint, groupBy, InputError, Partition, range, within } from '@greenbound/numerics';
import { functionAt, listAt, mapAt, numberAt } from '../checks.ts';
import { Arc, encloses } from '../plates/arc.ts';
import { type PlateShape, poissonAt, withShape } from '../plates/input.ts';
import type { PlateZone, ZonedPlateProblem } from './problem.ts';

/** A zone whose input is known to be good. */
export interface Zone {
  name: string;
  D: number;
  nu: number;
  shape: PlateShape;
  pressure(x: number, y: number): number;
  edges: { arc: Arc; names: readonly string[]; size?: number; onHole: boolean }[];
  arcs: Arc[];
}

/** A stretch of edge between two vertices, with the zone on its left and perhaps one on its right. */
export interface Stretch {
  arc: Arc;
  users: { zone: number; onHole: boolean }[];
  names: string[];
  size: number;
}

function zoneOf(entry: PlateZone, index: number): Zone {
  const given = mapAt(entry, ['name', 'outline', 'holes', 'D', 'E', 'thickness', 'nu', 'pressure'], []);
  const nu = poissonAt(given.nu, ['nu']);
  if ((given.D === undefined) === (given.E === undefined && given.thickness === undefined))
    throw new InputError('A zone takes either "D", or "E" and "thickness".', []);
  const positive = (key: 'D' | 'E' | 'thickness'): number => numberAt(given[key], [key], 'positive');
  const D = given.D === undefined ? (positive('E') * positive('thickness') ** 3) / (12 * (1 - nu * nu)) : positive('D');
  const edges = withShape(given, outlineEdges).flatMap((loop, k) =>
    loop.map(({ from, to, sweep, ...edge }) => ({
      ...edge,
      arc: new Arc(from.slice(0, 2), to.slice(0, 2), sweep),
      onHole: k > 0,
    })),
  );
  const name = given.name ?? `zone${index + 1}`;
  return { name, D, nu, shape: entry, pressure: () => 0, edges, arcs: edges.map(({ arc }) => arc) };
}

export function zonesOf(problem: ZonedPlateProblem): Zone[] {
  const common = functionAt(problem.pressure ?? 0, ['pressure']);
  const zones = listAt(problem.zones, ['zones']).map((entry, k) => {
    const zone = within(['zones', k], () => zoneOf(entry, k));
    const own = functionAt(entry.pressure ?? 0, ['zones', k, 'pressure']);
    return { ...zone, pressure: (x: number, y: number) => common(x, y) + own(x, y) };
  });
  if (zones.length === 0) throw new InputError('A plate needs at least one zone.', ['zones']);
  const twin = zones.findIndex(({ name }, k) => zones.findIndex((other) => other.name === name) < k);
  if (twin >= 0) throw new InputError(`Two zones are called "${zones[twin].name}".`, ['zones', twin, 'name']);
  return zones;
}

export const gapTo = ({ arcs }: Zone, point: Point): number => Math.min(...arcs.map((arc) => arc.nearest(point).gap));

/** The names that an outline gives by itself. Without their zone's name, they mean outer edges only. */
const AUTOMATIC = /^(outer|hole\d+|(hole\d+\.)?(edge|fillet)\d+)$/;

function refuseMisfits(zones: readonly Zone[], stretches: readonly Stretch[], tolerance: number): void {
  for (const { arc, users } of stretches) {
    zones.forEach((zone, k) => {
      if (users.some((user) => user.zone === k)) return;
      const points = range(17).map((i) => arc.at(i / 16));
      const [gaps, path] = [points.map((point) => gapTo(zone, point)), ['zones', Math.max(k, users[0].zone)]];
      const inside = points.find((point, i) => gaps[i] > tolerance && encloses(zone.arcs, point));
      const pair = `The zones "${zones[users[0].zone].name}" and "${zone.name}"`;
      if (inside) {
        const advice = 'A zone inside another must be listed among its "holes" too.';
        throw new InputError(`${pair} overlap at ${formatPoint(inside)}. ${advice}`, path);
      }
      if (users.length === 1 && gaps.every((gap) => gap < 1e-3 * arc.length)) {
        const advice = 'Give both the same points, or widen the slit.';
        throw new InputError(`${pair} nearly meet at ${formatPoint(points[8])}. ${advice}`, path);
      }
    });
  }
  const rim = stretches.filter(({ users }) => users.length === 1);
  for (const [point, ends] of groupBy(rim, ({ arc }) => arc.from)) {
    if (ends.length > 1)
      throw new InputError(`Zones meet only at the point ${formatPoint(point)}. Join or part them.`, ['zones']);
  }
  const parts = new Partition(zones.length);
  for (const { users } of stretches) if (users.length > 1) parts.join(users[0].zone, users[1].zone);
  const apart = zones.findIndex((_, k) => parts.find(k) !== parts.find(0));
  if (apart > 0)
    throw new InputError(`No shared edge joins the zone "${zones[apart].name}" to "${zones[0].name}".`, [
      'zones',
      apart,
    ]);
}

/** Cuts edges at every vertex, and at `marks`, and lists a shared stretch once. Equal vertices become one object. */
export function stretchesOf(zones: readonly Zone[], marks: readonly Point[], tolerance: number): Stretch[] {
  const vertices: Point[] = [];
  const vertexAt = (point: Point): Point =>
    vertices.find((other) => distance(other, point) <= tolerance) ?? vertices[vertices.push(point) - 1];
  for (const { arcs } of zones) for (const { from } of arcs) vertexAt(from);
  for (const mark of marks) vertexAt(mark);
  const stretches: Stretch[] = [];
  zones.forEach(({ edges, name }, zone) => {
    for (const { arc: whole, names, size = Infinity, onHole } of edges) {
      const [from, to] = [vertexAt(whole.from), vertexAt(whole.to)];
      if (from === to)
        throw new InputError(`The edge at ${formatPoint(from)} is too short for so large a plate.`, ['zones', zone]);
      const inner = vertices
        .map((point) => ({ point, ...whole.nearest(point) }))
        .filter(({ point, gap }) => gap <= tolerance && point !== from && point !== to)
        .sort((a, b) => a.t - b.t);
      const cuts = [{ point: from, t: 0 }, ...inner, { point: to, t: 1 }];
      cuts.slice(1).forEach(({ point, t }, k) => {
        const arc = new Arc(cuts[k].point, point, whole.sweep * (t - cuts[k].t));
        const groups = names.flatMap((group) => [group, `${name}.${group}`]);
        const twin = stretches.find(
          (other) =>
            [arc.from, arc.to].every((end) => end === other.arc.from || end === other.arc.to) &&
            distance(arc.at(0.5), other.arc.at(0.5)) <= 10 * tolerance,
        );
        if (!twin) stretches.push({ arc, users: [{ zone, onHole }], names: groups, size });
        else if (twin.arc.from === arc.from || twin.users.length > 1) {
          const pair = `The zones "${zones[twin.users[0].zone].name}" and "${name}"`;
          throw new InputError(`${pair} overlap at ${formatPoint(arc.at(0.5))}.`, ['zones', zone]);
        } else {
          twin.users.push({ zone, onHole });
          twin.names = [...twin.names, ...groups].filter((group) => !AUTOMATIC.test(group));
          twin.size = Math.min(twin.size, size);
        }
      });
    }
  });
  refuseMisfits(zones, stretches, tolerance);
  return stretches;
}
