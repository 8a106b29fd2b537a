// One rank's items of a sweep, over its threads.
import type { Progress, RunOptions } from '@greenbound/numerics';
import type { Platform, WorkerLink } from '../job.ts';
import { pause, threadsOf } from '../team.ts';
import { driveLane } from './lanes.ts';
import type { Sweep } from './sweep.ts';
import { toParcel, toText } from './text.ts';

/** What a lane needs beside its matrix: its code, its mesh and its results. */
const LANE_BYTES = 2 ** 27;
/** From this size, threads share the work of one item well, and lanes would only cost memory. */
const LARGE_BYTES = 2 ** 28;
/** Unless threads were asked for, lanes start only when the rest would take this long without them. */
const WORTH_LANES_MS = 1500;

/** How many items to solve side by side. Each is allowed its matrix and its factors, within half the memory. */
export function laneCount(threads: number, items: number, bytes: number, memory: number): number {
  if (bytes > LARGE_BYTES && threads <= 4) return 1;
  const fitting = Math.floor(memory / 2 / (2 * bytes + LANE_BYTES));
  return Math.max(1, Math.min(bytes > LARGE_BYTES ? Math.floor(threads / 4) : threads, items, fitting));
}

/** Solves `items`, and hands each result to `finish`, as text, with its place among them. */
export async function solveOverThreads<Payload, Item, Result>(
  platform: Platform,
  { solve, elsewhere, bytes, phase = 'sweep' }: Sweep<Payload, Item, Result>,
  items: readonly Item[],
  options: RunOptions,
  finish: (place: number, text: string) => Promise<void>,
): Promise<void> {
  const threads = threadsOf(platform, options);
  const { start } = platform;
  const lanes = start && elsewhere && !options.ranks ? laneCount(threads, items.length, bytes, platform.memory) : 1;
  const next = new Int32Array(lanes > 1 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  const workers: WorkerLink[] = [];
  const saves: Promise<void>[] = [];
  // The first failure of a lane stops the calling thread's item, and the caller's signal stops all.
  const stop = new AbortController();
  const { signal } = stop;
  const abort = (): void => stop.abort(options.signal?.reason);
  options.signal?.addEventListener('abort', abort);
  let [done, wake] = [0, (): void => {}];
  signal.addEventListener('abort', () => wake());
  const keep = async (place: number, text: string): Promise<void> => {
    if (signal.aborted) return;
    saves.push(finish(place, text));
    await saves.at(-1);
    done++;
    options.onProgress?.({ phase, fraction: done / items.length });
    wake();
  };
  const onProgress = (within: Progress): void =>
    options.onProgress?.(items.length === 1 ? within : { phase, fraction: done / items.length });

  let tried = lanes === 1;
  const startLanes = (): void => {
    tried = true;
    const parcel = toParcel({ payload: elsewhere?.payload, items });
    if (!parcel || !elsewhere || !start) return;
    const { module, name } = elsewhere.work;
    const orders = { module, name, parcel, next, threads: Math.floor(threads / lanes) };
    workers.push(...Array.from({ length: lanes - 1 }, start));
    for (const worker of workers) driveLane(worker, orders, keep).catch((error) => stop.abort(error));
  };

  try {
    options.signal?.throwIfAborted();
    const began = performance.now();
    for (;;) {
      const remaining = ((performance.now() - began) / done) * (items.length - done);
      if (!tried && (options.threads || (done > 0 && done < items.length - 1 && remaining > WORTH_LANES_MS)))
        startLanes();
      const place = Atomics.add(next, 0, 1);
      if (place >= items.length) break;
      const own = workers.length > 0 ? Math.floor(threads / lanes) : options.threads;
      await keep(place, toText(await solve(items[place], { ...options, threads: own, onProgress, signal })));
      await pause();
      signal.throwIfAborted();
    }
    while (done < items.length && !signal.aborted) {
      await new Promise<void>((resume) => {
        wake = resume;
      });
    }
    signal.throwIfAborted();
  } finally {
    options.signal?.removeEventListener('abort', abort);
    stop.abort();
    await Promise.allSettled([...workers.map((worker) => worker.stop()), ...saves]);
  }
}
