import type { AnalysisEntry } from '../analysis.ts';

export const nonlinearEntries: AnalysisEntry[] = [];
