import type { Benchmark } from './benchmark.ts';

export const multipoleBenchmarks: Benchmark[] = [];
