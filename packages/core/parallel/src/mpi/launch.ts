import { readFile } from 'node:fs/promises';
import { cpus, hostname } from 'node:os';
import type { Ranks } from '@greenbound/numerics';
import type { Platform } from '../job.ts';
import { initializeMpi } from './open-mpi.ts';
import { type Seat, shareOf } from './shares.ts';
import { gatherValues, World } from './world.ts';

async function seatOf({ cores, memory }: Platform): Promise<Seat> {
  const status = await readFile('/proc/self/status', 'utf8').catch(() => '');
  return { host: hostname(), allowed: status.match(/^Cpus_allowed_list:\s*(\S+)/m)?.[1] ?? '', cores, memory };
}

/** Unless told otherwise, mpirun binds each of two ranks to one core, and each of more ranks to one socket. */
function idleCores(seats: readonly Seat[], rank: number): string[] {
  const used = seats.reduce((sum, { host }, k) => sum + (host === seats[rank].host ? shareOf(seats, k).cores : 0), 0);
  const { OMPI_MCA_orte_bound_at_launch: bound, OMPI_MCA_hwloc_base_binding_policy: chosen } = process.env;
  if (!bound || chosen || 2 * used > cpus().length) return [];
  return [
    `mpirun has bound the ranks to ${used} of this machine's ${cpus().length} cores. To use all, add --bind-to none.`,
  ];
}

/** Joins the launch, does `work` with this rank's share of `platform`, and leaves. */
export async function runAsRank<Result>(
  platform: Platform,
  work: (ranks: Ranks, warnings: string[]) => Result | Promise<Result>,
): Promise<Result> {
  const world = new World(await initializeMpi());
  const seats = gatherValues(world, await seatOf(platform));
  const warnings = idleCores(seats, world.rank);
  // A program started from here that is linked to MPI, as Gmsh may be, must not take itself for this rank.
  for (const name of Object.keys(process.env)) if (/^(OMPI|PMIX)_/.test(name)) delete process.env[name];
  const whole = { ...platform };
  Object.assign(platform, shareOf(seats, world.rank));
  let outcome: { error: unknown } | undefined;
  try {
    return await work(world, warnings);
  } catch (error) {
    outcome = { error };
    throw error;
  } finally {
    Object.assign(platform, whole);
    world.leave(outcome);
  }
}
