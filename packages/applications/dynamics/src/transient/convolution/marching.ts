// The marching form of convolution quadrature (Furukawa, Saitoh and Hirose 2014): an FFT of the Laplace-domain matrices
// gives weights A_m, and A_0 x_n = b_n − Σ A_m x_(n−m) is solved step by step with one factorization.
import { assemble, type Plan, planSystem, refuseOversized, solutionOf, teamFor } from '@greenbound/assembly';
import { dot, InputError, maxAbs, type RunOptions, range } from '@greenbound/numerics';
import { releaseBlockMatrix, rowsOf, SmallSystem } from '@greenbound/solvers';
import { type BlowUp, watchGrowth } from '../growth.ts';
import type { PreparedTransient } from '../prepare.ts';
import type { Scheme } from '../scheme.ts';
import { type Contour, invert } from './contour.ts';
import { decoupled } from './decoupled.ts';
import { fourier } from './fourier.ts';
import { historiesOf, type Reading, readSolution } from './records.ts';
import { type Strategy, strategyOf, systemsOn } from './systems.ts';

/** The whole matrix by rows, and then the right-hand side. */
async function systemOf(plan: Plan, options: Strategy['options'], run: RunOptions): Promise<Float64Array> {
  const { size, boundary } = plan;
  const values = new Float64Array(2 * size * (size + 1));
  const team = teamFor(boundary, boundary.points.length, { ...run, ranks: undefined, onProgress: undefined });
  try {
    const { matrix, rightSides } = await assemble(plan, team, options);
    const rowAt = rowsOf(matrix);
    matrix.blocks.forEach(({ rows, columns }, block) => {
      rows.forEach((row, k) => {
        const entries = rowAt(block, k);
        for (let c = 0; c < columns.length; c++) {
          values[2 * (row * size + columns[c])] = entries[2 * c];
          values[2 * (row * size + columns[c]) + 1] = entries[2 * c + 1];
        }
      });
    });
    values.set(rightSides[0], 2 * size * size);
    releaseBlockMatrix(matrix);
    return values;
  } finally {
    await team.close();
  }
}

/** The unknowns at each entry of the contour's sequences. `weights` hold A_n by rows, and then b_n. */
function march(
  prepared: PreparedTransient,
  weights: readonly Float64Array[],
  size: number,
  { signal, onProgress }: RunOptions,
): { states: Float64Array[]; blowUp?: BlowUp } {
  const [first, watch] = [new SmallSystem(size), watchGrowth(prepared)];
  const rows = weights.map((values) => range(size + 1).map((i) => values.subarray(i * size, (i + 1) * size)));
  for (const [i, row] of first.rows.entries()) row.set(rows[0][i]);
  const states: Float64Array[] = [new Float64Array(size)];
  try {
    for (let n = 1; n < weights.length; n++) {
      signal?.throwIfAborted();
      const known = rows[n][size];
      for (let m = 1; m < n; m++) for (let i = 0; i < size; i++) known[i] -= dot(rows[m][i], states[n - m]);
      states.push(first.solve(known));
      onProgress?.({ phase: 'steps', fraction: (n + 1) / weights.length });
      const blowUp = watch(maxAbs(states[n]));
      if (blowUp) return { states: states.slice(0, blowUp.lastStep + 2), blowUp };
    }
    return { states };
  } finally {
    first.release();
  }
}

/** The transforms of the states at the points of the contour. */
function transformed({ length, radius }: Contour, states: readonly Float64Array[]): Float64Array[] {
  const terms = range(length).map((n) => {
    const term = new Float64Array(2 * states[0].length);
    states[n]?.forEach((value, j) => {
      term[2 * j] = value * radius ** n;
    });
    return term;
  });
  return fourier(terms, 1);
}

export const marching: Scheme = {
  ...decoupled,
  check(prepared) {
    const { analysis, solver } = prepared.problem;
    if (analysis.rule === 'radau')
      throw new InputError('The marching form has the rules bdf1 and bdf2. For radau, leave out "method".', [
        'analysis',
        'rule',
      ]);
    if (solver)
      throw new InputError('The marching form factors one dense matrix, so it takes no "solver".', ['solver']);
    const { unknowns, contour, warnings } = strategyOf(prepared, false);
    const memory = 8 * unknowns ** 2 * (2 * contour.points.length + prepared.steps + 2);
    refuseOversized({ size: unknowns, bytes: memory });
    return { unknowns, memory, warnings };
  },
  async run(prepared, run) {
    const { contour, options, unknowns } = strategyOf(prepared, false);
    const { points } = contour;
    const systems = points.map(systemsOn(prepared, contour));
    const plans = systems.map(({ boundary, conditions }) => planSystem(boundary, conditions));
    const matrices: Float64Array[] = [];
    for (const plan of plans) {
      run.signal?.throwIfAborted();
      matrices.push(await systemOf(plan, options, run));
      run.onProgress?.({ phase: 'weights', fraction: matrices.length / plans.length });
    }
    const weights = invert(contour, matrices.splice(0), range(prepared.steps + 2));
    const { states, blowUp } =
      unknowns > 0 ? march(prepared, weights, unknowns, run) : { states: [new Float64Array()] };
    // Stresses, reactions and inner points are convolutions of the states, which the same contour evaluates.
    const [values, readings] = [transformed(contour, states), [] as Reading[]];
    const quiet = { threads: run.threads, signal: run.signal };
    for (const [l, plan] of plans.entries())
      readings.push(await readSolution(prepared, systems[l], solutionOf(plan, values[l], options), quiet));
    const histories = historiesOf(prepared, contour, readings);
    return {
      unknowns,
      ...histories,
      ...(blowUp && { results: histories.results.slice(0, blowUp.lastStep + 1), failure: blowUp.failure }),
    };
  },
};
