import type { AnalysisEntry } from '../analysis.ts';

export const modalEntries: AnalysisEntry[] = [
  {
    physics: ['elasticity', 'acoustics', 'piezoelectric', 'magneto-electro-elastic'],
    types: ['modal'],
    load: async () => (await import('./analysis.ts')).modalAnalysis,
  },
];
