// Where an interface meets an edge, each face gets its own node, so that a coupled node has exactly one partner.
import { between, CENTRES, surfacePoint } from '@greenbound/geometry';
import { dot, Partition } from '@greenbound/numerics';
import { type Boundary, outwardPoint } from '../boundary.ts';
import { type Plan, planSystem } from '../plan.ts';
import type { Conditions } from '../problem.ts';
import type { ElementNode } from '../space.ts';

/** How far such a node is collocated inside its elements, in natural coordinates. */
const SHIFT = 0.1;

/** The members of a node, by smooth face. Only a node of an interface is ever parted. */
function facesOf(boundary: Boundary, members: readonly ElementNode[]): ElementNode[][] {
  const { sides, space, featureAngle } = boundary;
  if (members.every(({ element }) => sides[element].length === 1)) return [[...members]];
  const normals = members.map(
    ({ element, local }) => outwardPoint(boundary, element, space.bases[element].nodes[local]).normal,
  );
  const pairs = members.map(({ element }) => `${sides[element].map(({ domain }) => domain)}`);
  const faces = new Partition(members.length);
  for (const a of members.keys())
    for (let b = 0; b < a; b++)
      if (pairs[a] === pairs[b] && dot(normals[a], normals[b]) > Math.cos(featureAngle)) faces.join(a, b);
  return faces.sets().map((face) => face.map((k) => members[k]));
}

/** The plan of a boundary whose field may jump across the edges that interfaces meet. */
export function planDiscontinuous(given: Boundary, conditions: Conditions): Plan {
  const nodes = given.space.members.flatMap((all, node) =>
    facesOf(given, all).map((members, _, faces) => ({ members, point: given.points[node], parted: faces.length > 1 })),
  );
  const nodesOf = given.space.nodesOf.map((own) => [...own]);
  nodes.forEach(({ members }, node) => {
    for (const { element, local } of members) nodesOf[element][local] = node;
  });
  const space = { ...given.space, nodesOf, members: nodes.map(({ members }) => members) };
  const plan = planSystem({ ...given, space, points: nodes.map(({ point }) => point) }, conditions);
  const parted = new Set(plan.unknowns.nodes.flatMap(({ point }, node) => (nodes[node].parted ? [point] : [])));
  for (const collocation of plan.unknowns.collocations) {
    const [{ point, hosts }] = collocation.sources;
    if (!parted.has(point)) continue;
    collocation.sources = hosts.map((host) => {
      const panel = given.panels[given.domains[collocation.domain].elements[host.element]];
      const at = between(host.at, CENTRES[panel.shape], SHIFT);
      return { point: surfacePoint(panel, at).point, hosts: [{ element: host.element, at }] };
    });
  }
  return plan;
}
