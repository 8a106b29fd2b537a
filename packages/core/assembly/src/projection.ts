import { type Point, type ReferencePoint, samplePanel, shapeValues } from '@greenbound/geometry';
import { accumulate, range, scale, zeros } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import { ringLength } from './symmetry.ts';

/** A quadrature point of an element, with the normal out of its first side and the values of its shape functions. */
export interface ShapeSample {
  point: Point;
  normal: Point;
  /** The area that it stands for; in a body of revolution, all round the axis. */
  weight: number;
  shapes: number[];
}

/** By basis and degree: the shape functions at each point of the rule, which all elements of a kind share. */
const shapeTables = new WeakMap<object, number[][][]>();

/** Quadrature points that integrate the product of two shape functions, and a little more. */
export function shapeSamples({ panels, space, sides, mirrors }: Boundary, element: number, extra = 0): ShapeSample[] {
  const [basis, { sign }] = [space.bases[element], sides[element][0]];
  const degree = Math.max(6, 2 * basis.order + 4) + extra;
  const samples = samplePanel(panels[element], degree);
  const tables = shapeTables.get(basis) ?? [];
  shapeTables.set(basis, tables);
  tables[degree] ??= samples.map(({ at }) => shapeValues(basis, at));
  return samples.map(({ point, normal, weight }, q) => ({
    point,
    normal: sign < 0 ? scale(normal, -1) : normal,
    weight: weight * ringLength(mirrors, point),
    shapes: tables[degree][q],
  }));
}

/** Σ weights[a] · values[a]. */
export function combine(weights: readonly number[], values: readonly (readonly number[])[]): number[] {
  const sum = zeros(values[0].length);
  for (let a = 0; a < weights.length; a++) accumulate(sum, values[a], weights[a]);
  return sum;
}

/** The nodal values whose integrals against the shape functions are `moments`, by elimination on the mass matrix. */
function fromMoments(samples: readonly ShapeSample[], moments: number[][]): number[][] {
  const count = moments.length;
  const mass = range(count).map(() => zeros(count));
  for (const { weight, shapes } of samples)
    for (let a = 0; a < count; a++) accumulate(mass[a], shapes, weight * shapes[a]);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      if (b === a) continue;
      const factor = -mass[b][a] / mass[a][a];
      accumulate(mass[b], mass[a], factor);
      accumulate(moments[b], moments[a], factor);
    }
  }
  return moments.map((moment, a) => scale(moment, 1 / mass[a][a]));
}

/**
 * The nodal values nearest in the mean square to a traction on an element. Unlike values sampled at the nodes, they
 * keep its force and moment, and they may jump from one element to the next.
 */
export function project(
  samples: readonly ShapeSample[],
  traction: (point: Point, normal: Point) => number[],
): number[][] {
  const values = samples.map(({ point, normal }) => traction(point, normal));
  const moments = samples[0].shapes.map((_, a) =>
    combine(
      samples.map(({ weight, shapes }) => weight * shapes[a]),
      values,
    ),
  );
  return fromMoments(samples, moments);
}

/** The nodal traction on an element that does the same work as a `force` at one point of it. */
export function spread(boundary: Boundary, element: number, at: ReferencePoint, force: readonly number[]): number[][] {
  const moments = shapeValues(boundary.space.bases[element], at).map((shape) => scale(force, shape));
  return fromMoments(shapeSamples(boundary, element), moments);
}
