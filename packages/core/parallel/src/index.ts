/** A team of threads over shared memory. Outside Node, a team is the calling thread alone. @module */
import type { Ranks, RunOptions } from '@greenbound/numerics';
import type { Platform } from './job.ts';
import { SINGLE_RANK, Team } from './team.ts';

export type { Handler, JobDefinition } from './job.ts';
export type { Job, Team } from './team.ts';

const platform: Platform = { cores: 1, memory: 2 ** 32 };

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

/** Bytes that this process may use; in a browser, a guess. */
export const usableMemory = (): number => platform.memory;
