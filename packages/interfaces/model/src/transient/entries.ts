import type { AnalysisEntry } from '../analysis.ts';

export const transientEntries: AnalysisEntry[] = [
  {
    physics: ['elasticity', 'acoustics', 'piezoelectric', 'magneto-electro-elastic'],
    types: ['transient'],
    load: async () => (await import('./analysis.ts')).transientAnalysis,
  },
];
