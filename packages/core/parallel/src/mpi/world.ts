import { writeSync } from 'node:fs';
import { type Ranks, SolveError } from '@greenbound/numerics';
import { type Failure, failureOf, revive } from '../failure.ts';
import type { Mpi } from './open-mpi.ts';

const STEP = { sum: 0, gather: 1, end: 2, failure: 3 };

/** How long a rank that has failed waits for the others to learn of it, before it ends them. */
const GRACE_MS = 5000;
/** A waiting rank polls without a pause for this long, and then sleeps for a fiftieth of the time it has waited. */
const SPIN_MS = 0.2;
const LONGEST_SLEEP_MS = 2;

const never = new Int32Array(new SharedArrayBuffer(4));

/** Gives every rank every rank's value, by way of JSON. */
export const gatherValues = <Value>(from: Pick<Mpi, 'gather'>, value: Value): Value[] =>
  from
    .gather(new TextEncoder().encode(JSON.stringify(value)))
    .map((bytes) => JSON.parse(Buffer.from(bytes).toString()));

const onRank = (rank: number, { message, stack, ...failure }: Failure): Failure => ({
  ...failure,
  message: `On rank ${rank}: ${message}`,
  stack: stack && `On rank ${rank}: ${stack}`,
});

/**
 * The ranks of a launch. Each call begins with a short meeting, at which every rank says what it has come for. So a
 * rank that has failed, ended or gone another way is noticed there, where MPI alone would wait for ever.
 */
export class World implements Ranks {
  readonly rank: number;
  readonly size: number;
  readonly #mpi: Mpi;
  readonly #header = new Float64Array(new ArrayBuffer(32));
  /** What ended the work of all ranks. */
  #error: Error | undefined;
  #left = false;

  constructor(mpi: Mpi) {
    this.#mpi = mpi;
    this.rank = mpi.rank;
    this.size = mpi.size;
  }

  sum(values: Float64Array): void {
    this.#meet(STEP.sum, values.length);
    if (values.length > 0) this.#mpi.sum(values);
  }

  gather(bytes: Uint8Array): Uint8Array[] {
    this.#meet(STEP.gather, 0);
    return this.#mpi.gather(bytes);
  }

  /** Waits for all ranks and leaves MPI. If any has failed, this one with `outcome.error`, all throw the first error. */
  leave(outcome?: { error: unknown }): void {
    try {
      this.#meet(outcome ? STEP.failure : STEP.end, 0, outcome && failureOf(outcome.error));
    } finally {
      this.#left = true;
      this.#mpi.finalize();
    }
  }

  #meet(step: number, length: number, failure?: Failure): void {
    if (this.#error) throw this.#error;
    if (this.#left) throw new SolveError('The ranks can be used only until the work given to withRanks has ended.');
    const header = this.#header;
    header.set([step, -step, length, -length]);
    const met = this.#mpi.startMaximum(header);
    for (const start = performance.now(); !met(); ) {
      const waited = performance.now() - start;
      // Lower ranks give up first, so that an error which several have is printed once.
      if (failure && waited > GRACE_MS + 500 * Math.min(this.rank, 10)) this.#abort(failure);
      if (waited > SPIN_MS) Atomics.wait(never, 0, 0, Math.min(LONGEST_SLEEP_MS, waited / 50));
    }
    if (header[0] === STEP.failure) {
      const failures = gatherValues(this.#mpi, failure ?? null);
      const rank = failures.findIndex(Boolean);
      const first = failures[rank] as Failure;
      this.#error = revive(rank === 0 ? first : onRank(rank, first));
    } else if (header[0] !== -header[1] || header[2] !== -header[3]) {
      this.#error = new SolveError(
        'The ranks are out of step. Give all of them the same model, mesh, options and version of Greenbound.',
      );
    }
    if (this.#error) throw this.#error;
  }

  #abort(failure: Failure): void {
    const { name, message, stack = message } = onRank(this.rank, failure);
    const text = name === 'InputError' || name === 'SolveError' ? message : stack;
    writeSync(2, `error: ${text.replace(/[^\P{Cc}\n]/gu, ' ')}\n`);
    this.#mpi.abort(name === 'InputError' ? 2 : 1);
  }
}
