import type { AnalysisEntry } from '../analysis.ts';

export const transientEntries: AnalysisEntry[] = [];
