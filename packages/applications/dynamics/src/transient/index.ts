export type * from './problem.ts';
export type * from './solution.ts';
export { checkTransient, solveTransient } from './solve.ts';
