import type { AnalysisEntry } from '../analysis.ts';

export const harmonicEntries: AnalysisEntry[] = [];
