import type { RunOptions } from '@greenbound/numerics';
import { type SweepWork, startTeam, sweep } from '@greenbound/parallel';

/** One frequency of a sweep, and its place in the list. */
export interface Step {
  index: number;
  omega: number;
}

/** About what the tables of one frequency's Hankel integrals take. */
const TABLE_BYTES = 1e8;

/** Runs `work` for each frequency, over threads and ranks. `name` tells its results in a checkpoint. */
export function overFrequencies<Payload, Result>(
  name: string,
  work: SweepWork<Payload, Step, Result>,
  payload: Payload,
  omegas: readonly number[],
  options: RunOptions,
  matrixBytes = 0,
): Promise<Result[]> {
  const [items, bytes] = [omegas.map((omega, index) => ({ index, omega })), matrixBytes + TABLE_BYTES];
  return sweep(
    { name, phase: 'frequencies', items, bytes, solve: work.create(payload), elsewhere: { work, payload } },
    options,
  );
}

/** Reports how far one frequency has come, and throws if the caller has aborted. */
export type Pause = (fraction: number) => Promise<void>;

export function pauseOf({ onProgress, signal }: RunOptions, phase: string): Pause {
  const team = startTeam({ onProgress, signal, threads: 1 });
  return (fraction) => team.report(phase, fraction);
}
