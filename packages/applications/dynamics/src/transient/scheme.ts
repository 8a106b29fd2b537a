import type { Mesh } from '@greenbound/geometry';
import type { RunOptions } from '@greenbound/numerics';
import type { PreparedTransient } from './prepare.ts';
import type { TimeStepping, TransientProblem } from './problem.ts';
import type { TimeResult } from './solution.ts';

/** What a scheme finds. */
export interface Histories {
  unknowns: number;
  /** For steps 0 to `steps`, or fewer after a failure. Those among the prepared `frames` have whole fields. */
  results: TimeResult[];
  /** Default: `surfaceMeshOf` the prepared boundary. */
  surfaceMesh?: Mesh;
  warnings: string[];
  failure?: string;
}

/** One way of stepping in time. */
export interface Scheme {
  /** The c·dt/h within which it is known to be stable, for the fastest wave and the median element. */
  stableRange: readonly [least: number, most: number];
  /** The c·dt/h to suggest. */
  courant: number;
  /** The keys of `analysis` that it reads, beyond the steps and `fields`. */
  keys: readonly (keyof TimeStepping)[];
  /** Fills in its own defaults, such as `elements`, before the body is built. */
  fit?(problem: TransientProblem): TransientProblem;
  /** Refuses what it cannot solve, and tells the size. It is always called before `run`. */
  check(prepared: PreparedTransient): { unknowns: number; memory: number; warnings: string[] };
  run(prepared: PreparedTransient, options: RunOptions): Promise<Histories>;
}
