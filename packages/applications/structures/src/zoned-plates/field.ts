// Deflections and moments in a solved zone.
import type { Point } from '@greenbound/geometry';
import { accumulate, distance, zeros } from '@greenbound/numerics';
import { addElementField, addForceField } from './integrals.ts';
import type { Layout } from './layout.ts';
import type { MacroElement, Member } from './macro-element.ts';
import type { PlateState } from './problem.ts';
import type { Trace } from './shapes.ts';

const traceOf = ({ side, entries, signs }: Member, values: Float64Array): Trace =>
  side.combined(entries.map((entry, k) => signs[k] * values[entry]));

/** On an edge, the curvatures follow from the slopes along it and from the normal moment. */
function edgeField(member: Member, t: number, totals: Float64Array, nu: number): number[] {
  const { nx, ny, ...shapes } = traceOf(member, totals).at(t);
  const [w, across, along, bx, by, tx, ty] = (
    ['w', 'across', 'along', 'bendX', 'bendY', 'tractionX', 'tractionY'] as const
  ).map((key) => shapes[key][0]);
  const [ss, ns] = [by * nx - bx * ny, bx * nx + by * ny];
  const nn = nx * tx + ny * ty - nu * ss;
  return [
    ...[w, across * nx - along * ny, across * ny + along * nx],
    nn * nx * nx + ss * ny * ny - 2 * ns * nx * ny,
    nn * ny * ny + ss * nx * nx + 2 * ns * nx * ny,
    (nn - ss) * nx * ny + ns * (nx * nx - ny * ny),
  ];
}

/** The state at any point of a zone, from the values of its system. */
export function fieldOf(
  { zones, nodes, points, tolerance }: Layout,
  zone: number,
  { members, forces, kernel, particular, offset }: MacroElement,
  values: Float64Array,
): (point: Point) => PlateState {
  const { name, D, nu } = zones[zone];
  const totals = values.map((value, k) => value + offset[k]);
  const traces = members.map((member) => traceOf(member, values));
  const singular = [...nodes.filter((node) => node.singular), ...points];
  const rawField = (point: Point): number[] => {
    const feet = members.map(({ side }) => side.arc.nearest(point));
    const nearest = Math.min(...feet.map(({ gap }) => gap));
    if (nearest <= tolerance) {
      const [hosts, mean] = [feet.filter(({ gap }) => gap <= nearest + 1e-6 * tolerance), zeros(6)];
      for (const foot of hosts)
        accumulate(mean, edgeField(members[feet.indexOf(foot)], foot.t, totals, nu), 1 / hosts.length);
      return mean;
    }
    const field = particular.at(point);
    for (const trace of traces) addElementField(kernel, point, trace, field);
    for (const force of forces) addForceField(kernel, point, force.point, values[force.entry], field);
    return field;
  };
  return (point) => {
    const [w, wx, wy, xx, yy, xy] = rawField(point);
    const bounded = singular.every((each) => distance(point, each.point) > tolerance);
    const moments = [xx + nu * yy, yy + nu * xx, (1 - nu) * xy].map((value) => -D * value);
    return { point, zone: name, w, slope: [wx, wy], ...(bounded && { moments }) };
  };
}
