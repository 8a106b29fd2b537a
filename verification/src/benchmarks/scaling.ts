import type { Benchmark } from './benchmark.ts';

export const scalingBenchmarks: Benchmark[] = [];
