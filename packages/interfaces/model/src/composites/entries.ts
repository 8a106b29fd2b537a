import type { AnalysisEntry } from '../analysis.ts';

export const compositesEntries: AnalysisEntry[] = [
  { physics: ['composite'], load: async () => (await import('./analysis.ts')).compositeAnalysis },
];
