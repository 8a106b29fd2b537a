// An outline as a plane figure: its exact edges, and triangles that fill it.
import type { Mesh, Point } from '../mesh.ts';
import { MeshBuilder } from './builder.ts';
import { curveMesh, divideLoops, extentOf, type Fineness } from './divide.ts';
import { fillLoops } from './fill.ts';
import { loopsOf, type Outline } from './outline.ts';

/** A line or a circular arc of an outline, with the material on its left. */
export interface OutlineEdge {
  from: Point;
  to: Point;
  /** The angle that it turns by, counter-clockwise; 0 for a line. */
  sweep: number;
  /** Its groups. */
  names: readonly string[];
  /** The length of its elements, if it has its own. */
  size?: number;
}

/** The edges of each loop of a closed outline, the outer one first. Refuses what `meshOutline` refuses. */
export function outlineEdges({ path, holes }: Omit<Outline, 'open'>): OutlineEdge[][] {
  const loops = loopsOf({ path, holes });
  divideLoops(loops, { size: extentOf(loops) / 8, arcStep: Math.PI / 12 });
  return loops.map(({ curves }, index) => {
    const [x, y] = curves[0].at(0);
    let area = 0;
    for (const { at, sweep, length } of curves) {
      area += (at(0)[0] - x) * (at(1)[1] - y) - (at(0)[1] - y) * (at(1)[0] - x);
      if (sweep !== 0) area += (length / sweep) ** 2 * (sweep - Math.sin(sweep));
    }
    const edges = curves.map(({ at, sweep, names, size }) => ({ from: at(0), to: at(1), sweep, names, size }));
    return area > 0 === (index === 0)
      ? edges
      : edges.toReversed().map((edge) => ({ ...edge, from: edge.to, to: edge.from, sweep: -edge.sweep }));
  });
}

/**
 * Counter-clockwise six-node triangles that fill a closed outline, and the three-node lines on which they end, with the
 * material on their left. Here `arcStep` is in radians.
 */
export function fillOutline(
  { path, holes }: Omit<Outline, 'open'>,
  fineness: Fineness,
): { area: Mesh; boundary: Mesh } {
  const segments = divideLoops(loopsOf({ path, holes }), fineness);
  const builder = new MeshBuilder(3);
  for (const points of fillLoops(segments, fineness.size)) builder.add('triangle6', points, []);
  return { area: builder.mesh, boundary: curveMesh(segments) };
}
