import type { Benchmark } from './benchmark.ts';

export const contactBenchmarks: Benchmark[] = [];
