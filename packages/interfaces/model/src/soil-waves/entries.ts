import type { AnalysisEntry } from '../analysis.ts';

export const soilWavesEntries: AnalysisEntry[] = [
  { physics: ['topological-sensitivity'], load: async () => (await import('./imaging.ts')).imagingAnalysis },
  { physics: ['trench-isolation'], load: async () => (await import('./trenches.ts')).trenchAnalysis },
];
