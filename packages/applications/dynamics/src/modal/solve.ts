import { refuseOversized, solutionOf, surfaceMeshOf, teamFor } from '@greenbound/assembly';
import { formatNumber, type RunOptions } from '@greenbound/numerics';
import type { ProblemSummary } from '@greenbound/statics';
import { coarsenessWarnings } from '../harmonic/doubts.ts';
import { chebyshevRoots, FEWEST_SAMPLES, sampleCount } from './chebyshev.ts';
import { intervalRoots, refuseUnfitIntervals } from './intervals.ts';
import { searchStart } from './lowest.ts';
import { sampleBothSides } from './null-field.ts';
import type { ModalProblem, ModalSolution, Mode } from './problem.ts';
import { type Settings, settingsOf } from './settings.ts';
import { describeMode, withRealVectors } from './shapes.ts';
import { type FreeBody, freeBodyOf, planAt, type Root } from './system.ts';

/** A root is a mode if its layers leave less than this outside the material. From the second to the third is in doubt. */
const [MOST_LEAK, CLEARLY_TRUE, CLEARLY_FALSE] = [0.25, 0.1, 0.5];
/** An imaginary part above this share of a frequency shows that the mesh no longer resolves the mode. */
const UNRESOLVED = 5e-3;

function prepare(problem: ModalProblem): { settings: Settings; body: FreeBody; summary: ProblemSummary } {
  const [settings, body] = [settingsOf(problem), freeBodyOf(problem)];
  const { prepared, plan } = body;
  const warnings = [...coarsenessWarnings(prepared, [[0, settings.most]]), ...body.warnings];
  const linear = settings.method === 'piezoelectric-modes';
  if (linear) refuseUnfitIntervals(body, settings);
  const samples = linear ? settings.degree + 1 : Math.max(FEWEST_SAMPLES, sampleCount(plan.bytes));
  const memory = (samples + 2) * plan.bytes;
  refuseOversized({ size: plan.size, bytes: memory });
  const { repairs, boundary } = prepared.body;
  return { settings, body, summary: { unknowns: plan.size, order: boundary.space.order, memory, warnings, repairs } };
}

/** Checks a problem as {@link solveModal} does, and tells its size, without solving it. */
export const checkModal = (problem: ModalProblem): ProblemSummary => prepare(problem).summary;

async function findRoots(
  body: FreeBody,
  settings: Settings,
  run: RunOptions,
): Promise<{ roots: Root[]; warnings: string[] }> {
  const { least, most, method } = settings;
  const { boundary } = body.plan;
  const team = teamFor(boundary, 10 * boundary.points.length, { threads: run.threads, signal: run.signal });
  try {
    const progress = async (omega: number): Promise<void> => {
      run.onProgress?.({ phase: 'frequencies', fraction: Math.max(0, Math.min(1, (omega - least) / (most - least))) });
      await team.report(undefined, 0);
    };
    await progress(least);
    const { start, warnings } = least * body.crossing > 2 ? { start: 0, warnings: [] } : await searchStart(body, team);
    const search = method === 'chebyshev' ? chebyshevRoots : intervalRoots;
    const roots = await search(body, Math.max(start, least), most, team, progress, settings);
    return { roots: roots.filter(({ omega }) => omega[0] >= least && omega[0] <= most), warnings };
  } finally {
    await team.close();
  }
}

const listed = (omegas: readonly number[]): string =>
  `ω = ${omegas
    .slice(0, 4)
    .map((omega) => formatNumber(omega, 5))
    .join(', ')}${omegas.length > 4 ? ` and ${omegas.length - 4} more` : ''}`;

/**
 * Finds every natural frequency of a bounded solid or an enclosed fluid in a range, with its mode shape.
 *
 * @throws InputError if the problem cannot be solved as given. Its `path` leads to the value at fault.
 * @throws SolveError if the search for the frequencies does not converge.
 */
export async function solveModal(problem: ModalProblem, options: RunOptions = {}): Promise<ModalSolution> {
  const { settings, body, summary } = prepare(problem);
  const { memory, ...sizes } = summary;
  const { roots, warnings } = await findRoots(body, settings, options);
  const shown = surfaceMeshOf(body.plan.boundary);
  const [results, doubtful]: [Mode[], number[]] = [[], []];
  for (const [index, { omega, vector, plan }] of withRealVectors(roots).entries()) {
    const solution = solutionOf(planAt(body.prepared, plan, omega[0]), vector, body.options);
    const { leak, inside } = await sampleBothSides(body, solution, omega[0]);
    if (!(leak < CLEARLY_TRUE || leak > CLEARLY_FALSE)) doubtful.push(omega[0]);
    const surface = results.length < settings.fields ? shown : undefined;
    const run = { threads: options.threads, signal: options.signal };
    if (leak < MOST_LEAK) results.push(await describeMode(body, solution, omega, inside, surface, run));
    options.onProgress?.({ phase: 'mode shapes', fraction: (index + 1) / roots.length });
    await new Promise((resume) => setTimeout(resume));
    options.signal?.throwIfAborted();
  }
  const rough = results.filter(({ omega, imaginaryPart }) => Math.abs(imaginaryPart) > UNRESOLVED * omega);
  if (rough.length > 0) {
    warnings.push(
      `The modes at ${listed(rough.map(({ omega }) => omega))} have imaginary parts above ${100 * UNRESOLVED} % of their frequency, so they may be off by as much or more. Refine the mesh.`,
    );
  }
  if (doubtful.length > 0) {
    warnings.push(
      `The mesh is too coarse to tell for certain whether there is a mode at ${listed(doubtful)}, or only a resonance of the space outside. Refine it.`,
    );
  }
  return {
    ...sizes,
    warnings: [...new Set([...summary.warnings, ...warnings])],
    rigidModes: body.rigidModes,
    surfaceMesh: shown.mesh,
    results,
  };
}
