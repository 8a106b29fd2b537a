import type { Benchmark } from './benchmark.ts';

export const peerBenchmarks: Benchmark[] = [];
