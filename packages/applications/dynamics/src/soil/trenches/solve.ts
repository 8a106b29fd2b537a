import { rayleighSpeed } from '@greenbound/fundamental-solutions';
import { formatNumber, type RunOptions } from '@greenbound/numerics';
import { trenchesAt } from './frequency.ts';
import { prepare } from './prepare.ts';
import type { TrenchProblem, TrenchSolution } from './problem.ts';

const DOUBTFUL_ERROR = 0.03;

/** Refuses all that {@link solveTrenches} would, and gives a₀ = ωa √(ρ/c₄₄) at each frequency. */
export function checkTrenches(problem: TrenchProblem): { a0: number[] } {
  return { a0: prepare(problem).sites.map(({ frequency }) => frequency) };
}

/** The harmonic response of a disc foundation and of the ground around it, with its trenches and without them. */
export async function solveTrenches(problem: TrenchProblem, options: RunOptions = {}): Promise<TrenchSolution> {
  const prepared = prepare(problem);
  const results = prepared.sites.map((_, index) => trenchesAt(prepared, index));
  const warnings = results
    .filter(({ errorEstimate }) => !(errorEstimate <= DOUBTFUL_ERROR))
    .map(
      ({ omega, errorEstimate }) =>
        `At ω = ${formatNumber(omega)} the error may reach ${formatNumber(100 * errorEstimate, 2)} %. Raise "fineness".`,
    );
  return { rayleighSpeed: prepared.shearSpeed * rayleighSpeed(prepared.sites[0].solid), results, warnings };
}
