// Electric and magnetic potentials have no inertia, so their level is as open at any frequency as it is in statics.
import { bodiesOf, outwardPoint } from '@greenbound/assembly';
import { CENTRES } from '@greenbound/geometry';
import { type Complex, formatPoint, InputError } from '@greenbound/numerics';
import { type DynamicSystem, type PreparedDynamics, systemAt } from './prepare.ts';

/** The system at `s`, if it has one response to its loads. */
export function drivenSystemAt(prepared: PreparedDynamics, s: Complex): DynamicSystem {
  const system = systemAt(prepared, s);
  const { boundary, conditions } = system;
  const { domains, mirrors, mesh, panels } = boundary;
  const { axes, scalars } = prepared.body.layout;
  scalars.forEach(({ value: key }, k) => {
    if (!key.endsWith('Potential')) return;
    const earths = (element: number): boolean => {
      const support = conditions.supports[element];
      const { point, normal } = outwardPoint(boundary, element, CENTRES[panels[element].shape]);
      const held = (direction: readonly number[] = []): boolean => Boolean(direction[axes.length + k]);
      return !held(support?.tie) && (support?.fixed?.(point, normal) ?? []).some(held);
    };
    for (const members of bodiesOf(boundary).map((body) => body.map((domain) => domains[domain]))) {
      const bounded = members.every(({ outer }) => outer);
      if (
        mirrors.some(
          (plane) => plane.parity < 0 && (!bounded || members.some(({ outer }) => outer?.planes.includes(plane))),
        )
      )
        continue;
      const earthed = members.some(({ elements }) => elements.some(earths));
      if (bounded && !earthed) {
        const place = formatPoint(panels[members[0].elements[0]].centre, mesh.dimension);
        throw new InputError(
          `Nothing sets the level of ${key} in the body at ${place}. Give it a value on some face.`,
          ['conditions'],
        );
      }
      if (!bounded && earthed && mesh.dimension === 2)
        throw new InputError(
          `In an unbounded plane, ${key} has no level far away to measure a face's against. Bound the region, or use an antisymmetric plane.`,
          ['conditions'],
        );
    }
  });
  return system;
}
