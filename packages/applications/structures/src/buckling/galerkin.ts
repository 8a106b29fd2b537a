// The buckling loads as stationary values of the energy, on the analog basis.
import { accumulate, dot, SolveError } from '@greenbound/numerics';
import { multiplyTransposed } from '@greenbound/solvers';
import type { AnalogBasis, Operator } from './basis.ts';
import type { CardinalBasis, Term } from './cardinal.ts';
import { lowestRoots, type Root } from './eigen.ts';
import type { Plate } from './input.ts';
import type { Nodes } from './nodes.ts';

/** A support is a spring this many times stiffer than the plate is over one spacing. A stiffer one would lock. */
const PENALTY = 1000;

/** ∇φ of every cardinal function at each sample, as rows of x and rows of y. */
export const gradientsOf = (basis: CardinalBasis, { samples }: Nodes): Float64Array[][] =>
  [{ x: 1 }, { y: 1 }].map((operator) => basis.rows(samples.map(({ point }) => [point, operator])));

/** Σ wₖ aₖ bₖᵀ. */
export function weightedProduct(
  a: readonly Float64Array[],
  weights: readonly number[],
  b: readonly Float64Array[],
): Float64Array[] {
  const scaled = a.map((row, k) => {
    const copy = new Float64Array(row.length);
    accumulate(copy, row, weights[k]);
    return copy;
  });
  return multiplyTransposed(scaled, b);
}

/** Twice the energy of bending and of the supports, as a sum of squares. */
function stiffnessTerms({ nu, rigidity }: Plate, { samples, edgeSamples }: Nodes): Term[] {
  const bending = samples.flatMap(({ point, weight }): Term[] => {
    const [sum, shear] = [1 + nu, 1 - nu].map((factor) => Math.sqrt((factor * weight * rigidity(point)) / 2));
    return [
      [point, { xx: sum, yy: sum }],
      [point, { xx: shear, yy: -shear }],
      [point, { xy: 2 * shear }],
    ];
  });
  const supports = edgeSamples.flatMap(({ point, normal, weight, spacing, deflection, slope, springs }): Term[] => {
    const stiffest = (PENALTY * rigidity(point)) / spacing;
    const w = Math.sqrt(weight * Math.min(deflection ? Infinity : springs[0], stiffest / spacing ** 2));
    const turn = Math.sqrt(weight * Math.min(slope ? Infinity : springs[1], stiffest));
    return [
      [point, { w }],
      [point, { x: turn * normal[0], y: turn * normal[1] }],
    ];
  });
  return [...bending, ...supports];
}

/** The load at which any one deflection stores as much energy as the membrane forces, given at the samples, release. */
export function rayleighQuotient(
  plate: Plate,
  nodes: Nodes,
  forces: readonly number[][],
): (basis: AnalogBasis, weights: Float64Array) => number {
  const terms = stiffnessTerms(plate, nodes);
  return (basis, weights) => {
    const value = (point: Term[0], operator: Operator): number => dot(basis.row(point, operator), weights);
    const released = nodes.samples.reduce((sum, { point, weight }, k) => {
      const [x, y, [xx, yy, xy]] = [value(point, { x: 1 }), value(point, { y: 1 }), forces[k]];
      return sum - weight * (xx * x * x + yy * y * y + 2 * xy * x * y);
    }, 0);
    return terms.reduce((sum, term) => sum + value(...term) ** 2, 0) / released;
  };
}

/** (K + λ ∫ ∇φ · N ∇φ) w = 0, with the membrane forces N at the samples. */
export async function galerkinRoots(
  plate: Plate,
  nodes: Nodes,
  basis: CardinalBasis,
  gradients: readonly Float64Array[][],
  forces: readonly number[][],
  report: (fraction: number) => Promise<void>,
): Promise<Root[]> {
  const stiffness = await basis.gram(stiffnessTerms(plate, nodes), report);
  const fluxes = [
    [0, 2],
    [2, 1],
  ].flatMap((components) =>
    nodes.samples.map(({ weight }, k) => {
      const row = new Float64Array(basis.size);
      for (const d of [0, 1]) accumulate(row, gradients[d][k], -weight * forces[k][components[d]]);
      return row;
    }),
  );
  const roots = lowestRoots(stiffness, multiplyTransposed(gradients.flat(), fluxes), plate.modes);
  if (!roots)
    throw new SolveError(
      'The buckling loads were not found. If little of the plate is compressed, lower "size" or ask for fewer "modes".',
    );
  return roots.map(({ loadFactor, weights }) => ({ loadFactor, weights: basis.expand(weights) }));
}
