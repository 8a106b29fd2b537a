/** The model file: parsing, checking and running it. `@greenbound/model/node` adds the file system. @module */
export { modelSchema } from './analyses.ts';
export type { Host, ModelCheck, ModelOptions, ModelOutcome, ModelResult } from './analysis.ts';
export { type ModelDocument, parseModel } from './document.ts';
export { compileFormula, type Formula } from './formula.ts';
export { checkModel, type RunModelOptions, runModel } from './run.ts';
export { formatTable } from './tables.ts';
