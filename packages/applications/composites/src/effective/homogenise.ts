import {
  type Boundary,
  type BoundarySolution,
  type Conditions,
  combine,
  type SolveOptions,
  shapeSamples,
  solveBoundary,
} from '@greenbound/assembly';
import { invertLaw } from '@greenbound/materials';
import { accumulate, dot, InputError, range, SolveError, unknownName, zeros } from '@greenbound/numerics';
import { asymmetryOf, symmetricPart } from './properties.ts';
import { CELL_CONDITIONS, type CellConditions, slotsOf, unitLoads, wallsOf } from './unit-loads.ts';

export type { CellConditions };

/** A cell's response to every unit load. */
export interface Homogenised {
  /**
   * From the mean gradient to the mean flux, made symmetric. Its rows are the strains in Voigt order with engineering
   * shears (in 2D xx, yy, xy), then the gradient of each further component.
   */
  law: number[][];
  /** The asymmetry that it had, as a part of its diagonal: a measure of its error. */
  asymmetry: number;
  /** With `symmetric` walls: the largest coupling, so measured, that a cell which is its own mirror image cannot have. */
  forbidden: number;
  /** The solved systems, each with the row of the law that each of its load cases stands for. */
  systems: { solution: BoundarySolution; slots: number[] }[];
  /** By row: the multiples of the unit loads whose sum has this mean gradient. */
  weightsOf(gradient: readonly number[]): number[];
}

/** Whatever solves as `solveBoundary` does. */
export type BoundarySolver = (
  boundary: Boundary,
  conditions: Conditions,
  options: SolveOptions,
) => Promise<BoundarySolution>;

/** Refuses conditions that are unknown, or that cannot load this cell. */
export function checkCellConditions(boundary: Boundary, size: readonly number[], conditions: CellConditions): void {
  const path = ['cell', 'conditions'];
  if (!CELL_CONDITIONS.includes(conditions))
    throw new InputError(unknownName('conditions', String(conditions), CELL_CONDITIONS), path);
  const { components, vectorComponents, mesh } = boundary;
  if (conditions === 'symmetric' && components > 1 && (components > mesh.dimension || components !== vectorComponents))
    throw new InputError(
      'Symmetric walls cannot mirror a piezoelectric or coupled field. Use periodic conditions.',
      path,
    );
  if (conditions !== 'traction') return;
  const walls = wallsOf(boundary, size);
  const covered = zeros(mesh.dimension);
  walls.forEach((wall, element) => {
    if (wall !== undefined)
      for (const { weight } of shapeSamples(boundary, element)) covered[wall] += (weight * size[wall]) / 2;
  });
  const volume = size.reduce((product, side) => product * side);
  const open = covered.findIndex((part) => part < (1 - 1e-6) * volume);
  if (open >= 0)
    throw new InputError(
      `A hole or a bore opens on the walls normal to ${'xyz'[open]}, and nothing there can take a uniform traction. Use periodic or displacement conditions.`,
      path,
    );
}

/** By load case and slot: the mean flux ∮ t ⊗ x dS / V, or the mean gradient ∮ u ⊗ n dS / V, over the walls. */
function means(
  { plan: { boundary }, layers, values }: BoundarySolution,
  size: readonly number[],
  walls: readonly (number | undefined)[],
  of: 'flux' | 'gradient',
): number[][] {
  const volume = size.reduce((product, side) => product * side);
  const sums = values.map(() => range(boundary.components).map(() => zeros(size.length)));
  walls.forEach((wall, element) => {
    if (wall === undefined) return;
    const [{ domain, index }] = boundary.sides[element];
    const { elements, densities } = layers[domain];
    const samples = shapeSamples(boundary, element);
    const arms = samples.map(({ point, normal }) =>
      size.map((side, k) => (of === 'flux' ? point[k] - side / 2 : normal[k])),
    );
    elements[index][of === 'flux' ? 'singleSlots' : 'doubleSlots'].forEach((slot, a) => {
      const moment = combine(
        samples.map(({ weight, shapes }) => (weight * shapes[a]) / volume),
        arms,
      );
      for (const [c, value] of densities[slot].known.entries())
        for (const [J, row] of sums[c].entries()) accumulate(row, moment, value[J]);
    });
  });
  return sums.map((sum) =>
    slotsOf(boundary).map(({ component: J, axis: k, strain }) =>
      strain && J !== k ? (sum[J][k] + sum[k][J]) / (of === 'flux' ? 2 : 1) : sum[J][k],
    ),
  );
}

/**
 * The effective law of a cell that spans 0 … `size` on each axis, in 2D or 3D and for any static physics. For periodic
 * conditions, opposite walls must have the same mesh.
 */
export async function homogenise(
  boundary: Boundary,
  size: readonly number[],
  conditions: CellConditions,
  options: SolveOptions = {},
  solve: BoundarySolver = solveBoundary,
): Promise<Homogenised> {
  checkCellConditions(boundary, size, conditions);
  const walls = wallsOf(boundary, size);
  const systems: Homogenised['systems'] = [];
  const responses: number[][] = [];
  for (const { slots, ...loads } of unitLoads(boundary, size, walls, conditions)) {
    const solution = await solve(boundary, loads, options);
    systems.push({ solution, slots });
    for (const [c, mean] of means(solution, size, walls, conditions === 'traction' ? 'gradient' : 'flux').entries())
      responses[slots[c]] = mean;
  }
  if (!responses.flat().every(Number.isFinite)) throw new SolveError('The mean fields of the cell are not finite.');
  const systemOf = (slot: number): number => systems.findIndex(({ slots }) => slots.includes(slot));
  let forbidden = 0;
  const allowed = responses.map((row, i) =>
    row.map((value, j) => {
      if (systemOf(i) === systemOf(j)) return value;
      forbidden = Math.max(forbidden, Math.abs(value) / Math.sqrt(Math.abs(row[i] * responses[j][j])));
      return 0;
    }),
  );
  const law = conditions === 'traction' ? invertLaw(symmetricPart(allowed)) : symmetricPart(allowed);
  return {
    law,
    asymmetry: asymmetryOf(allowed),
    forbidden,
    systems,
    weightsOf: (gradient) => (conditions === 'traction' ? law.map((row) => dot(row, gradient)) : [...gradient]),
  };
}
