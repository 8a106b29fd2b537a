export { type Constituent, type Estimates, estimatesOf, type InclusionShape } from './estimates.ts';
export { type CellConditions, type Homogenised, homogenise } from './homogenise.ts';
export type { MeanFields, MeanLoad, TensorComponents } from './mean-loads.ts';
export type { CellProperty } from './phases.ts';
export type { EffectiveProperties, EngineeringModuli } from './properties.ts';
