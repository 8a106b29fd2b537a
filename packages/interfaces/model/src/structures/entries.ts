import type { AnalysisEntry } from '../analysis.ts';

export const structuresEntries: AnalysisEntry[] = [];
