import type { AnalysisEntry } from '../analysis.ts';

export const soilWavesEntries: AnalysisEntry[] = [];
