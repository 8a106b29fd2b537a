export type * from './problem.ts';
export { checkBeam, solveBeam } from './solve.ts';
