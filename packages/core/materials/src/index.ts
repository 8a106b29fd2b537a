/** Constitutive laws and their validity. @module */
export { conductivityTensor, resolveConductivity } from './conductivity.ts';
export { type ExtendedStiffness, slots as lawSlots } from './extended.ts';
export { type EngineeringConstants, SOLID_KEYS, type SolidInput } from './input.ts';
export { type IsotropicElasticity, isotropicElasticity, planeStressEquivalent } from './isotropic.ts';
export { type PlaneSolid, type PlaneState, reduceToPlane } from './plane.ts';
export { MATERIAL_PRESETS, type MaterialPreset } from './presets.ts';
export { resolveSolid, type Solid } from './solid.ts';
export { principalStresses, toVoigt, VOIGT, vonMises } from './stress.ts';
export { invert as invertLaw, type Tensor, type TensorInput } from './tensors.ts';
