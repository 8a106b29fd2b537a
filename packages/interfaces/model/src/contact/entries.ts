import type { AnalysisEntry } from '../analysis.ts';

export const contactEntries: AnalysisEntry[] = [
  { physics: ['contact'], load: async () => (await import('./analysis.ts')).contactAnalysis },
];
