import type { Point } from '@greenbound/geometry';

/** The solution at one node of one group. Complex components are real and imaginary parts in turn. */
export interface NodalResult {
  group: string;
  point: Point;
  displacement: number[];
  traction?: number[];
}

/** One whole process. */
export interface Attempt {
  unknowns: number;
  seconds: number;
  peakMiB: number;
  /** A baseline that solves no real problem has none. */
  nodes?: NodalResult[];
}
