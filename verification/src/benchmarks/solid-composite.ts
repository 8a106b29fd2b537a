import type { Benchmark } from './benchmark.ts';

export const solidCompositeBenchmarks: Benchmark[] = [];
