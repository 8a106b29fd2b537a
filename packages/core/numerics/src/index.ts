/** Errors, small vectors and WebAssembly memory shared by the Greenbound packages. @module */
export { besselI, besselJ, besselK, besselY, hankel1, hankel2 } from './bessel.ts';
export { type NumberCheck, numberChecks } from './checks.ts';
export { Complex } from './complex.ts';
export { InputError, type InputPath, SolveError, within } from './errors.ts';
export { Heap } from './heap.ts';
export { formatNumber, formatPoint, refuseUnknownKeys, unknownName } from './messages.ts';
export { groupBy, Partition } from './partition.ts';
export { polynomialRoots } from './polynomial.ts';
export type { Checkpoint, Progress, Ranks, RunOptions } from './progress.ts';
export { seededRandom } from './random.ts';
export { followRecipe, type Recipe } from './recipe.ts';
export * from './vectors.ts';
