import type { AnalysisEntry } from '../analysis.ts';

export const soilWavesEntries: AnalysisEntry[] = [
  { physics: ['topological-sensitivity'], load: async () => (await import('./imaging.ts')).imagingAnalysis },
  { physics: ['unsaturated-waves'], load: async () => (await import('./unsaturated.ts')).unsaturatedAnalysis },
  { physics: ['trench-isolation'], load: async () => (await import('./trenches.ts')).trenchAnalysis },
];
