export type { Eigenpair } from './arnoldi.ts';
export { type EigenSearch, polynomialEigenpairs, samplePoints } from './polynomial.ts';
