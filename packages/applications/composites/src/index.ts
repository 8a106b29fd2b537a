/** Effective properties and local fields of composites. @module */

export * from './effective/index.ts';
export * from './packing/index.ts';
export * from './plane/index.ts';
export * from './solid/index.ts';
