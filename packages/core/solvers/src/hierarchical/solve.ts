import { formatNumber, SolveError } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import type { Operator } from '../block-matrix.ts';
import { gmres, type Iterate } from '../gmres.ts';
import { openSchwarz } from '../schwarz.ts';
import type { Site } from '../sites.ts';
import { iterationProgress, type SolverOptions, type SolverReport } from '../solve.ts';
import { openCompressedProduct } from './product.ts';
import type { CompressedMatrix } from './store.ts';
import { openTileLu } from './tile-lu.ts';

/** Options of {@link solveCompressed}. */
export interface CompressedOptions extends Pick<SolverOptions, 'preconditioner' | 'maxIterations'> {
  /** The ‖b − Ax‖/‖b‖ that a solution must have against the true matrix; GMRES may leave a tenth of it. */
  tolerance: number;
  /** What GMRES aims at. */
  goal: number;
  /** About how much the system magnifies an error of its matrix, if that is more than usual. */
  magnification: number;
  /** True if an iterate at which the matrix's own rounding stops GMRES will do, to show how much finer the matrix must be. */
  mayStall?: boolean;
}

/** The tolerance of the approximate LU for an ordinary system, and how often it is tightened if GMRES is slow with it. */
const [LU_TOLERANCE, LU_ATTEMPTS] = [3e-2, 3];
/** GMRES needs about this many iterations with a good LU, and gets this many before the LU counts as bad. */
const [LU_TYPICAL, LU_MOST] = [8, 40];
/** Beyond this magnification, Schwarz's iterations would cost more than the LU. */
const HARD = 50;

/** Measured: an approximate LU of n unknowns takes as long as this many iterations. */
const luInIterations = (n: number): number => 60 + n / 100;

/**
 * Solves A x = b for each of `rightSides` by GMRES. The cheap Schwarz preconditioner comes first, unless the system is known
 * to be hard; an approximate LU takes over once it would pay for itself, over all the right-hand sides that are left.
 */
export async function solveCompressed(
  matrix: CompressedMatrix,
  rightSides: readonly Float64Array[],
  sites: readonly Site[],
  team: Team,
  {
    tolerance,
    goal,
    magnification,
    mayStall = false,
    preconditioner = 'auto',
    maxIterations = 1000,
  }: CompressedOptions,
): Promise<{ solutions: Float64Array[]; report: SolverReport }> {
  const [product, luCost] = [await openCompressedProduct(matrix, team), luInIterations(matrix.size)];
  const done: Iterate[] = [];
  const report: SolverReport = { method: 'gmres', iterations: 0, residual: 0 };
  let last: Iterate | undefined;
  /** Solves what is left until one fails, or `enough` says so. */
  const solveWith = async (
    inverse: Operator,
    name: 'schwarz' | 'lu',
    most: number,
    enough?: (iterations: number) => boolean,
  ): Promise<void> => {
    report.preconditioner = name;
    const limit = Math.min(most, maxIterations);
    for (const b of rightSides.slice(done.length)) {
      last = await gmres(product.apply, b, {
        complex: matrix.complex,
        tolerance: goal,
        precondition: inverse.apply,
        flexible: name === 'lu',
        maxIterations: limit,
        onIteration: iterationProgress(team, goal, done.length, rightSides.length),
      });
      report.iterations += last.iterations;
      const stalled = mayStall && last.iterations < limit && last.residual < 0.1;
      if (!(last.residual <= tolerance / 10 || stalled)) break;
      done.push(last);
      if (enough?.(last.iterations)) break;
    }
    inverse.close();
  };
  try {
    const mayFactor = preconditioner !== 'schwarz' && matrix.size > 0;
    if (!mayFactor || (preconditioner === 'auto' && magnification < HARD)) {
      const pays = (iterations: number): boolean =>
        mayFactor && (iterations - 2 * LU_TYPICAL) * (rightSides.length - done.length) > luCost;
      await solveWith(
        await openSchwarz(matrix, sites, team, 1e-5 / magnification),
        'schwarz',
        mayFactor ? Math.min(luCost, 400) : Infinity,
        pays,
      );
    }
    for (let attempt = 0; mayFactor && attempt < LU_ATTEMPTS && done.length < rightSides.length; attempt++) {
      const inverse = await openTileLu(
        matrix,
        sites,
        team,
        LU_TOLERANCE * 0.01 ** attempt * Math.min(1, 3 / magnification),
      );
      await solveWith(inverse, 'lu', attempt + 1 < LU_ATTEMPTS ? LU_MOST : 3 * LU_MOST);
    }
  } finally {
    product.close();
  }
  if (last && done.length < rightSides.length) {
    const next = preconditioner === 'schwarz' ? 'solver.preconditioner auto' : 'solver.method dense';
    throw new SolveError(
      `GMRES did not converge: the residual is ${formatNumber(last.residual, 2)} after ${last.iterations} iterations, and ${formatNumber(tolerance / 10, 2)} was needed. ` +
        `Try ${last.iterations >= maxIterations ? 'a larger solver.maxIterations, ' : ''}${next}, a larger solver.tolerance, or check the supports.`,
    );
  }
  report.residual = Math.max(0, ...done.map(({ residual }) => residual));
  return { solutions: done.map(({ x }) => x), report };
}
