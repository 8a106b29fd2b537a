import type { Point } from '@greenbound/geometry';
import { dot, zeros } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import type { Source } from './collocation.ts';
import type { Density, Discretized } from './layers.ts';
import type { SolveOptions } from './problem.ts';
import { combine, shapeSamples } from './projection.ts';
import type { RigidMode } from './rigid-modes.ts';

/** A linear equation: a coefficient for each unknown of the nodes and ties, and a right-hand side for each load case. If complex, their parts are in turn. */
export interface LinearEquation {
  coefficients: Float64Array;
  rightSides: number[];
}

/** One more equation and one more unknown, where the integral equations alone leave a static problem open. */
export interface SideCondition {
  /** The domains whose equations the unknown enters. */
  domains: readonly number[];
  /** What the unknown multiplies in the equation at a source. */
  column(domain: number, source: Source): number[];
  equation(options: SolveOptions): LinearEquation;
  /** If the unknown is part of the field: the mode that it multiplies, to give minus the value far away. */
  remote?: RigidMode;
}

export const emptyEquation = ({ boundary: { parts }, unknowns, loads }: Discretized): LinearEquation => ({
  coefficients: new Float64Array(parts * (unknowns.count + unknowns.ties.length)),
  rightSides: zeros(parts * loads.length),
});

/** Adds ∫ mode · density dS over an element to the left of the equation. In a complex problem, the densities must be real. */
export function addIntegral(
  equation: LinearEquation,
  boundary: Boundary,
  element: number,
  mode: { at(point: Point, normal: Point): number[] },
  densities: readonly Density[],
): void {
  const samples = shapeSamples(boundary, element);
  const values = samples.map(({ point, normal }) => mode.at(point, normal));
  densities.forEach(({ terms, known }, a) => {
    const moment = combine(
      samples.map(({ weight, shapes }) => weight * shapes[a]),
      values,
    );
    for (const { unknown, vector } of terms) equation.coefficients[boundary.parts * unknown] += dot(moment, vector);
    for (const [c, value] of known.entries()) equation.rightSides[boundary.parts * c] -= dot(moment, value);
  });
}
