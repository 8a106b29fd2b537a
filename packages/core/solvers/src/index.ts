/** Dense SIMD linear algebra and preconditioned Krylov solvers. @module */
export type { Arena, Place } from './arena.ts';
export {
  type BlockMatrix,
  blockBytes,
  createBlockMatrix,
  type Operator,
  openProduct,
  type RowBlock,
  releaseBlockMatrix,
  rowsOf,
} from './block-matrix.ts';
export * from './eigen/index.ts';
export { type GmresOptions, gmres, type Iterate, type LinearMap } from './gmres.ts';
export { factorBytes, factorize } from './lu.ts';
export {
  followPath,
  type NewtonOptions,
  type NewtonResult,
  type NonlinearSystem,
  type PathPoint,
  type SteppingOptions,
  solveNewton,
} from './newton.ts';
export type { Site } from './schwarz.ts';
export { SmallSystem } from './small.ts';
export { type SolverOptions, type SolverReport, solveLinear, solverSettings } from './solve.ts';
