import { range } from '@greenbound/numerics';
import type { JobDefinition, Team } from '@greenbound/parallel';
import { type BlockMatrix, createBlockMatrix, rowsOf } from '@greenbound/solvers';
import { type DomainIntegrals, domainIntegrals } from './domain-integrals.ts';
import type { Batch, Plan } from './plan.ts';
import type { SolveOptions } from './problem.ts';
import { freeRightSides, sideParts, subtractKnown } from './right-sides.ts';
import { sitesOf } from './row-sites.ts';
import { openBuilders } from './rows.ts';

/** A x = b, with one b for each load case. */
export interface LinearSystem {
  matrix: BlockMatrix;
  rightSides: Float64Array[];
  /** By side condition: what its column was scaled by. */
  sideScales: number[];
}

interface Assembly {
  matrix: BlockMatrix;
  rightSides: Float64Array[];
  batches: Batch[];
  domains: DomainIntegrals[];
  unbounded: boolean[];
}

/** The boundary integral equation ∮ (T (u − u(x)) − U t) dS + [u(x) if unbounded] = free field, batch by batch. */
export const assemblyJob: JobDefinition<Assembly, void> = {
  module: import.meta.url,
  name: 'assemblyJob',
  async create({ matrix, rightSides, batches, domains, unbounded }) {
    const builders = await openBuilders(domains, 'field');
    const rowAt = rowsOf(matrix);
    const parts = matrix.complex ? 2 : 1;
    return {
      handle(block) {
        const { domain, collocations, columns } = batches[block];
        const builder = builders.of(domain);
        let row = 0;
        for (const collocation of collocations) {
          sitesOf(collocation, unbounded[domain]).forEach((site, index) => {
            const outputs = builder.rowsOf(site);
            for (let k = 0; k < site.directions.length; k++) {
              const [entries, output] = [
                rowAt(block, row + k),
                outputs[k].subarray(builder.lead, builder.lead + parts * columns.length),
              ];
              if (index === 0) entries.set(output);
              else for (let at = 0; at < output.length; at++) entries[at] += output[at];
              subtractKnown(rightSides, site.firstRow + k, outputs[k], parts);
            }
          });
          row += collocation.directions.length;
        }
      },
      close: builders.close,
    };
  },
};

/** Allocates and fills the system. */
export async function assemble(plan: Plan, team: Team, options: SolveOptions): Promise<LinearSystem> {
  const { boundary, batches, layers, size, unknowns } = plan;
  const { parts } = boundary;
  const sideRows = Int32Array.from(plan.sideConditions, (_, k) => unknowns.count + k);
  const blocks = batches.map(({ rows, columns }) => ({ rows, columns }));
  if (sideRows.length > 0) blocks.push({ rows: sideRows, columns: Int32Array.from(range(size)) });
  const matrix = createBlockMatrix(blocks, parts > 1, team);
  const rightSides = freeRightSides(plan, team);
  const domains = layers.map((layer, domain) =>
    domainIntegrals(boundary, domain, layer, plan.maps[domain], options, team.threads),
  );
  const unbounded = boundary.domains.map(({ outer }) => !outer);
  await team.runOnce(assemblyJob, { matrix, rightSides, batches, domains, unbounded }, batches.length, 'assembly');
  const rowAt = rowsOf(matrix);
  const sideScales = plan.sideConditions.map((_, k) => {
    const { row, column, scale } = sideParts(plan, k, rightSides, options);
    rowAt(batches.length, k).fill(0).set(row);
    batches.forEach(({ rows, columns }, block) => {
      const at = columns.lastIndexOf(unknowns.count + k);
      if (plan.sideConditions[k].domains.includes(batches[block].domain))
        rows.forEach((global, own) => {
          rowAt(block, own).set(column.subarray(parts * global, parts * (global + 1)), parts * at);
        });
    });
    return scale;
  });
  return { matrix, rightSides, sideScales };
}
