/**
 * Effective properties and local fields of composites. Start at {@link solvePlaneCell} for parallel fibres, and at
 * {@link solveInclusions} for circles in a plane. @module
 */
export type * from './cell/problem.ts';
export * from './effective/index.ts';
export * from './packing/index.ts';
export * from './plane/index.ts';
export * from './solid/index.ts';
