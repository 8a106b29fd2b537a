export type * from './cell/problem.ts';
export { checkPlaneCell, solvePlaneCell } from './cell/solve.ts';
export { type Plate, preparePlate } from './inclusions/plate.ts';
export type * from './inclusions/problem.ts';
export { checkInclusions, solveInclusions } from './inclusions/unbounded.ts';
export type { CircleMakeup, CircularInclusion, PlacedCircle } from './layout.ts';
