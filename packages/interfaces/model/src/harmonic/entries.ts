import type { AnalysisEntry } from '../analysis.ts';

export const harmonicEntries: AnalysisEntry[] = [
  {
    physics: ['elasticity', 'acoustics', 'piezoelectric', 'magneto-electro-elastic'],
    types: ['harmonic'],
    load: async () => (await import('./analysis.ts')).harmonicAnalysis,
  },
];
