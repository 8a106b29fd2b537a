// Reasons to doubt a response: too few nodes to a wavelength, and a free body that is driven too slowly.
import { bodiesOf, type Plan, sortModes } from '@greenbound/assembly';
import { CORNERS, inGroups } from '@greenbound/geometry';
import { Complex, distance, formatNumber, formatPoint, InputError } from '@greenbound/numerics';
import { dampedAt } from './media.ts';
import type { PreparedDynamics } from './prepare.ts';

/** By the field's degree: the nodes to a wavelength below which the error is commonly above a few per cent. */
const FEWEST_NODES = [12, 10, 6, 6];

/** The fewest nodes to a wavelength at `s`, and the element that has them. */
export function resolutionAt(
  { body, media }: PreparedDynamics,
  s: Complex,
): { nodes: number; element: number; wavelength: number } {
  const { mesh, panels, domains, space } = body.boundary;
  let worst = { nodes: Infinity, element: 0, wavelength: Infinity };
  for (const { region, elements } of domains) {
    const wavelength = (2 * Math.PI * media[region].slowest) / Math.abs(dampedAt(media[region], s).shifted[1]);
    for (const element of elements) {
      const corners = CORNERS[panels[element].shape].map((_, k) => mesh.nodes[mesh.elements[element].nodes[k]]);
      const longest = Math.max(...corners.map((corner, k) => distance(corner, corners[(k + 1) % corners.length])));
      const nodes = (Math.max(1, space.order) * wavelength) / longest;
      if (nodes < worst.nodes) worst = { nodes, element, wavelength };
    }
  }
  return worst;
}

const inWords = (omega: number): string =>
  `ω = ${formatNumber(omega, 4)} (f = ${formatNumber(omega / (2 * Math.PI), 4)})`;

/** One warning for all of `parameters` that the mesh is too coarse for. Refuses those that it cannot show at all. */
export function coarsenessWarnings(prepared: PreparedDynamics, parameters: readonly Complex[]): string[] {
  if (prepared.immersion)
    return prepared.immersion.phases.flatMap((phase) => coarsenessWarnings(phase.prepared, parameters));
  const { mesh, panels, space } = prepared.body.boundary;
  const fewest = FEWEST_NODES[space.order];
  const coarse = parameters
    .map((s) => ({ omega: Math.abs(s[1]), ...resolutionAt(prepared, s) }))
    .filter(({ nodes }) => nodes < fewest)
    .sort((a, b) => a.nodes - b.nodes);
  if (coarse.length === 0) return [];
  const [{ omega, nodes, element, wavelength }] = coarse;
  const place = `${formatPoint(panels[element].centre, mesh.dimension)}${inGroups(mesh, element)}`;
  const finding = `At ${inWords(omega)} the shortest wavelength is ${formatNumber(wavelength, 3)}, and the mesh has only ${formatNumber(nodes, 2)} nodes to it near ${place}.`;
  const advice = `Make the elements shorter than ${formatNumber((Math.max(1, space.order) * wavelength) / fewest, 2)}, for ${fewest} nodes or more.`;
  if (nodes < 1) throw new InputError(`${finding} Check the units. ${advice}`, ['analysis']);
  const extent = coarse.length > 1 ? `Results from ${inWords(coarse[coarse.length - 1].omega)} upwards` : 'Results';
  return [`${finding} ${extent} may be off by several per cent or more. ${advice}`];
}

/** Only inertia holds a free body, so errors in the loads' balance move it by 1/(kL)² times as much as they strain it. */
export function looseBodyWarnings({ media }: PreparedDynamics, s: Complex, plan: Plan): string[] {
  const { boundary, supports } = plan;
  const loose = bodiesOf(boundary).some((body) => {
    const domains = body.map((domain) => boundary.domains[domain]);
    const slow = domains.every(
      ({ outer, region }) => outer && Complex.abs(s) * boundary.size < 0.1 * media[region].slowest,
    );
    const sprung = domains.some(({ elements }) => elements.some((element) => supports[element]?.spring));
    return slow && !sprung && sortModes(plan, body).free.length > 0;
  });
  if (!loose) return [];
  const level = media[0].fluid
    ? 'the mean pressure in a closed space'
    : 'the rigid motion of a body that no support holds';
  return [
    `At frequencies as low as these, ${level} magnifies any error in the balance of the loads. It holds if they have a clear resultant; otherwise trust only ${media[0].fluid ? 'velocities' : 'stresses'}.`,
  ];
}
