import { InputError, type Ranks, type RunOptions } from '@greenbound/numerics';
import type { JobDefinition, Platform, WorkerLink } from './job.ts';

/** The name of progress reports; or that with the part of the phase, from 0 to 1, which one run covers. */
export type Phase = string | { phase: string; from: number; to: number };

/** Work that every thread of a team is ready to do, as often as needed. */
export interface Job<Argument = void> {
  /** Shares out the items 0 … count − 1, in order, to whichever thread is free. `phase` names the progress reports. */
  run(count: number, argument: Argument, phase?: Phase): Promise<void>;
  close(): void;
}

/** A process that works alone. */
export const SINGLE_RANK: Ranks = { rank: 0, size: 1, sum: () => {}, gather: (bytes) => [bytes] };

/** The calling thread works too, and pauses this often to let timers, messages and signals through. */
const PAUSE_EVERY_MS = 100;

/** Lets the event loop run once. */
export const pause = (): Promise<unknown> =>
  new Promise((resume) => (typeof setImmediate === 'function' ? setImmediate : setTimeout)(resume));

/** Keeps a failure from counting as unhandled: it surfaces where this or a later reply is awaited. */
function quietly(reply: Promise<unknown>): Promise<unknown> {
  reply.catch(() => {});
  return reply;
}

export function threadsOf(platform: Platform, options: RunOptions): number {
  const { threads = platform.cores } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > 256) {
    throw new InputError(`The number of threads must be a whole number from 1 to 256, but is ${threads}.`);
  }
  return threads;
}

/** The calling thread and its workers, which share memory. Close it when done: that ends the workers. */
export class Team {
  /** How many threads work, the calling one included. */
  readonly threads: number;
  /** The processes that share the problem, each with a team of its own. */
  readonly ranks: Ranks;
  readonly #workers: WorkerLink[];
  readonly #options: RunOptions;
  #jobs = 0;
  #lastPause = performance.now();

  constructor(platform: Platform, options: RunOptions) {
    const threads = threadsOf(platform, options);
    const { start } = platform;
    this.#options = options;
    this.ranks = options.ranks ?? SINGLE_RANK;
    this.#workers = start ? Array.from({ length: threads - 1 }, start) : [];
    this.threads = 1 + this.#workers.length;
  }

  /** Reports progress, lets the event loop run now and then, and throws if the caller has aborted. */
  async report(phase: string | undefined, fraction: number): Promise<void> {
    if (phase) this.#options.onProgress?.({ phase, fraction });
    if (performance.now() - this.#lastPause > PAUSE_EVERY_MS) {
      await pause();
      this.#lastPause = performance.now();
    }
    this.#options.signal?.throwIfAborted();
  }

  /** Has the workers load a job's code now, while the calling thread still prepares its data. */
  preload({ module }: { module: string }): void {
    for (const worker of this.#workers) quietly(worker.send({ kind: 'load', module }));
  }

  /** Makes a handler of `definition` on every thread. */
  async open<Payload, Argument>(
    definition: JobDefinition<Payload, Argument>,
    payload: Payload,
  ): Promise<Job<Argument>> {
    const job = this.#jobs++;
    const { module, name } = definition;
    const opened = this.#workers.map((worker, index) =>
      quietly(worker.send({ kind: 'open', job, module, name, payload, thread: index + 1 })),
    );
    const handler = await definition.create(payload, 0);
    const next = new Int32Array(this.threads > 1 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    return {
      run: async (count, argument, named) => {
        const { phase, from, to } = typeof named === 'object' ? named : { phase: named, from: 0, to: 1 };
        Atomics.store(next, 0, 0);
        const replies =
          count > 1
            ? this.#workers.map((worker) => quietly(worker.send({ kind: 'run', job, count, argument, next })))
            : [];
        try {
          for (let index = Atomics.add(next, 0, 1); index < count; index = Atomics.add(next, 0, 1)) {
            handler.handle(index, argument);
            await this.report(phase, from + (to - from) * Math.min(1, Atomics.load(next, 0) / count));
          }
        } finally {
          // No worker may still be writing when the caller goes on, even after an error.
          Atomics.store(next, 0, count);
          await Promise.allSettled(replies);
        }
        if (count > 1) await Promise.all([...opened, ...replies]);
      },
      close: () => {
        handler.close?.();
        for (const worker of this.#workers) quietly(worker.send({ kind: 'close', job }));
      },
    };
  }

  /** Opens a job, runs it once and closes it. */
  async runOnce<Payload>(
    definition: JobDefinition<Payload, void>,
    payload: Payload,
    count: number,
    phase?: string,
  ): Promise<void> {
    const job = await this.open(definition, payload);
    try {
      await job.run(count, undefined, phase);
    } finally {
      job.close();
    }
  }

  /** An array of zeros that every thread of the team can write to. */
  float64(length: number): Float64Array {
    return new Float64Array(this.threads > 1 ? new SharedArrayBuffer(8 * length) : new ArrayBuffer(8 * length));
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.stop()));
  }
}
