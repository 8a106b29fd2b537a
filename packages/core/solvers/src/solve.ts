import { formatNumber, InputError, SolveError, unknownName } from '@greenbound/numerics';
import { type Team, usableMemory } from '@greenbound/parallel';
import { type BlockMatrix, blockBytes, openProduct } from './block-matrix.ts';
import { gmres, type Iterate } from './gmres.ts';
import { factorBytes, factorize } from './lu.ts';
import { openSchwarz } from './schwarz.ts';
import type { Site } from './sites.ts';

const METHODS = ['auto', 'dense', 'lu', 'gmres', 'hmatrix'] as const;
const PRECONDITIONERS = ['auto', 'schwarz', 'lu'] as const;

/** How the linear system is solved. */
export interface SolverOptions {
  /**
   * `hmatrix` compresses the matrix. `dense` does not, takes whichever of `lu` and preconditioned `gmres` should be quicker,
   * and turns to LU if GMRES stalls. `auto`, the default, chooses between the first two by size and memory.
   */
  method?: (typeof METHODS)[number];
  /** The ‖b − Ax‖/‖b‖ to reach, against the uncompressed matrix. Default 1e-10; with compression, 1e-4 in 3D and 1e-6 in 2D. */
  tolerance?: number;
  /** Of a compressed matrix: overlapping patches, or an approximate LU. `auto`, the default, takes the quicker. */
  preconditioner?: (typeof PRECONDITIONERS)[number];
  /** The most iterations of GMRES for one right-hand side. Default 1,500; with compression, 1,000. */
  maxIterations?: number;
}

/** How a solve went. */
export interface SolverReport {
  method: 'lu' | 'gmres' | 'bicg';
  /** Of GMRES or BiCG, over all right-hand sides. */
  iterations: number;
  /** The largest ‖b − Ax‖/‖b‖. */
  residual: number;
  /** Set if the matrix was compressed: the preconditioner that ended the solve. */
  preconditioner?: 'schwarz' | 'lu';
  /** Set if the matrix was compressed, and `residual` is that of the compressed one. */
  compression?: CompressionReport;
}

/** What compression saved, and what it cost. */
export interface CompressionReport {
  /** The ‖b − Ax‖/‖b‖ that it was to keep. */
  tolerance: number;
  /** The largest ‖b − Ax‖/‖b‖ for the uncompressed matrix, estimated from a sample of its rows. */
  sampledResidual: number;
  /** By rank: the bytes of the matrix that it held. */
  bytes: number[];
  /** Their sum over the bytes of the dense matrix. */
  ratio: number;
}

/** Measured: LU of n unknowns takes as long as n/`LU_ITERATIONS` products, and GMRES needs about this many. */
const [LU_ITERATIONS, TYPICAL_ITERATIONS] = [12, 70];
/** Rounding alone can leave this much after LU of an ill-conditioned system; more means that it is singular. */
const WORST_LU_RESIDUAL = 1e-6;

/** Checks the options and fills in the defaults. */
export function solverSettings(
  options: SolverOptions = {},
): SolverOptions & Required<Pick<SolverOptions, 'method' | 'tolerance'>> {
  const { method = 'auto', tolerance = 1e-10, preconditioner = 'auto', maxIterations = 1 } = options;
  if (!PRECONDITIONERS.includes(preconditioner))
    throw new InputError(unknownName('preconditioner', preconditioner, PRECONDITIONERS), ['solver', 'preconditioner']);
  if (!Number.isInteger(maxIterations) || maxIterations < 1)
    throw new InputError(`The most iterations must be a whole number from 1, but is ${maxIterations}.`, [
      'solver',
      'maxIterations',
    ]);
  if (!METHODS.includes(method))
    throw new InputError(unknownName('solver method', method, METHODS), ['solver', 'method']);
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`The solver tolerance must be between 0 and 1, but is ${tolerance}.`, ['solver', 'tolerance']);
  }
  return { ...options, method, tolerance };
}

/** Reports the residuals of GMRES on the way to `tolerance`, for right-hand side `index` of `count`. */
export const iterationProgress =
  (team: Team, tolerance: number, index: number, count: number) =>
  (residual: number): Promise<void> =>
    team.report('solution', (index + Math.min(1, Math.log(residual) / Math.log(tolerance))) / count);

/**
 * Solves A x = b for each of `rightSides`. `sites` tells where the unknowns lie, for the preconditioner. If the caller knows
 * that the system is `illConditioned`, the default goes straight to LU.
 * Throws a `SolveError` rather than return a solution whose residual is poor.
 */
export async function solveLinear(
  matrix: BlockMatrix,
  rightSides: readonly Float64Array[],
  sites: readonly Site[],
  team: Team,
  options: SolverOptions & { illConditioned?: boolean } = {},
): Promise<{ solutions: Float64Array[]; report: SolverReport }> {
  const { method, tolerance, maxIterations = 1500 } = solverSettings(options);
  if (method === 'hmatrix')
    throw new InputError('This method has no compressed form. Use the solver method auto or dense.', [
      'solver',
      'method',
    ]);
  const { size, complex } = matrix;
  const stored = matrix.blocks.reduce((sum, block) => sum + blockBytes(block, complex), 0);
  const mayFactor =
    method === 'lu' || (method !== 'gmres' && stored + factorBytes(size, complex) < 0.9 * usableMemory());
  const budget = mayFactor ? Math.ceil(size / LU_ITERATIONS) : Infinity;
  const product = await openProduct(matrix, team);
  const done: Iterate[] = [];
  const report: SolverReport = { method: 'gmres', iterations: 0, residual: 0 };
  try {
    if (method !== 'lu' && !(mayFactor && options.illConditioned) && budget > TYPICAL_ITERATIONS * rightSides.length) {
      const schwarz = await openSchwarz(matrix, sites, team, options.illConditioned ? 0 : 1e-6);
      for (const b of rightSides) {
        const iterate = await gmres(product.apply, b, {
          complex,
          tolerance,
          precondition: schwarz.apply,
          maxIterations: Math.min(budget - report.iterations, maxIterations),
          onIteration: iterationProgress(team, tolerance, done.length, rightSides.length),
        });
        report.iterations += iterate.iterations;
        if (iterate.residual <= tolerance) done.push(iterate);
        else if (mayFactor) break;
        else {
          throw new SolveError(
            `GMRES did not converge: the residual is ${formatNumber(iterate.residual, 2)} after ${iterate.iterations} iterations, ` +
              `and ${tolerance} was asked for. Try solver.method lu, a larger solver.tolerance, or check the supports.`,
          );
        }
      }
      schwarz.close();
    }
    if (done.length < rightSides.length) {
      report.method = 'lu';
      const factors = await factorize(matrix, team);
      // With exact factors as its preconditioner, GMRES is iterative refinement.
      for (const b of rightSides.slice(done.length)) {
        done.push(
          await gmres(product.apply, b, {
            complex,
            tolerance: Math.min(tolerance, 1e-12),
            precondition: factors.apply,
            maxIterations: 3,
          }),
        );
      }
      factors.close();
    }
  } finally {
    product.close();
  }
  report.residual = Math.max(0, ...done.map(({ residual }) => residual));
  if (!(report.residual <= Math.max(tolerance, WORST_LU_RESIDUAL))) {
    throw new SolveError(
      `The system is singular: its residual stays at ${formatNumber(report.residual, 2)}. Check the supports and the mesh; the bending of a very slender body can also be lost in rounding.`,
    );
  }
  return { solutions: done.map(({ x }) => x), report };
}
