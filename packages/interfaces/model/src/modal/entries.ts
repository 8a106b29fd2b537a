import type { AnalysisEntry } from '../analysis.ts';

export const modalEntries: AnalysisEntry[] = [];
