export type * from './problem.ts';
export { checkModal, solveModal } from './solve.ts';
