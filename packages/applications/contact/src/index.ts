/** Normal and frictional contact of two bodies, in sliding and rolling, with wear. Start at {@link solveContact}. @module */
export type { ContactGrid } from './grid.ts';
export type * from './problem.ts';
export { parseHeights, type ReadSurface } from './read-heights.ts';
export type { ContactFields, ContactRecord, ContactSolution } from './solution.ts';
export { checkContact, solveContact } from './solve.ts';
