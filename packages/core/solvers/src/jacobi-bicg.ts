// Biconjugate gradients on a real matrix of row blocks, which is never put together.
import { formatNumber, SolveError } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { inverse, Matrix } from 'ml-matrix';
import { heapsOf } from './arena.ts';
import { bicg, type TwoSidedMap } from './bicg.ts';
import { type BlockMatrix, gather, openProduct, rowIndex, rowsOf } from './block-matrix.ts';
import { pitchOf } from './dense-loops.ts';
import { binary } from './generated/vectors.ts';
import type { Site } from './sites.ts';
import { iterationProgress, type SolverOptions, type SolverReport } from './solve.ts';

/** x ↦ Aᵀ x, on the calling thread. Blocks that share their columns add up before they are scattered. */
export function transposedProduct({ arena, blocks, size }: BlockMatrix): (x: Float64Array) => Float64Array {
  const heaps = heapsOf(arena);
  const loops = heaps.map((heap) => heap.load<{ combine(...numbers: number[]): void }>(binary));
  return (x) => {
    const y = new Float64Array(size);
    blocks.forEach(({ rows, columns }, index) => {
      const { slab, address } = arena.places[index];
      const [input, pitch] = [arena.slabs[slab].scratch[0], pitchOf(columns.length, false)];
      const sum = heaps[slab].view(input + pitchOf(size, false), pitch / 8);
      const joins = (other: number): boolean => blocks[other]?.columns === columns && arena.places[other].slab === slab;
      if (!joins(index - 1)) sum.fill(0);
      gather(heaps[slab].view(input, rows.length), x, rows, 1);
      loops[slab].combine(sum.byteOffset, pitch, 1, input, 0, 8, address, pitch, rows.length, pitch, 1, 0);
      if (!joins(index + 1)) for (let k = 0; k < columns.length; k++) y[columns[k]] += sum[k];
    });
    return y;
  };
}

/**
 * The inverse of the diagonal, site by site: at an interface the equations and unknowns of a site pair up in no fixed
 * order, so single entries may vanish. Unknowns of no site pass through.
 */
function jacobi(matrix: BlockMatrix, sites: readonly Site[]): TwoSidedMap {
  const [rowAt, index] = [rowsOf(matrix), rowIndex(matrix)];
  const entry = (row: number, column: number): number =>
    rowAt(index.block[row], index.row[row])[matrix.blocks[index.block[row]].columns.indexOf(column)] ?? 0;
  const inverses = sites
    .filter(({ unknowns }) => unknowns.length > 0)
    .map(({ unknowns }) => ({
      unknowns,
      rows: inverse(new Matrix(unknowns.map((i) => unknowns.map((j) => entry(i, j)))), true).to2DArray(),
    }));
  const times =
    (turned: boolean) =>
    (x: Float64Array): Float64Array => {
      const y = Float64Array.from(x);
      for (const { unknowns, rows } of inverses) {
        for (let i = 0; i < unknowns.length; i++) {
          let sum = 0;
          for (let j = 0; j < unknowns.length; j++) sum += (turned ? rows[j][i] : rows[i][j]) * x[unknowns[j]];
          y[unknowns[i]] = sum;
        }
      }
      return y;
    };
  return { apply: times(false), transposed: times(true) };
}

/** Solves A x = b for each of `rightSides` by Jacobi-preconditioned BiCG. Throws a `SolveError` if that does not converge. */
export async function solveByBicg(
  matrix: BlockMatrix,
  rightSides: readonly Float64Array[],
  sites: readonly Site[],
  team: Team,
  { tolerance = 1e-6, maxIterations }: SolverOptions = {},
): Promise<{ solutions: Float64Array[]; report: SolverReport }> {
  const product = await openProduct(matrix, team);
  const [twoSided, preconditioner] = [
    { apply: product.apply, transposed: transposedProduct(matrix) },
    jacobi(matrix, sites),
  ];
  const solutions: Float64Array[] = [];
  const report: SolverReport = { method: 'bicg', iterations: 0, residual: 0 };
  try {
    for (const b of rightSides) {
      const progress = iterationProgress(team, tolerance, solutions.length, rightSides.length);
      const onIteration = (left: number): Promise<void> => progress(Math.min(1, left));
      const { x, residual, iterations } = await bicg(twoSided, preconditioner, b, {
        tolerance,
        maxIterations,
        onIteration,
      });
      if (!(residual <= tolerance))
        throw new SolveError(
          `BiCG did not converge: the residual is ${formatNumber(residual, 2)} after ${iterations} iterations, and ${tolerance} was asked for. Try solver.method gmres.`,
        );
      solutions.push(x);
      report.iterations += iterations;
      report.residual = Math.max(report.residual, residual);
    }
  } finally {
    product.close();
  }
  return { solutions, report };
}
