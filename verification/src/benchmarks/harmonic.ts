import type { Benchmark } from './benchmark.ts';

export const harmonicBenchmarks: Benchmark[] = [];
