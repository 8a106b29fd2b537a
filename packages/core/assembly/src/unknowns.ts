import { CENTRES, surfacePoint } from '@greenbound/geometry';
import { complement, dot, extendBasis, formatPoint, InputError, range, scale } from '@greenbound/numerics';
import type { Site } from '@greenbound/solvers';
import type { Boundary } from './boundary.ts';
import { collocate, type Equations, type NodeUnknowns, SAME_DIRECTION } from './collocation.ts';
import { type Face, facesAt, lockedBy, mirrorsThrough } from './faces.ts';
import { type NullField, nullFields } from './null-field.ts';
import { type PeriodicLink, periodicChain, periodicPairs } from './periodic.ts';
import type { Support } from './problem.ts';

/** One unknown's part in a field or a traction: `vector` times its value. */
export interface Term {
  unknown: number;
  vector: number[];
  /** The vector's imaginary part, if it has one. */
  imaginary?: number[];
}

/** Equations with their place in the system. Row `firstRow + k` is the equation times `directions[k]`. */
export interface Collocation extends Equations {
  firstRow: number;
  nullField?: NullField;
}

/** The unknowns and the equations, numbered node by node, and made dimensionless and of like size. */
export interface Unknowns {
  count: number;
  /** By element: the supports that they were numbered for. */
  supports: readonly (Support | undefined)[];
  /** By node. */
  nodes: (NodeUnknowns & { point: number[]; field: Term[]; unknowns: number[] })[];
  /** By element and shape function: the unknown reaction of its support. */
  reaction: (Term[] | undefined)[][];
  /** By element and shape function: the traction that the second side of an interface puts on the first. */
  bond: (Term[] | undefined)[][];
  collocations: Collocation[];
  /** The supports' ties. Their unknowns follow the `count` of the nodes. */
  ties: (readonly number[])[];
  /** The nodes of periodic faces that take their field from another. They own only their traction. */
  links: PeriodicLink[];
  /** By node, for the solver. A far periodic node stands with its near one, to which it is most strongly coupled. */
  sites: Site[];
  /** By component: √stiffness. Field × this and traction ÷ this have the same units in every component. */
  weights: number[];
}

/** The width of the face's elements: the single layer turns a traction t into a field of about t · width / stiffness. */
function widthOf({ panels, mesh }: Boundary, { members }: Face): number {
  const widths = members.map(({ element }) => {
    const panel = panels[element];
    return surfacePoint(panel, CENTRES[panel.shape]).jacobian / panel.radius ** (mesh.dimension - 2);
  });
  return widths.reduce((sum, width) => sum + width) / widths.length;
}

/** The tie at a node, if there is one. Nothing else may hold the node in its direction. */
function tieAt({ mesh, points }: Boundary, { node, locked, faces }: NodeUnknowns): readonly number[] | undefined {
  const tie = faces.find(({ support }) => support?.tie)?.support?.tie;
  const others = [...locked, ...faces.flatMap(({ support, fixed }) => (support?.tie === tie ? [] : fixed))];
  if (!tie || others.every((direction) => dot(direction, tie) === 0)) return tie;
  throw new InputError(
    `A floating electrode touches another electrode, or a plane of zero potential, at ${formatPoint(points[node], mesh.dimension)}. Leave a gap, or make them one.`,
    ['conditions'],
  );
}

export function numberUnknowns(boundary: Boundary, supports: readonly (Support | undefined)[]): Unknowns {
  const { components, domains, space, points } = boundary;
  const stiffness = (among: readonly number[], pick: (a: number, b: number) => number): number[] =>
    range(components).map((j) =>
      among.map((domain) => domains[domain].medium.stiffness[j]).reduce((a, b) => pick(a, b)),
    );
  const weights = stiffness([...domains.keys()], Math.max).map(Math.sqrt);
  const [reaction, bond] = [0, 1].map(() => space.bases.map((): (Term[] | undefined)[] => []));
  const collocations: Collocation[] = [];
  const nullFieldOf = nullFields(boundary);
  let count = 0;
  const nodes = points.map((point, node) => {
    const first = count;
    const locked = lockedBy(boundary, mirrorsThrough(boundary, point));
    const faces = facesAt(boundary, supports, node);
    const prescribed = extendBasis(
      locked,
      faces.flatMap(({ fixed }) => extendBasis([], fixed)),
      SAME_DIRECTION,
    );
    const free = complement([...locked, ...prescribed], components);
    const field = free.map((direction) => ({ unknown: count++, vector: direction.map((d, j) => d / weights[j]) }));
    for (const face of faces) {
      const width = widthOf(boundary, face);
      const sizes = stiffness(face.domains, Math.min).map((value, j) => value / (weights[j] * width));
      const terms = face.unknown.map((direction) => ({
        unknown: count++,
        vector: direction.map((d, j) => d * sizes[j]),
      }));
      for (const { element, local } of face.members) (face.support ? reaction : bond)[element][local] = terms;
    }
    let firstRow = first;
    for (const { domain, sources, directions } of collocate(boundary, { node, locked, free, faces })) {
      if (directions.length === 0) continue;
      collocations.push({
        domain,
        sources,
        firstRow,
        nullField: nullFieldOf({ domain, sources, directions }),
        directions: directions.map((direction) => direction.map((d, j) => d * weights[j])),
      });
      firstRow += directions.length;
    }
    return { node, point, locked, free, faces, field, unknowns: range(count - first).map((k) => first + k) };
  });
  const ties = [...new Set(supports.flatMap((support) => (support?.tie ? [support.tie] : [])))];
  for (const node of nodes) {
    const tie = tieAt(boundary, node);
    if (tie) node.field.push({ unknown: count + ties.indexOf(tie), vector: tie.map((d, j) => d / weights[j]) });
  }
  const pairs = periodicPairs(boundary, supports);
  const opposites = new Map<Term[], Term[]>();
  for (const { near, far } of pairs) {
    const terms = reaction[far.element][far.local] ?? [];
    if (!opposites.has(terms))
      opposites.set(
        terms,
        terms.map(({ unknown, vector }) => ({ unknown, vector: scale(vector, -1) })),
      );
    reaction[near.element][near.local] = opposites.get(terms);
  }
  const links = periodicChain(boundary, pairs);
  const sites: Site[] = [...nodes];
  for (const { near, far } of links) {
    nodes[far].field = nodes[near].field;
    sites[far] = { point: sites[near].point, unknowns: nodes[far].unknowns };
  }
  return { count, supports, nodes, reaction, bond, collocations, ties, links, sites, weights };
}
