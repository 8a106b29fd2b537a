import { type Ranks, type RunOptions, range } from '@greenbound/numerics';
import type { Platform } from '../job.ts';
import { SINGLE_RANK } from '../team.ts';
import type { SweepWork } from './lanes.ts';
import { fromText, toText } from './text.ts';
import { solveOverThreads } from './threads.ts';

/** Independent items of one problem. Items and results are plain data, which may hold maps, sets and typed arrays. */
export interface Sweep<Payload, Item, Result> {
  /** Tells this sweep's results from others in a checkpoint. Another form of result needs another name. */
  name: string;
  /** Names the progress reports. */
  phase?: string;
  items: readonly Item[];
  /** What the matrix of one item takes. */
  bytes: number;
  /** Solves one item. It must pass `options` on to what it calls. */
  solve(item: Item, options: RunOptions): Result | Promise<Result>;
  /**
   * How other threads make `solve`. The payload is plain data too, and may hold functions that have a `recipe`. Without
   * this, or with any other function in it, threads share the work of each item.
   */
  elsewhere?: { work: SweepWork<Payload, Item, Result>; payload: Payload };
}

async function gatherValues<Value>(ranks: Ranks, value: Value): Promise<Value[]> {
  if (ranks.size === 1) return [value];
  const parts = await ranks.gather(new TextEncoder().encode(JSON.stringify(value)));
  return parts.map((bytes) => JSON.parse(new TextDecoder().decode(bytes)));
}

/** Every result passes through text, so it is the same whichever thread, rank or run has found it. */
export async function runSweep<Payload, Item, Result>(
  platform: Platform,
  definition: Sweep<Payload, Item, Result>,
  { ranks = SINGLE_RANK, checkpoint, ...options }: RunOptions,
): Promise<Result[]> {
  const { name, items, bytes } = definition;
  const keys = items.map((item) => `${name} ${toText(item)}`);
  const texts: (string | undefined)[] = [];
  for (const key of keys) texts.push(await checkpoint?.load(key));

  // Ranks need not share a disk: an item is finished if any of them has it, and the first that has it hands it on.
  const found = await gatherValues(ranks, texts.map(Boolean));
  const holders = items.map((_, index) => found.findIndex((flags) => flags[index]));
  const pending = range(items.length).filter((index) => holders[index] < 0);
  const together = ranks.size > 1 && (pending.length === 1 || bytes > platform.memory / 2);
  // Dealt in turn, since neighbours cost about the same.
  pending.forEach((index, turn) => {
    holders[index] = together ? 0 : turn % ranks.size;
  });
  const own = pending.filter((index) => together || holders[index] === ranks.rank);
  const finish = async (place: number, text: string): Promise<void> => {
    const index = own[place];
    texts[index] = text;
    if (holders[index] === ranks.rank) await checkpoint?.save(keys[index], text);
  };
  const ownItems = own.map((index) => items[index]);
  await solveOverThreads(platform, definition, ownItems, together ? { ...options, ranks } : options, finish);

  const results: Result[] = [];
  for (const [index, holder] of holders.entries()) {
    const offered = await gatherValues(ranks, holder === ranks.rank ? (texts[index] as string) : '');
    results.push(fromText(offered[holder]));
    texts[index] = undefined;
  }
  return results;
}
