import { InputError, numberChecks, type RunOptions } from '@greenbound/numerics';

/** Results are kept for every step, so their number is bounded. */
const MOST_STEPS = 1_000_000;

export const { positive } = numberChecks;

export function checkSteps(dt: number, steps: number): void {
  positive(dt, 'dt');
  if (!Number.isInteger(steps) || steps < 0 || steps > MOST_STEPS)
    throw new InputError(`steps must be a whole number from 0 to ${MOST_STEPS}, but is ${steps}.`, ['steps']);
}

/** A function to await after each step: it reports progress, lets the event loop run now and then, and throws if aborted. */
export function pacer({ onProgress, signal }: RunOptions): (fraction: number) => Promise<void> {
  let last = performance.now();
  return async (fraction) => {
    onProgress?.({ phase: 'time stepping', fraction });
    if (performance.now() - last > 100) {
      await new Promise((resume) => setTimeout(resume));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
