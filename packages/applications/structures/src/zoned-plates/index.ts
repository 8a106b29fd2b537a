export type * from './problem.ts';
export { checkZonedPlate, solveZonedPlate } from './solve.ts';
