export type * from './trenches/problem.ts';
export { checkTrenches, solveTrenches } from './trenches/solve.ts';
