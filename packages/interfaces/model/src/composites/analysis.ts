import type { Analysis } from '../analysis.ts';
import { compositeSchema } from './schema.ts';
import { solidCellAnalysis } from './solid/analysis.ts';

export const compositeAnalysis: Analysis<typeof compositeSchema> = {
  schema: compositeSchema,
  honours: ['estimate'],
  ...solidCellAnalysis,
};
