import { distance, formatPoint, InputError } from '@greenbound/numerics';
import Delaunator from 'delaunator';
import { orient2d } from 'robust-predicates';
import type { Point } from '../mesh.ts';
import { interpolate } from '../remesh/flat.ts';
import { isPinched, withMiddles } from '../remesh/quadratic.ts';
import { flatPatch, Remesher } from '../remesh/remesher.ts';
import { gradedSizing, type Sizing } from '../remesh/sizing.ts';
import { edgeKey, type Triangle, Triangulation } from '../remesh/triangulation.ts';
import { curveMesh, type Segment } from './divide.ts';
import { unpinch } from './unpinch.ts';

/** Above zero if the points turn counter-clockwise. */
const turnOf = (a: Point, b: Point, c: Point): number => -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);

const runsFrom = ({ nodes }: Triangle, a: number, b: number): boolean => nodes[(nodes.indexOf(a) + 1) % 3] === b;

/** Flips the edges that cross the line from `a` to `b` until it is an edge (Sloan 1993). */
function recoverEdge(mesh: Triangulation, a: number, b: number): boolean {
  const { points } = mesh;
  const parts = (p: number, q: number, r: number, s: number): boolean =>
    Math.sign(turnOf(points[p], points[q], points[r])) * Math.sign(turnOf(points[p], points[q], points[s])) < 0;
  const crosses = (c: number, d: number): boolean => parts(a, b, c, d) && parts(c, d, a, b);
  const pending = mesh.edges().filter(([c, d]) => crosses(c, d));
  const most = 10 * (pending.length + 1) ** 2;
  for (let k = 0; k < pending.length && k < most; k++) {
    const [p, q] = pending[k];
    const flip = mesh.flipOf(p, q);
    if (flip && parts(flip.c, flip.d, p, q)) {
      mesh.replace(flip.old, flip.fresh);
      if (crosses(flip.c, flip.d)) pending.push([flip.c, flip.d]);
    } else pending.push([p, q]);
  }
  return mesh.on(a, b).length > 0;
}

const tooNarrow = (point: Point): InputError =>
  new InputError(`The outline is too narrow to fill near ${formatPoint(point, 2)}. Try a smaller size or arcStep.`);

/**
 * Six-node triangles, counter-clockwise, each as its points, that fill closed loops and end on their segments.
 * They are no larger than `size`, nor than `sizeAt` asks. With `bend`, inner sides may curve to make room.
 */
export function fillLoops(
  segments: readonly Segment[],
  size: number,
  { sizeAt, bend = false }: { sizeAt?: Sizing; bend?: boolean } = {},
): Point[][] {
  const { nodes: points, elements: sides } = curveMesh(segments);
  const ends = sides.map(({ nodes }) => nodes[0]);
  // Four far points keep the outline off the hull, where points in a line would give triangles with no area.
  const reach = 4 * ends.reduce((most, end) => Math.max(most, distance(points[end], points[0])), 0);
  const far = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ].map(([x, y]) => [points[0][0] + reach * x, points[0][1] + reach * y, 0]);
  const all = [...points, ...far];
  const used = [...ends, ...far.map((_, k) => points.length + k)];
  const { triangles } = new Delaunator(used.flatMap((node) => all[node].slice(0, 2)));
  const mesh = new Triangulation(
    all,
    Array.from({ length: triangles.length / 3 }, (_, t) => ({
      nodes: [0, 2, 1].map((k) => used[triangles[3 * t + k]]),
      patch: 0,
    })),
  );
  for (const {
    nodes: [a, b],
  } of sides)
    if (mesh.on(a, b).length === 0 && !recoverEdge(mesh, a, b)) throw tooNarrow(points[a]);
  const middles = new Map(sides.map(({ nodes: [a, b, middle] }) => [edgeKey(a, b), points[middle]]));
  const inside = new Set(sides.flatMap(({ nodes: [a, b] }) => mesh.on(a, b).filter((each) => runsFrom(each, a, b))));
  for (const { nodes } of inside) {
    nodes.forEach((a, k) => {
      const b = nodes[(k + 1) % 3];
      if (a >= points.length) throw tooNarrow(points[0]);
      if (!middles.has(edgeKey(a, b))) for (const other of mesh.on(a, b)) inside.add(other);
    });
  }
  mesh.replace(
    mesh.triangles().filter((triangle) => !inside.has(triangle)),
    [],
  );

  const seams = new Map([...middles].map(([key, middle]) => [key, [middle]]));
  const remesher = new Remesher({
    mesh,
    patches: [flatPatch([0, 0, 1])],
    seams,
    corners: new Set(ends),
    rigidSeams: true,
  });
  const lengthOf = (k: number): number => {
    const { from, to } = segments.at(k % segments.length) as Segment;
    return distance(from, to);
  };
  // A short line alone, such as the edge of a film, asks for nothing small around it.
  const sources = segments.map(({ middle, curved }, k) => ({
    point: middle,
    size: curved ? lengthOf(k) : Math.max(lengthOf(k), Math.min(lengthOf(k - 1), lengthOf(k + 1))),
  }));
  const graded = gradedSizing(size, sources);
  remesher.adapt(sizeAt ? (point) => Math.min(graded(point), sizeAt(point)) : graded, 20, 5);
  const { nodes, elements } = withMiddles(
    mesh,
    (a, b) => middles.get(edgeKey(a, b)) ?? interpolate(mesh.points[a], mesh.points[b]),
  );
  if (bend) unpinch(elements, nodes);
  const pinched = elements.find((element) => isPinched(element, nodes, -1e-9));
  if (pinched) throw tooNarrow(nodes[pinched.nodes[0]]);
  return elements.map((element) => element.nodes.map((node) => nodes[node]));
}
