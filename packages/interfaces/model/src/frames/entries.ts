import type { AnalysisEntry } from '../analysis.ts';

export const framesEntries: AnalysisEntry[] = [
  { physics: ['frame'], load: async () => (await import('./analysis.ts')).frameAnalysis },
];
