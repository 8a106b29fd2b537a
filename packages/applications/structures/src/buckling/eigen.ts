import { dot, maxAbs } from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';
import { Arnoldi } from '../arnoldi.ts';

/** A buckling load, and its mode's weights on a basis. */
export interface Root {
  loadFactor: number;
  weights: Float64Array;
}

const KRYLOV_SIZES = [24, 36, 54, 80, 120, 180, 260];

/** The lowest real λ above zero of (A − λB) a = 0, from the largest eigenvalues 1/λ of B A⁻¹, if they converge. */
export function lowestRoots(a: readonly Float64Array[], b: readonly Float64Array[], count: number): Root[] | undefined {
  const system = new SmallSystem(a.length);
  try {
    const scales = a.map((row) => 1 / maxAbs(row));
    for (const [i, row] of a.entries()) system.rows[i].set(row.map((value) => value * scales[i]));
    const arnoldi = new Arnoldi((y) => {
      const x = system.solve(y);
      return Float64Array.from(b, (row, i) => scales[i] * dot(row, x));
    }, a.length);
    for (const size of KRYLOV_SIZES) {
      // Collocation may split a double root into a complex pair that lies close to the real axis.
      const pairs = arnoldi.extend(size + 2 * count).filter(({ real, imaginary }) => Math.abs(imaginary) < 0.01 * real);
      const wanted = pairs.slice(0, count);
      if (wanted.length === count && wanted.every(({ real, residual }) => residual < 1e-8 * real))
        return wanted.map(({ real, vector }) => ({ loadFactor: 1 / real, weights: system.solve(vector()) }));
    }
  } finally {
    system.release();
  }
  return undefined;
}
