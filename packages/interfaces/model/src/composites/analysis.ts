import type { Analysis } from '../analysis.ts';
import { planeCellAnalysis } from './plane/cell.ts';
import { type CompositeModel, compositeSchema } from './schema.ts';
import { solidCellAnalysis } from './solid/analysis.ts';

const partFor = ({ cell }: CompositeModel): typeof planeCellAnalysis =>
  (cell?.size?.length ?? cell?.dimension) === 3 ? (solidCellAnalysis as typeof planeCellAnalysis) : planeCellAnalysis;

export const compositeAnalysis: Analysis<typeof compositeSchema> = {
  schema: compositeSchema,
  honours: ['estimate'],
  check: (model, host) => partFor(model).check(model, host),
  run: (model, host, options) => partFor(model).run(model, host, options),
};
