import type { AnalysisEntry } from '../analysis.ts';

export const contactEntries: AnalysisEntry[] = [];
