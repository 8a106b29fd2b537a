// Spreads nodes over a plate and its edges, closer towards singular corners, with quadrature points between them.
import { fillOutline, type Mesh, type Point, panelsOf, surfacePoint } from '@greenbound/geometry';
import { add, distance, formatPoint, InputError, range, scale } from '@greenbound/numerics';
import { gaussLegendre, triangleRule } from '@greenbound/quadrature';
import { Arc, SMOOTH_TURN, turnBetween } from '../plates/arc.ts';
import { type Corner, cornerBetween } from '../plates/corners.ts';
import { type Holds, refuseLoose, selectedBy, supportsOn, withShape } from '../plates/input.ts';
import type { EdgeCondition, Plate } from './input.ts';

/** A point, and the spacing of the nodes around it. */
export interface Node {
  point: Point;
  spacing: number;
}

/** A point of an edge, with what acts there. */
export interface EdgeNode extends Node, Holds {
  normal: Point;
  curvature: number;
  /** The length that it stands for. */
  weight: number;
  /** On w and on the slope. */
  springs: number[];
  conditions: EdgeCondition[];
}

/** All the points of one solve. */
export interface Nodes {
  mesh: Mesh;
  boundary: Mesh;
  inner: Node[];
  edge: EdgeNode[];
  /** With the normals before and after. */
  corners: (Node & { held: boolean; normals: Point[] })[];
  samples: { point: Point; weight: number }[];
  edgeSamples: EdgeNode[];
  /** About what part of the energy the singular corners leave unresolved. */
  cornerError: number;
}

export const MOST_NODES = 1600;
/** No cell shorter than this part of the diagonal is halved: the basis would drown in rounding. */
const FINEST = 2e-3;
/** No edge may need nodes closer than this part of the diagonal, for the same reason. */
const SHORTEST = 1e-4;

/** `count` Gauss points on a stretch of edge. */
function edgeNodes(
  arc: Arc,
  from: number,
  to: number,
  count: number,
  acts: Pick<EdgeNode, keyof Holds | 'springs' | 'conditions'>,
): EdgeNode[] {
  const [{ points, weights }, spacing] = [gaussLegendre(count), (to - from) * arc.length];
  return range(count).map((k) => {
    const t = from + ((to - from) * (1 + points[k])) / 2;
    const place = { point: arc.at(t), normal: arc.normal(t), curvature: arc.sweep / arc.length };
    return { ...acts, ...place, spacing, weight: (spacing * weights[k]) / 2 };
  });
}

function actsOn(boundary: Mesh, { conditions }: Plate) {
  const acts = supportsOn(boundary, conditions).map((holds) => ({
    ...holds,
    springs: [0, 0],
    conditions: [] as EdgeCondition[],
  }));
  conditions.forEach((condition, k) => {
    for (const element of selectedBy(boundary, condition.at, ['conditions', k])) {
      const [own, { springs }] = [acts[element], condition];
      if ((own.deflection && springs[0] > 0) || (own.slope && springs[1] > 0)) {
        const place = formatPoint(boundary.nodes[boundary.elements[element].nodes[2]], 2);
        throw new InputError(`The support at ${place} holds what this spring acts on.`, ['conditions', k, 'spring']);
      }
      own.springs = add(own.springs, springs);
      own.conditions.push(condition);
    }
  });
  return acts;
}

/** Vertices and quadrature points of the triangles, each quartered while `isCoarse` says so. */
function cover(mesh: Mesh, isCoarse: (ends: readonly Point[], depth: number) => boolean) {
  const [vertices, samples, rule]: [Node[], Nodes['samples'], Float64Array] = [[], [], triangleRule(4)];
  for (const panel of panelsOf(mesh)) {
    const visit = (cell: readonly Point[], depth: number): void => {
      const ends = cell.map(([u, v]) => surfacePoint(panel, [u, v]).point.slice(0, 2));
      if (isCoarse(ends, depth)) {
        const middles = cell.map((end, k) => scale(add(end, cell[(k + 1) % 3]), 0.5));
        for (const part of [middles, ...cell.map((end, k) => [end, middles[k], middles[(k + 2) % 3]])])
          visit(part, depth + 1);
        return;
      }
      const spacing = ends.reduce((sum, end, k) => sum + distance(end, ends[(k + 1) % 3]) / 3, 0);
      vertices.push(...ends.map((point) => ({ point, spacing })));
      for (let q = 0; q < rule.length; q += 3) {
        const [u, v] = add(add(scale(cell[0], 1 - rule[q] - rule[q + 1]), cell[1], rule[q]), cell[2], rule[q + 1]);
        const {
          point,
          tangents: [a, b],
        } = surfacePoint(panel, [u, v]);
        samples.push({
          point: point.slice(0, 2),
          weight: (rule[q + 2] * Math.abs(a[0] * b[1] - a[1] * b[0])) / 4 ** depth,
        });
      }
    };
    visit(
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      0,
    );
  }
  return { vertices, samples };
}

/** Those of `nodes` that keep a fair part of their spacing from `taken` and from each other. */
export function apart(nodes: readonly Node[], taken: readonly Node[]): Node[] {
  const kept = [...taken];
  for (const node of nodes)
    if (kept.every(({ point, spacing }) => distance(point, node.point) > 0.4 * Math.min(spacing, node.spacing)))
      kept.push(node);
  return kept.slice(taken.length);
}

/** Nodes about `size` apart. At a singular corner the spacing is halved `levels` times. */
export function nodesOf(plate: Plate, size: number, levels: number): Nodes {
  if (plate.area / size ** 2 > MOST_NODES)
    throw new InputError(`This size gives over ${MOST_NODES} nodes, which is the most. Raise it.`, ['size']);
  const arcStep = Math.min(Math.PI / 4, Math.PI / 12 + (2 * size) / plate.extent);
  const { area: mesh, boundary } = withShape(plate.shape, (figure) => fillOutline(figure, { size, arcStep }));
  const flat = boundary.nodes.map((point) => point.slice(0, 2));
  const arcs = boundary.elements.map(({ nodes: [a, b, middle] }) => Arc.through(flat[a], flat[middle], flat[b]));
  const tiny = arcs.find(({ length }) => length < SHORTEST * plate.extent);
  if (tiny)
    throw new InputError(`The detail at ${formatPoint(tiny.from)} is too small for so large a plate. Leave it out.`, [
      'outline',
    ]);
  const acts = actsOn(boundary, plate);
  const joints = arcs.map((arc, k) => {
    const next = arcs.findIndex(({ from }) => from === arc.to);
    const normals = [arc.normal(1), arcs[next].normal(0)];
    const [turn, held] = [turnBetween(normals[0], normals[1]), acts[k].deflection || acts[next].deflection];
    const corner: Corner = cornerBetween(acts[k], acts[next], Math.PI - turn);
    return { ...corner, point: arc.to, spacing: Math.min(arc.length, arcs[next].length), normals, turn, held };
  });
  const singular = joints.filter(({ kind }) => kind === 'singular');
  const isCoarse = (ends: readonly Point[], depth: number): boolean =>
    depth < levels &&
    distance(ends[0], ends[1]) > FINEST * plate.extent &&
    singular.some(({ point }) => ends.some((end) => distance(end, point) < 1e-9 * plate.extent));
  const [edge, edgeSamples]: EdgeNode[][] = [[], []];
  arcs.forEach((arc, k) => {
    const visit = (from: number, to: number, depth: number): void => {
      if (isCoarse([arc.at(from), arc.at(to)], depth)) {
        visit(from, (from + to) / 2, depth + 1);
        visit((from + to) / 2, to, depth + 1);
      } else {
        edge.push(...edgeNodes(arc, from, to, 1, acts[k]));
        edgeSamples.push(...edgeNodes(arc, from, to, 3, acts[k]));
      }
    };
    visit(0, 1, 0);
  });
  refuseLoose(
    edgeSamples.filter(({ deflection, springs }) => deflection || springs[0] > 0).map(({ point }) => point),
    edgeSamples.filter(({ slope, springs }) => slope || springs[1] > 0).map(({ normal }) => normal),
    plate.extent,
  );
  const { vertices, samples } = cover(mesh, isCoarse);
  const corners = joints
    .filter(({ turn }) => Math.abs(turn) > SMOOTH_TURN)
    .map((joint) => ({
      ...joint,
      spacing: Math.min(joint.spacing, ...edge.map(({ point }) => 2 * distance(point, joint.point))),
    }));
  const inner = apart(
    vertices.sort((a, b) => a.spacing - b.spacing),
    [],
  ).filter(({ point, spacing }) =>
    arcs.every((arc) => distance(point, arc.from) > 2 * arc.length || arc.nearest(point).gap > 0.1 * spacing),
  );
  const missed = corners.map(({ spacing, excess }) =>
    excess === undefined ? 0 : 0.3 * (spacing / plate.extent) ** (2 * excess),
  );
  return { mesh, boundary, inner, edge, corners, samples, edgeSamples, cornerError: Math.max(0, ...missed) };
}

/** A node for each edge node, `layer` spacings outside the plate. */
export const outside = ({ edge }: Nodes, layer: number): Node[] =>
  edge.map(({ point, normal, spacing }) => ({ point: add(point, normal, layer * spacing), spacing }));
