import { refuseOversized, solutionOf, surfaceMeshOf, teamFor } from '@greenbound/assembly';
import type { RunOptions } from '@greenbound/numerics';
import type { ProblemSummary } from '@greenbound/statics';
import { coarsenessWarnings } from '../harmonic/doubts.ts';
import { chebyshevRoots, sampleCount } from './chebyshev.ts';
import { MOST_LEAK, modeWarnings } from './doubts.ts';
import { intervalRoots, refuseUnfitIntervals } from './intervals.ts';
import { searchStart } from './lowest.ts';
import { sampleBothSides } from './null-field.ts';
import type { ModalProblem, ModalSolution, Mode } from './problem.ts';
import { type Settings, settingsOf } from './settings.ts';
import { describeMode, withRealVectors } from './shapes.ts';
import { type FreeBody, freeBodyOf, planAt, type Root } from './system.ts';

function prepare(problem: ModalProblem): { settings: Settings; body: FreeBody; summary: ProblemSummary } {
  const [settings, body] = [settingsOf(problem), freeBodyOf(problem)];
  const { prepared, plan } = body;
  const warnings = [...coarsenessWarnings(prepared, [[0, settings.most]]), ...body.warnings];
  const linear = settings.method === 'piezoelectric-modes';
  if (linear) refuseUnfitIntervals(body, settings);
  const samples = linear ? settings.degree + 1 : sampleCount(plan.bytes);
  const memory = (samples + 2) * plan.bytes;
  refuseOversized({ size: plan.size, bytes: memory });
  const { repairs, boundary } = prepared.body;
  return { settings, body, summary: { unknowns: plan.size, order: boundary.space.order, memory, warnings, repairs } };
}

/** Checks a problem as {@link solveModal} does, and tells its size, without solving it. */
export const checkModal = (problem: ModalProblem): ProblemSummary => prepare(problem).summary;

async function findRoots(
  given: FreeBody,
  settings: Settings,
  run: RunOptions,
): Promise<{ roots: Root[]; body: FreeBody }> {
  const { least, most, method } = settings;
  const { boundary } = given.plan;
  const team = teamFor(boundary, 10 * boundary.points.length, { threads: run.threads, signal: run.signal });
  try {
    const progress = async (omega: number): Promise<void> => {
      run.onProgress?.({ phase: 'frequencies', fraction: Math.max(0, Math.min(1, (omega - least) / (most - least))) });
      await team.report(undefined, 0);
    };
    await progress(least);
    const { start, body } = least * given.crossing > 2 ? { start: 0, body: given } : await searchStart(given, team);
    const search = method === 'chebyshev' ? chebyshevRoots : intervalRoots;
    const roots = await search(body, Math.max(start, least), most, team, progress, settings);
    return { roots: roots.filter(({ omega }) => omega[0] >= least && omega[0] <= most), body };
  } finally {
    await team.close();
  }
}

/**
 * Finds every natural frequency of a bounded solid or an enclosed fluid in a range, with its mode shape.
 *
 * @throws InputError if the problem cannot be solved as given. Its `path` leads to the value at fault.
 * @throws SolveError if the search for the frequencies does not converge.
 */
export async function solveModal(problem: ModalProblem, options: RunOptions = {}): Promise<ModalSolution> {
  const { settings, body: checked, summary } = prepare(problem);
  const { memory, ...sizes } = summary;
  const { roots, body } = await findRoots(checked, settings, options);
  const shown = surfaceMeshOf(body.plan.boundary);
  const [results, judged]: [Mode[], { omega: number; leak: number }[]] = [[], []];
  for (const [index, { omega, vector, plan }] of withRealVectors(roots).entries()) {
    const solution = solutionOf(planAt(body.prepared, plan, omega[0]), vector, body.options);
    const { leak, inside } = await sampleBothSides(body, solution, omega[0]);
    judged.push({ omega: omega[0], leak });
    const surface = results.length < settings.fields ? shown : undefined;
    const run = { threads: options.threads, signal: options.signal };
    if (leak < MOST_LEAK) results.push(await describeMode(body, solution, omega, inside, surface, run));
    options.onProgress?.({ phase: 'mode shapes', fraction: (index + 1) / roots.length });
    await new Promise((resume) => setTimeout(resume));
    options.signal?.throwIfAborted();
  }
  return {
    ...sizes,
    warnings: [...new Set([...summary.warnings, ...body.warnings, ...modeWarnings(results, judged)])],
    rigidModes: body.rigidModes,
    surfaceMesh: shown.mesh,
    results,
  };
}
