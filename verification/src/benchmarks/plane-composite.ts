import type { Benchmark } from './benchmark.ts';

export const planeCompositeBenchmarks: Benchmark[] = [];
