export type { SolidCell, SolidInclusion, SolidInclusionForm } from './problem.ts';
export type { SolidCellFields, SolidCellResult, SolidCellSolution, SolidCellSummary } from './solution.ts';
export { checkSolidCell, type SolidCellOptions, solveSolidCell } from './solve.ts';
