export type * from './problem.ts';
export { checkBuckling, solveBuckling } from './solve.ts';
