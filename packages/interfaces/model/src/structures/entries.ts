import type { AnalysisEntry } from '../analysis.ts';

export const structuresEntries: AnalysisEntry[] = [
  { physics: ['beam'], load: async () => (await import('./beam.ts')).beamAnalysis },
  { physics: ['plate-bending'], load: async () => (await import('./zoned-plate.ts')).zonedPlateAnalysis },
  { physics: ['plate-buckling'], load: async () => (await import('./buckling.ts')).bucklingAnalysis },
];
