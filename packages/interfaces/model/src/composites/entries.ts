import type { AnalysisEntry } from '../analysis.ts';

export const compositesEntries: AnalysisEntry[] = [
  { physics: ['composite'], load: async () => (await import('./analysis.ts')).compositeAnalysis },
  { physics: ['inclusions'], load: async () => (await import('./plane/inclusions.ts')).inclusionsAnalysis },
];
