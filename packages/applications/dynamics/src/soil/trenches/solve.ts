import { rayleighSpeed } from '@greenbound/fundamental-solutions';
import { formatNumber, type RunOptions } from '@greenbound/numerics';
import type { SweepWork } from '@greenbound/parallel';
import { overFrequencies, pauseOf, type Step } from '../sweep.ts';
import { trenchesAt } from './frequency.ts';
import { type Prepared, prepare } from './prepare.ts';
import type { TrenchProblem, TrenchResult, TrenchSolution } from './problem.ts';

const DOUBTFUL_ERROR = 0.03;

/** Refuses all that {@link solveTrenches} would, and gives a₀ = ωa √(ρ/c₄₄) at each frequency. */
export function checkTrenches(problem: TrenchProblem): { a0: number[] } {
  return { a0: prepare(problem).sites.map(({ frequency }) => frequency) };
}

export const trenchWork: SweepWork<Prepared, Step, TrenchResult> = {
  module: import.meta.url,
  name: 'trenchWork',
  create:
    (prepared) =>
    ({ index }, options) =>
      trenchesAt(prepared, index, pauseOf(options, 'ring elements')),
};

/** The harmonic response of a disc foundation and of the ground around it, with its trenches and without them. */
export async function solveTrenches(problem: TrenchProblem, options: RunOptions = {}): Promise<TrenchSolution> {
  const prepared = prepare(problem);
  const results = await overFrequencies('trench-isolation-1', trenchWork, prepared, prepared.omega, options);
  const warnings = results
    .filter(({ errorEstimate }) => !(errorEstimate <= DOUBTFUL_ERROR))
    .map(
      ({ omega, errorEstimate }) =>
        `At ω = ${formatNumber(omega)} the error may reach ${formatNumber(100 * errorEstimate, 2)} %. Raise "fineness".`,
    );
  return { rayleighSpeed: prepared.shearSpeed * rayleighSpeed(prepared.sites[0].solid), results, warnings };
}
