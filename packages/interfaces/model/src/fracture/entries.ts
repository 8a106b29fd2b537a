import type { AnalysisEntry } from '../analysis.ts';

export const fractureEntries: AnalysisEntry[] = [];
