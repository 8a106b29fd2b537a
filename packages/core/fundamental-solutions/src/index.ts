/** Green's functions and their derivatives, evaluated in batches. @module */

export * from './anisotropic/index.ts';
export * from './anisotropic-waves/index.ts';
export * from './axisymmetric/index.ts';
export { conduction } from './conduction.ts';
export { dampedLayer, type ViscoelasticSolid } from './damped-layer/index.ts';
export * from './free-surfaces/index.ts';
export { helmholtz } from './helmholtz.ts';
export { kelvin } from './kelvin.ts';
export {
  type ClosedForm,
  type EvaluateKernel,
  evaluateAt,
  type FundamentalSolution,
  type IntegrateSegment,
  type Kernel,
  type Segment,
  valueStride,
} from './kernel.ts';
export * from './plane-anisotropic/index.ts';
export * from './ring-loads/index.ts';
export * from './time-domain/index.ts';
export * from './unsaturated/index.ts';
export { elastodynamic, type IsotropicWaveSolid } from './waves/elastodynamic.ts';
export { radialWave } from './waves/radial.ts';
