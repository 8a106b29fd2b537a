// Exact surfaces, and coarse polygons on them.
import type { Point } from '@greenbound/geometry';
import { accumulate, add, dot, norm, normalize, reject, scale, subtract, unitVector } from '@greenbound/numerics';
import type { Spine } from '../spine.ts';

/** A surface, as the signed distance from it and the unit vector along which that grows. */
export type Constraint = (point: Point) => { height: number; normal: number[] };

/** A smooth part of a body's boundary. A layer is −1 for the matrix. */
export interface Sheet {
  constraint: Constraint;
  /** The layers behind it and in front of it. */
  inside: number;
  outside: number;
  /** How many of its principal curvatures are not zero. */
  curvatures: number;
}

/** Three or four corners in order, either way round. */
export interface Polygon {
  corners: number[];
  sheet: Sheet;
}

/** The boundary of a body and of its layers. */
export interface Skin {
  points: number[][];
  polygons: Polygon[];
}

/** Thrown where a mesh comes out unusable; a finer one, or other walls, may not. */
export class MeshFault extends Error {
  readonly point: Point;

  constructor(point: Point) {
    super('The mesh is degenerate.');
    this.point = point;
  }
}

/** The points at `radius` from a spine. */
export const tube =
  (spine: Spine, radius: number): Constraint =>
  (point) => {
    const offset = subtract(point, spine.nearest(point).point);
    return { height: norm(offset) - radius, normal: normalize(offset) };
  };

/** The plane through `origin` with a unit `normal`. */
export const plane =
  (origin: Point, normal: number[]): Constraint =>
  (point) => ({ height: dot(subtract(point, origin), normal), normal });

/** The plane on which one coordinate is `position`. */
export const wall = (axis: number, position: number): Constraint =>
  plane(scale(unitVector(3, axis), position), unitVector(3, axis));

/** A point on all the surfaces, by Newton steps of least length from `start`; nothing if they do not meet near it. */
export function project(start: Point, constraints: Iterable<Constraint>, tolerance: number): number[] | undefined {
  let point = [...start];
  for (let iteration = 0; iteration < 25; iteration++) {
    const [step, basis]: [number[], number[][]] = [[0, 0, 0], []];
    let worst = 0;
    for (const constraint of constraints) {
      const { height, normal } = constraint(point);
      const rest = reject(normal, basis);
      worst = Math.max(worst, Math.abs(height));
      if (!(norm(rest) > 1e-3)) continue;
      accumulate(step, rest, -(height + dot(step, normal)) / dot(rest, rest));
      basis.push(normalize(rest));
    }
    point = add(point, step);
    if (worst <= tolerance) return point;
  }
  return undefined;
}
