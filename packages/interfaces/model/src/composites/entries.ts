import type { AnalysisEntry } from '../analysis.ts';

export const compositesEntries: AnalysisEntry[] = [];
