import type { Benchmark } from './benchmark.ts';

export const modalBenchmarks: Benchmark[] = [];
