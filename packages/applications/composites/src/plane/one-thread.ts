import type { RunOptions } from '@greenbound/numerics';
import { startTeam, type Team } from '@greenbound/parallel';

/** Runs `work` with a team of the calling thread alone, whose reports let timers and signals through. */
export async function onOneThread<Result>(options: RunOptions, work: (team: Team) => Promise<Result>): Promise<Result> {
  const team = startTeam({ ...options, threads: 1 });
  try {
    await team.report(undefined, 0);
    return await work(team);
  } finally {
    await team.close();
  }
}
