/** Beams, plates and infilled frames. @module */

export * from './beams/index.ts';
export * from './buckling/index.ts';
export * from './frames/index.ts';
export type { PlateSupport, PlateValue } from './plates/input.ts';
export * from './zoned-plates/index.ts';
