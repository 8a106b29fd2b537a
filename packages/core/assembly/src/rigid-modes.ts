import { boundsOf, type Point, pointOnPlanes } from '@greenbound/geometry';
import {
  accumulate,
  add,
  cross,
  distance,
  dot,
  normalize,
  Partition,
  range,
  resize,
  scale,
  subtract,
  unitVector,
  zeros,
} from '@greenbound/numerics';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Boundary } from './boundary.ts';
import type { Domain } from './domains.ts';
import type { Discretized } from './layers.ts';
import type { MirrorPlane } from './problem.ts';
import { combine } from './projection.ts';
import { parityOf, reflect, reflectionSigns } from './symmetry.ts';

/** A field without flux: a constant, or a rotation. Its values are of order one on the body. */
export interface RigidMode {
  at(point: Point): number[];
  /** The constant field, or the translation at the body's centre. */
  translation: number[];
  /** The rotation vector, times the body's radius. */
  rotation: number[];
}

export const isInfinitePlate = ({ outer, medium }: Domain): boolean => !outer && medium.freePlanes?.length === 2;

/** Sets of domains that interfaces join. */
export function bodiesOf({ domains, sides }: Boundary): number[][] {
  const partition = new Partition(domains.length);
  for (const [first, second] of sides) if (second) partition.join(first.domain, second.domain);
  return partition.sets();
}

const modeOf = (translation: number[], rotation: number[], centre: Point, radius: number): RigidMode => ({
  translation,
  rotation,
  at: (point) => add(translation, resize(cross(rotation, subtract(point, centre)), translation.length), 1 / radius),
});

/** The rigid modes of some domains that have the symmetry of the mirror planes that cut them, and how to mix them. */
export function rigidModes(
  boundary: Boundary,
  among: readonly number[],
): { modes: RigidMode[]; mix(weights: number[]): RigidMode } {
  const { mesh, domains, components, vectorComponents } = boundary;
  const unbounded = among.some((domain) => !domains[domain].outer);
  const planes = boundary.mirrors.filter(
    (plane) => unbounded || plane.revolved || among.some((domain) => domains[domain].outer?.planes.includes(plane)),
  );
  const points = among.flatMap((domain) =>
    domains[domain].elements.flatMap((e) => mesh.elements[e].nodes.map((node) => mesh.nodes[node])),
  );
  const { min, max } = boundsOf(
    points.length > 0
      ? points
      : [
          [0, 0, 0],
          [1, 1, 1],
        ],
  );
  const centre = pointOnPlanes(planes, scale(add(min, max), 0.5));
  const radius = distance(min, max) / 2;
  // Far away, only a plate is soft enough to tilt under a moment.
  const turning = unbounded
    ? among.some((domain) => isInfinitePlate(domains[domain]))
      ? [0, 1]
      : []
    : mesh.dimension === 2
      ? [2]
      : [0, 1, 2];
  const axes = vectorComponents === 0 ? [] : turning;
  const candidates = [
    ...range(components).map((j) => modeOf(unitVector(components, j), zeros(3), centre, radius)),
    ...axes.map((axis) => modeOf(zeros(components), unitVector(3, axis), centre, radius)),
  ];
  const probe = add(centre, [1, 2, 3], radius);
  const keeps = (mode: RigidMode, plane: MirrorPlane): boolean => {
    const signs = reflectionSigns([plane], components, vectorComponents);
    return (
      distance(
        mode.at(reflect([plane], probe)),
        mode.at(probe).map((value, j) => value * signs[j] * parityOf([plane])),
      ) < 0.1
    );
  };
  const modes = candidates.filter((mode) => planes.every((plane) => keeps(mode, plane)));
  const mix = (weights: number[]): RigidMode =>
    modeOf(
      combine(
        weights,
        modes.map((mode) => mode.translation),
      ),
      combine(
        weights,
        modes.map((mode) => mode.rotation),
      ),
      centre,
      radius,
    );
  return { modes, mix };
}

/** The directions in which a bed of springs has any stiffness. */
function sprungDirections(stiffness: number[][] | undefined): number[][] {
  if (!stiffness) return [];
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(stiffness), {
    assumeSymmetric: true,
  });
  return realEigenvalues.flatMap((value, k) =>
    value > 1e-14 * Math.max(...realEigenvalues) ? [eigenvectorMatrix.getColumn(k)] : [],
  );
}

/**
 * Sorts a body's rigid modes into those that its supports leave free and those that they hold. A mode r is free if
 * Σ (r·d)² over the held directions d is no more than the error in those directions explains.
 */
export function sortModes(
  { boundary, unknowns }: Discretized,
  body: readonly number[],
): { free: RigidMode[]; held: RigidMode[] } {
  const { modes, mix } = rigidModes(boundary, body);
  if (modes.length === 0) return { free: [], held: [] };
  const [work, noise] = [0, 1].map(() => modes.map(() => zeros(modes.length)));
  for (const { point, faces } of unknowns.nodes) {
    for (const { support, domains, fixed, normal, normalError } of faces) {
      if (!support || !body.includes(domains[0])) continue;
      // Periodic faces hold only the difference between them.
      const near = support.period && subtract(point, resize(support.period, 3));
      const values = modes.map((mode) => (near ? subtract(mode.at(point), mode.at(near)) : mode.at(point)));
      const held = fixed.filter((direction) => !support.tie || dot(direction, support.tie) === 0);
      for (const direction of [...held, ...sprungDirections(support.spring?.(point, normal))]) {
        const along = values.map((value) => dot(value, direction));
        modes.forEach((_, m) => {
          accumulate(work[m], along, along[m]);
          accumulate(
            noise[m],
            values.map((value) => dot(value, values[m])),
            normalError ** 2,
          );
          noise[m][m] += 1e-13;
        });
      }
    }
  }
  if (noise[0][0] === 0) return { free: modes, held: [] };
  const symmetric = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).div(2);
  const whiten = inverse(new CholeskyDecomposition(symmetric(new Matrix(noise))).lowerTriangularMatrix);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    symmetric(whiten.mmul(new Matrix(work)).mmul(whiten.transpose())),
    { assumeSymmetric: true },
  );
  const mixed = eigenvectorMatrix
    .transpose()
    .mmul(whiten)
    .to2DArray()
    .map((weights) => mix(normalize(weights)));
  return {
    free: mixed.filter((_, k) => realEigenvalues[k] < 1),
    held: mixed.filter((_, k) => realEigenvalues[k] >= 1),
  };
}
