import { boundsOf } from '@greenbound/geometry';
import type { Solid } from '@greenbound/materials';
import {
  distance,
  InputError,
  maxAbs,
  type RunOptions,
  refuseUnknownKeys,
  scale,
  unknownName,
} from '@greenbound/numerics';
import { unbounded } from '../elements/surroundings.ts';
import { published } from '../layout.ts';
import { onOneThread } from '../one-thread.ts';
import { byElements, scaledMatrix } from './by-elements.ts';
import { bySeries, obstacleToSeries } from './by-series.ts';
import { LAYOUT_KEYS, prepare } from './prepare.ts';
import type { InclusionCheck, InclusionProblem, InclusionSolution } from './problem.ts';
import { solutionOf } from './results.ts';

const METHODS = ['imperfect-inclusions', 'circular-elements'] as const;
const COMPONENTS = ['xx', 'yy', 'xy'] as const;

function remoteOf({ remoteStress = {} }: InclusionProblem): number[] {
  refuseUnknownKeys(remoteStress, COMPONENTS, ['remoteStress']);
  const remote = COMPONENTS.map((key) => remoteStress[key] ?? 0);
  if (maxAbs(remote) > 0 && remote.every(Number.isFinite)) return remote;
  throw new InputError('The plane needs a remoteStress with a finite xx, yy or xy that is not zero.', ['remoteStress']);
}

function plan(problem: InclusionProblem) {
  refuseUnknownKeys(problem, ['plane', 'materials', 'matrix', 'remoteStress', 'method', 'terms', ...LAYOUT_KEYS]);
  const prepared = prepare(problem, problem);
  const remote = remoteOf(problem);
  const { method = METHODS[problem.terms === undefined && obstacleToSeries(prepared, problem) ? 1 : 0] } = problem;
  if (!METHODS.includes(method)) throw new InputError(unknownName('method', String(method), METHODS), ['method']);
  if (method === 'imperfect-inclusions') return { prepared, method, solve: bySeries(prepared, problem, remote) };

  if (problem.terms !== undefined) throw new InputError('Circular elements take "nodes", not "terms".', ['terms']);
  const { min, max } = boundsOf(prepared.circles.map(({ centre }) => [...centre, 0]));
  const size = distance(min, max) + maxAbs(prepared.circles.map(({ radius }) => radius));
  const matrix = scaledMatrix(problem, prepared.solids.get(problem.matrix) as Solid, size);
  const flux = [
    [remote[0], remote[2]],
    [remote[2], remote[1]],
  ];
  const load = { gradient: matrix.law.gradient(flux), flux: flux.map((row) => scale(row, 1 / matrix.modulus)) };
  return { prepared, method, solve: byElements(prepared, problem, matrix, unbounded([load])) };
}

/** Refuses all that {@link solveInclusions} would refuse, without solving. */
export function checkInclusions(problem: InclusionProblem): InclusionCheck {
  const { prepared, method } = plan(problem);
  return { method, inclusions: prepared.circles.map(published) };
}

/** Solves an unbounded plane with circular holes and inclusions, perfectly bonded or through springs, under a remote stress. */
export async function solveInclusions(problem: InclusionProblem, options: RunOptions = {}): Promise<InclusionSolution> {
  const { prepared, solve } = plan(problem);
  return solutionOf(prepared, await onOneThread(options, solve));
}
