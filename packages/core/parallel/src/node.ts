import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Ranks, type RunOptions, SolveError } from '@greenbound/numerics';
import { type Failure, revive } from './failure.ts';
import type { Platform, WorkerLink } from './job.ts';
import { runSweep, type Sweep } from './sweep/sweep.ts';
import { SINGLE_RANK, Team } from './team.ts';

export type { Handler, JobDefinition } from './job.ts';
export type { SweepWork } from './sweep/lanes.ts';
export type { Sweep } from './sweep/sweep.ts';
export type { Job, Phase, Team } from './team.ts';

function startWorker(): WorkerLink {
  // Flags of the main program, such as --input-type, would stop a worker from loading its file.
  const worker = new Worker(new URL('./worker.js', import.meta.url), { execArgv: [] });
  const waiting: { resolve: (value: unknown) => void; reject: (error: Error) => void }[] = [];
  let lost: Error | undefined;
  const lose = (reason: string): void => {
    lost ??= new SolveError(`A worker thread was lost (${reason}). Run with one thread to do without workers.`);
    for (const { reject } of waiting.splice(0)) reject(lost);
  };
  worker.on('message', ({ value, failure }: { value?: unknown; failure?: Failure }) => {
    const request = waiting.shift();
    if (failure) request?.reject(revive(failure));
    else request?.resolve(value);
  });
  worker.on('error', (error) => lose(error.message));
  worker.on('exit', (code) => lose(`exit code ${code}`));
  return {
    send: (request) =>
      new Promise((resolve, reject) => {
        if (lost) throw lost;
        worker.postMessage(request);
        waiting.push({ resolve, reject });
      }),
    stop: async () => {
      await worker.terminate();
    },
  };
}

/** Workers that were started before their team. */
const early: WorkerLink[] = [];

const platform: Platform = {
  cores: Math.min(availableParallelism(), 256),
  memory: Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
  start: () => early.pop() ?? startWorker(),
};

/** Has workers load a job's code now, for a team that starts before the event loop next turns. If none does, they end. */
export function startEarly({ module }: { module: string }, { threads = platform.cores }: RunOptions = {}): void {
  while (early.length + 1 < Math.min(threads, platform.cores)) {
    early.push(startWorker());
    early[early.length - 1].send({ kind: 'load', module }).catch(() => {}); // the team that takes it hears of a failure
  }
  setImmediate(() => Promise.all(early.splice(0).map((worker) => worker.stop())));
}

/** Starts a team. */
export const startTeam = (options: RunOptions = {}): Team => new Team(platform, options);

/** Solves independent items over ranks and threads, and returns their results in order. */
export const sweep = <Payload, Item, Result>(
  definition: Sweep<Payload, Item, Result>,
  options: RunOptions = {},
): Promise<Result[]> => runSweep(platform, definition, options);

/** Bytes that this process may use. */
export const usableMemory = (): number => platform.memory;

/** Runs `work` as one of the ranks that Open MPI's `mpirun` has started, or else as a single rank. */
export async function withRanks<Result>(
  work: (ranks: Ranks, warnings: string[]) => Result | Promise<Result>,
): Promise<Result> {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE } = process.env;
  if (Number(OMPI_COMM_WORLD_SIZE) > 1) return (await import('./mpi/launch.ts')).runAsRank(platform, work);
  const foreign = `Only Open MPI's mpirun is supported, so each of these ${PMI_SIZE} processes does all the work alone.`;
  return work(SINGLE_RANK, Number(PMI_SIZE) > 1 ? [foreign] : []);
}
