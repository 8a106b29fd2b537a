import type { RunOptions } from '@greenbound/numerics';
import { type SweepWork, sweep } from '@greenbound/parallel';

/** Runs `work` for each frequency, by its index, over threads and ranks. `name` tells its results in a checkpoint. */
export function overFrequencies<Payload, Result>(
  name: string,
  work: SweepWork<Payload, number, Result>,
  payload: Payload,
  omega: readonly number[],
  options: RunOptions,
  bytes = 0,
): Promise<Result[]> {
  const [items, solve] = [[...omega.keys()], work.create(payload)];
  return sweep({ name, phase: 'frequencies', items, bytes, solve, elsewhere: { work, payload } }, options);
}
