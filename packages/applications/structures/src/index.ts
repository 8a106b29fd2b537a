/** Beams, plates and infilled frames. @module */

export * from './frames/index.ts';
export * from './members/index.ts';
