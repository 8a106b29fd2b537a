import { groupBy, norm, range } from '@greenbound/numerics';
import { domainIntegrals, solutionOf } from '../domain-integrals.ts';
import type { Plan } from '../plan.ts';
import type { SolveOptions } from '../problem.ts';
import { sitesOf } from '../row-sites.ts';
import { RowBuilder } from '../rows.ts';

const SAMPLES = 48;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Entry k of `residual` loses Σⱼ row[first + j] · x[columns[j]]. */
function subtractProduct(
  residual: Float64Array,
  k: number,
  row: Float64Array,
  first: number,
  x: Float64Array,
  columns: ArrayLike<number>,
  parts: number,
): void {
  for (let j = 0, at = parts * first; j < columns.length; j++, at += parts) {
    residual[parts * k] -= row[at] * x[parts * columns[j]];
    if (parts === 1) continue;
    residual[2 * k] += row[at + 1] * x[2 * columns[j] + 1];
    residual[2 * k + 1] -= row[at] * x[2 * columns[j] + 1] + row[at + 1] * x[2 * columns[j]];
  }
}

/**
 * The largest ‖b − Ax‖/‖b‖ over the load cases, estimated from a few rows that are integrated afresh, with no compression;
 * and by load case, what a collocation's equations typically miss by.
 * `free` is what incident fields and point sources put on the right, and `sideColumns` are those of the side conditions.
 */
export async function sampledResidual(
  plan: Plan,
  system: { rightSides: readonly Float64Array[]; free: readonly Float64Array[]; sideColumns: readonly Float64Array[] },
  values: readonly Float64Array[],
  options: SolveOptions,
): Promise<{ residual: number; misfits: number[] }> {
  const { boundary, unknowns, layers, maps } = plan;
  const [{ parts }, { collocations }] = [boundary, unknowns];
  const count = Math.min(SAMPLES, collocations.length);
  // One from each stretch of the list, at places that no regular numbering falls in step with.
  const chosen = range(count).map(
    (k) => collocations[Math.floor(((k + ((k * GOLDEN) % 1)) * collocations.length) / count)],
  );
  const squares = values.map(() => 0);
  for (const [domain, own] of groupBy(chosen, (collocation) => collocation.domain)) {
    const integrals = domainIntegrals(boundary, domain, layers[domain], maps[domain], options, 1);
    const builder = new RowBuilder(integrals, await solutionOf(integrals), 'field', 0);
    const columns = builder.select();
    for (const collocation of own) {
      const { firstRow, directions } = collocation;
      const residuals = system.free.map((b) => b.slice(parts * firstRow, parts * (firstRow + directions.length)));
      for (const site of sitesOf(collocation, !boundary.domains[domain].outer)) {
        const rows = builder.rowsOf(site);
        values.forEach((x, c) => {
          for (let k = 0; k < directions.length; k++) {
            for (let part = 0; part < parts; part++) residuals[c][parts * k + part] -= rows[k][parts * c + part];
            subtractProduct(residuals[c], k, rows[k], builder.lead / parts, x, columns, parts);
          }
        });
      }
      residuals.forEach((residual, c) => {
        for (const [side, column] of system.sideColumns.entries()) {
          const x = values[c].subarray(parts * (unknowns.count + side));
          for (let k = 0; k < directions.length; k++) subtractProduct(residual, k, column, firstRow + k, x, [0], parts);
        }
        squares[c] += norm(residual) ** 2;
      });
    }
    builder.release();
  }
  const misfits = squares.map((sum) => sum && Math.sqrt(sum / count));
  const residual = Math.max(
    0,
    ...misfits.map((misfit, c) => misfit && (misfit * Math.sqrt(collocations.length)) / norm(system.rightSides[c])),
  );
  return { residual, misfits };
}
