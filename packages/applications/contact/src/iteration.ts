/** An increment found no solution, and may be tried again with a shorter one. */
export class IncrementFailure extends Error {}

/** What the iterations are held to. */
export interface Iterating {
  tolerance: number;
  maxIterations: number;
  /** Counts an iteration, lets the event loop run now and then, and throws if the caller has aborted. */
  tick(): Promise<void> | void;
}

/** Friction is resolved to its own size, down to this part of the pressure. */
export const NEGLIGIBLE = 1e-6;
