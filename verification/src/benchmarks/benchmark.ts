import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Recipe } from '@greenbound/numerics';

/** How large a benchmark's problems are. */
export type BenchmarkSize = 'small' | 'medium' | 'large';

/** What a benchmark measured. */
export interface BenchmarkReport {
  name: string;
  description: string;
  /** One for each run, by column. */
  rows: Record<string, string | number>[];
  /** Ratios within this run, which carry over to other machines better than times do. */
  findings: Record<string, number>;
}

/** What a benchmark is told. */
export interface BenchmarkContext {
  size: BenchmarkSize;
  /** How often to make each run; the median counts. */
  repeat: number;
  /** A folder for its files, removed afterwards. */
  folder: string;
  /** The path of a MultiFEBE binary, if there is one. */
  peer?: string;
  report(fraction: number): void;
}

export interface Benchmark {
  name: string;
  run(context: BenchmarkContext): Promise<Omit<BenchmarkReport, 'name'>>;
}

/** The median of each figure over some runs. */
export function medians<Key extends string>(runs: readonly Record<Key, number>[]): Record<Key, number> {
  const median = (key: Key): number => runs.map((figures) => figures[key]).sort((a, b) => a - b)[runs.length >> 1];
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(key as Key)])) as Record<Key, number>;
}

export const run = promisify(execFile);

/** Follows a recipe in a fresh process, so that start-up, compilation and peak memory count as they do for a user. */
export async function isolated<Result>(recipe: Recipe): Promise<{ result: Result; seconds: number; peakMiB: number }> {
  const start = performance.now();
  const { stdout } = await run(process.execPath, [
    fileURLToPath(new URL('./isolated.js', import.meta.url)),
    JSON.stringify(recipe),
  ]);
  return { ...JSON.parse(stdout), seconds: (performance.now() - start) / 1000 };
}
