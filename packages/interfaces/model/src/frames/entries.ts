import type { AnalysisEntry } from '../analysis.ts';

export const framesEntries: AnalysisEntry[] = [];
