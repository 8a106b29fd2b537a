// Meshes of a cell's walls, and of the arcs of its inclusions that lie within them.
import type { Element, Mesh, Point } from '@greenbound/geometry';
import { add, distance, range, scale, subtract } from '@greenbound/numerics';
import type { Circle } from '../elements/circle.ts';

/** A curve by its parameter, from 0 to 1. */
export type Curve = (along: number) => Point;

/** Halves a curve until each piece is no longer than `sizeAt` its middle. */
export function halved(curve: Curve, sizeAt: (point: Point) => number): Curve[] {
  const middle = curve(0.5);
  if (distance(curve(0), middle) + distance(middle, curve(1)) <= sizeAt(middle)) return [curve];
  return [0, 1].flatMap((half) => halved((along) => curve((half + along) / 2), sizeAt));
}

/** The length of a tangent from a point to a circle, or half a chord from within: the scale on which its field varies there. */
export const tangentTo = ({ centre, radius }: Circle, point: Point): number =>
  Math.max(0.02 * radius, Math.sqrt(Math.abs(distance(centre, point) ** 2 - radius ** 2)));

/** Where a circle crosses the lines of a cell's walls. */
function crossings({ centre, radius }: Circle, size: readonly number[]): Point[] {
  return [0, 1].flatMap((axis) =>
    [0, size[axis]]
      .filter((wall) => Math.abs(wall - centre[axis]) < radius)
      .flatMap((wall) =>
        [-1, 1].map((sign) => {
          const across = centre[1 - axis] + sign * Math.sqrt(radius ** 2 - (wall - centre[axis]) ** 2);
          return axis === 0 ? [wall, across] : [across, wall];
        }),
      ),
  );
}

const between = (cuts: number[]): number[][] =>
  cuts.sort((a, b) => a - b).flatMap((from, k) => (cuts[k + 1] - from > 1e-9 ? [[from, cuts[k + 1]]] : []));

/** The straight pieces of a cell's walls between its corners and the circles that cross them. */
export function wallPieces(size: readonly number[], circles: readonly Circle[]): Curve[] {
  const corners = [
    [0, 0],
    [size[0], 0],
    [size[0], size[1]],
    [0, size[1]],
  ];
  const points = circles.flatMap((circle) => crossings(circle, size));
  return corners.flatMap((start, side) => {
    const [axis, step] = [side % 2, subtract(corners[(side + 1) % 4], start)];
    const cuts = points
      .filter((point) => point[1 - axis] === start[1 - axis])
      .map((point) => (point[axis] - start[axis]) / step[axis])
      .filter((cut) => cut > 0 && cut < 1);
    return between([0, 1, ...cuts]).map(
      ([from, to]): Curve =>
        (along) =>
          add(start, step, from + along * (to - from)),
    );
  });
}

/** The arcs of a circle that lie in a cell. */
export function arcsWithin(circle: Circle, size: readonly number[]): Curve[] {
  const { centre, radius } = circle;
  const angles = crossings(circle, size).map(([x, y]) => Math.atan2(y - centre[1], x - centre[0]));
  const first = Math.min(...(angles.length > 0 ? angles : [0]));
  return between([first, ...angles, first + 2 * Math.PI])
    .map(
      ([from, to]): Curve =>
        (along) =>
          add(
            centre,
            scale(
              [Math.cos, Math.sin].map((wave) => wave(from + along * (to - from))),
              radius,
            ),
          ),
    )
    .filter((arc) => arc(0.5).every((x, k) => x > 0 && x < size[k]));
}

/** One cubic element on each curve. Ends that coincide are one node. */
export function meshOf(curves: readonly Curve[], size: readonly number[]): Mesh {
  const nodes: Point[] = [];
  const ends: number[] = [];
  const added = ([x, y]: Point): number => nodes.push([x, y, 0]) - 1;
  const end = (point: Point): number =>
    ends.find((node) => distance(point, nodes[node]) < 1e-8 * Math.max(...size)) ?? ends[ends.push(added(point)) - 1];
  const elements = curves.map(
    (curve): Element => ({
      type: 'line4',
      nodes: [end(curve(0)), end(curve(1)), ...range(2).map((k) => added(curve((k + 1) / 3)))],
    }),
  );
  return { dimension: 2, nodes, elements, groups: new Map() };
}
