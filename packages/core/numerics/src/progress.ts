/** How far a long computation has come. */
export interface Progress {
  /** The step under way, such as `assembly`. */
  phase: string;
  /** The finished part of that step, from 0 to 1. */
  fraction: number;
}

/**
 * Processes that solve one problem together, as under MPI. All of them must make the same calls in the same order.
 * A call fails with a `SolveError` if another rank has failed, or makes a different call.
 */
export interface Ranks {
  /** This process, from 0 to `size` − 1. */
  readonly rank: number;
  readonly size: number;
  /** Replaces `values` by their sum over all ranks. Every rank gets the same digits. */
  sum(values: Float64Array): void | Promise<void>;
  /** Gives every rank the bytes of every rank, in the order of the ranks. Their lengths may differ. */
  gather(bytes: Uint8Array): Uint8Array[] | Promise<Uint8Array[]>;
}

/** Keeps the finished items of a sweep, such as frequencies, so that a later run need not solve them again. */
export interface Checkpoint {
  /** The text that was saved under `key`, if any. */
  load(key: string): Promise<string | undefined>;
  save(key: string, text: string): Promise<void>;
}

/** What every long computation accepts. */
export interface RunOptions {
  /** Threads to use, the calling one included. Default: every core in Node, one in a browser. */
  threads?: number;
  /** Called from time to time on the calling thread. */
  onProgress?: (progress: Progress) => void;
  /** Stops the computation, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Other processes that make this same call, and share its work where they can. Each gets the whole result. */
  ranks?: Ranks;
  /** Where a sweep saves each finished item, and finds those of an earlier run. It must belong to this problem alone. */
  checkpoint?: Checkpoint;
}
