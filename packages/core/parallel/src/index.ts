/** A team of threads over shared memory. Outside Node, a team is the calling thread alone. @module */
import type { Ranks, RunOptions } from '@greenbound/numerics';
import type { Platform } from './job.ts';
import { runSweep, type Sweep } from './sweep/sweep.ts';
import { SINGLE_RANK, Team } from './team.ts';

export type { Handler, JobDefinition } from './job.ts';
export type { SweepWork } from './sweep/lanes.ts';
export type { Sweep } from './sweep/sweep.ts';
export type { Job, Phase, Team } from './team.ts';

const platform: Platform = { cores: 1, memory: 2 ** 32 };

/** Has workers load a job's code before their team starts. Outside Node there are none. */
export function startEarly(_job: { module: string }, _options: RunOptions = {}): void {}

/** Starts a team. */
export const startTeam = (options: RunOptions = {}): Team => new Team(platform, options);

/**
 * Runs `work` as one of the ranks that Open MPI's `mpirun` has started, or else as a single rank. Under `mpirun` it can
 * be called once; meanwhile the default threads and {@link usableMemory} are this rank's share of its machine.
 *
 * If `work` fails on any rank, the call rejects on all with that error. If some rank is too busy to learn of it within
 * a few seconds, the error is printed and all processes end, with status 2 for an `InputError` and otherwise 1.
 */
export const withRanks = async <Result>(
  work: (ranks: Ranks, warnings: string[]) => Result | Promise<Result>,
): Promise<Result> => work(SINGLE_RANK, []);

/**
 * Solves independent items, such as frequencies, and returns their results in order, on every rank.
 *
 * Ranks take different items, unless one item is too large for one rank or is the last left. Threads take different
 * items too, as far as memory allows, and otherwise share the work of each. With `options.checkpoint`, each finished item
 * is saved, and one that is found there is not solved again.
 */
export const sweep = <Payload, Item, Result>(
  definition: Sweep<Payload, Item, Result>,
  options: RunOptions = {},
): Promise<Result[]> => runSweep(platform, definition, options);

/** Bytes that this process may use; in a browser, a guess. */
export const usableMemory = (): number => platform.memory;
