/**
 * Effective properties and local fields of composites. Start at {@link solvePlaneCell} for parallel fibres, at {@link solveSolidCell} for a 3D cell, and at
 * {@link solveInclusions} for circles in a plane. @module
 */
export * from './effective/index.ts';
export * from './packing/index.ts';
export * from './plane/index.ts';
export * from './solid/index.ts';
