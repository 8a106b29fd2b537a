// Deflections and moments in a solved zone.
import type { Point } from '@greenbound/geometry';
import { accumulate, distance, dot, zeros } from '@greenbound/numerics';
import { addElementField, addForceField } from './integrals.ts';
import type { Layout } from './layout.ts';
import type { MacroElement, Member } from './macro-element.ts';
import type { PlateState } from './problem.ts';
import { TRACTIONS } from './shapes.ts';

/** The tractions and the displacements of an element, among a zone's values. */
function valuesOn({ entries, signs }: Member, values: Float64Array): number[][] {
  const local = entries.map((entry, k) => signs[k] * values[entry]);
  return [local.slice(0, TRACTIONS), local.slice(TRACTIONS)];
}

/** On an edge, the curvatures follow from the slopes along it and from the normal moment. */
function edgeField(member: Member, t: number, totals: Float64Array, nu: number): number[] {
  const [tractions, displacements] = valuesOn(member, totals);
  const { nx, ny, tractionX, tractionY, ...shapes } = member.side.at(t);
  const [w, across, along, bx, by] = (['w', 'across', 'along', 'bendX', 'bendY'] as const).map((key) =>
    dot(shapes[key], displacements),
  );
  const [ss, ns] = [by * nx - bx * ny, bx * nx + by * ny];
  const nn = nx * dot(tractionX, tractions) + ny * dot(tractionY, tractions) - nu * ss;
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
  const locals = members.map((member) => valuesOn(member, values));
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
    for (const [k, { side }] of members.entries()) addElementField(kernel, point, side, locals[k], field);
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
