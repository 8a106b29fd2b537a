export { type PreparedDynamics, prepareDynamics } from './prepare.ts';
export type * from './problem.ts';
export { type ResponseOptions, responseAt } from './response.ts';
export type * from './solution.ts';
export { checkHarmonic, solveHarmonic } from './solve.ts';
