// What an eigenproblem needs of the engine: the matrix alone, and the fields of a vector that was found elsewhere.
import type { Point } from '@greenbound/geometry';
import { range, zeros } from '@greenbound/numerics';
import { startTeam, type Team } from '@greenbound/parallel';
import type { Host } from '@greenbound/regularization';
import type { BlockMatrix } from '@greenbound/solvers';
import { assemble } from './assemble.ts';
import { solvedLayers } from './layers.ts';
import type { Plan } from './plan.ts';
import { layerPotentials } from './potentials.ts';
import type { SolveOptions } from './problem.ts';
import type { BoundarySolution } from './solve.ts';

/** The dense matrix of a plan. Release it when done. */
export const assembleMatrix = async (plan: Plan, team: Team, options: SolveOptions): Promise<BlockMatrix> =>
  (await assemble(plan, team, options)).matrix;

/** The solution whose unknowns are `values`, for a plan of bounded domains with one load case. */
export function solutionOf(plan: Plan, values: Float64Array, options: SolveOptions): BoundarySolution {
  const { components, parts } = plan.boundary;
  return {
    plan,
    options,
    values: [values],
    layers: plan.layers.map((layer) => solvedLayers(layer, [values], parts)),
    remote: [() => zeros(components * parts)],
    solver: { method: 'lu', iterations: 0, residual: 0 },
    memory: plan.bytes,
    equilibrium: [0],
    timings: { setup: 0, assembly: 0, solution: 0 },
    warnings: [],
  };
}

/**
 * What the two layers of a bounded domain give at points off its boundary, in the first load case. That is the field at
 * a point `inside` it, and must vanish at any other. Each point's `anchor` is the part of the boundary nearest to it.
 */
export async function representedField(
  solution: BoundarySolution,
  domain: number,
  targets: readonly { point: Point; anchor: Host; inside: boolean }[],
): Promise<number[][]> {
  if (targets.length === 0) return [];
  const { components, parts } = solution.plan.boundary;
  const points = targets.map(({ inside, ...target }) => ({ ...target, enclosed: inside }));
  const values = await layerPotentials(solution, domain, 'field', points, startTeam({ threads: 1 }));
  const channels = values.length / (targets.length * components);
  return targets.map((_, k) =>
    range(components * parts).map(
      (j) => values[(k * components + (j % components)) * channels + Math.floor(j / components)],
    ),
  );
}
