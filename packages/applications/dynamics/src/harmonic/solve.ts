import { planSystem, refuseOversized, surfaceMeshOf } from '@greenbound/assembly';
import type { Complex, RunOptions } from '@greenbound/numerics';
import type { ProblemSummary } from '@greenbound/statics';
import { coarsenessWarnings } from './doubts.ts';
import { type SweepPoint, sweepPointsOf } from './frequencies.ts';
import { type PreparedDynamics, prepareDynamics, systemAt } from './prepare.ts';
import type { HarmonicProblem } from './problem.ts';
import { respond } from './response.ts';
import type { FrequencyResult, HarmonicSolution } from './solution.ts';

const parametersOf = (points: readonly SweepPoint[]): Complex[] => points.map(({ omega }) => [0, omega]);

export async function solveFrequency(
  prepared: PreparedDynamics,
  { omega, frequency, fields }: SweepPoint,
  run: RunOptions,
): Promise<FrequencyResult> {
  return { omega, frequency, ...(await respond(prepared, [0, omega], { ...run, fields })) };
}

/** Checks a problem as {@link solveHarmonic} does, and tells its size, without solving it. */
export function checkHarmonic(problem: HarmonicProblem): ProblemSummary {
  const [points, prepared] = [sweepPointsOf(problem), prepareDynamics(problem)];
  const doubts = coarsenessWarnings(prepared, parametersOf(points));
  const { boundary, conditions } = systemAt(prepared, [0, points[0].omega]);
  const plan = planSystem(boundary, conditions);
  refuseOversized(plan);
  const warnings = [...doubts, ...plan.warnings];
  return {
    unknowns: plan.size,
    order: boundary.space.order,
    memory: plan.bytes,
    warnings,
    repairs: prepared.body.repairs,
  };
}

/**
 * Finds the steady vibration of a solid, or the sound in a fluid, at each of some frequencies. A quantity of complex
 * amplitude A varies in time as Re(A exp(+iωt)).
 *
 * @throws InputError if the problem cannot be solved as given. Its `path` leads to the value at fault.
 * @throws SolveError if a linear system has no trustworthy solution.
 */
export async function solveHarmonic(problem: HarmonicProblem, options: RunOptions = {}): Promise<HarmonicSolution> {
  const [points, prepared] = [sweepPointsOf(problem), prepareDynamics(problem)];
  const { boundary, repairs } = prepared.body;
  const doubts = coarsenessWarnings(prepared, parametersOf(points));
  const results: FrequencyResult[] = [];
  for (const point of points) results.push(await solveFrequency(prepared, point, options));
  return {
    unknowns: results[0].unknowns,
    order: boundary.space.order,
    repairs,
    warnings: [...new Set([...doubts, ...results.flatMap(({ warnings }) => warnings)])],
    surfaceMesh: surfaceMeshOf(boundary).mesh,
    results,
  };
}
