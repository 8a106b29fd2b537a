import { accumulate, dot, norm, range } from '@greenbound/numerics';
import type { JobDefinition, Team } from '@greenbound/parallel';
import { type BlockMatrix, createBlockMatrix, rowsOf } from '@greenbound/solvers';
import type { Source } from './collocation.ts';
import { freeField } from './free-field.ts';
import { timesComplex } from './phasors.ts';
import type { Batch, Plan } from './plan.ts';
import type { SolveOptions } from './problem.ts';
import { combine } from './projection.ts';
import { type DomainIntegrals, domainIntegrals, openBuilders } from './rows.ts';
import type { Collocation } from './unknowns.ts';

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

/** Multiplies complex numbers, held as real and imaginary parts in turn, by i. */
function timesI(values: Float64Array): void {
  for (let k = 0; k < values.length; k += 2) {
    const real = values[k];
    values[k] = -values[k + 1];
    values[k + 1] = real;
  }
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
        const known = parts * columns.length;
        let row = 0;
        for (const { sources, directions, firstRow, nullField } of collocations) {
          for (let k = 0; k < directions.length; k++) builder.outputs[k].fill(0);
          if (nullField) {
            builder.integrate({ point: nullField.point, hosts: [] }, nullField.anchor, unbounded[domain] ? 1 : 0);
            for (const [k, direction] of directions.entries()) {
              builder.add(k, direction, nullField.weight);
              timesI(builder.outputs[k]);
            }
          }
          for (const source of sources) {
            builder.integrate(source, source.hosts[0], unbounded[domain] ? 1 : 0);
            for (const [k, direction] of directions.entries()) builder.add(k, direction, 1 / sources.length);
          }
          for (let k = 0; k < directions.length; k++) {
            const output = builder.outputs[k];
            rowAt(block, row++).set(output.subarray(0, known));
            rightSides.forEach((b, c) => {
              for (let part = 0; part < parts; part++)
                b[parts * (firstRow + k) + part] -= output[known + parts * c + part];
            });
          }
        }
      },
      close: builders.close,
    };
  },
};

/** What each row of a collocation gets from values at its sources: real and imaginary parts in turn. */
function rowsFrom({ sources, directions, nullField }: Collocation, valueAt: (source: Source) => number[]): number[] {
  const mean = combine(
    sources.map(() => 1 / sources.length),
    sources.map(valueAt),
  );
  if (nullField) accumulate(mean, timesComplex(valueAt({ point: nullField.point, hosts: [] }), [0, nullField.weight]));
  return directions.flatMap((direction) =>
    range(mean.length / direction.length).map((part) => dot(direction, mean.slice(part * direction.length))),
  );
}

/** Fills the last block and columns. Each row and column gets unit length, like the others. */
function addSideConditions(
  plan: Plan,
  matrix: BlockMatrix,
  rightSides: Float64Array[],
  options: SolveOptions,
): number[] {
  const { batches, unknowns } = plan;
  const rowAt = rowsOf(matrix);
  return plan.sideConditions.map((side, k) => {
    const { coefficients, rightSides: values } = side.equation(options);
    const length = norm(coefficients);
    rowAt(batches.length, k)
      .fill(0)
      .set(coefficients.map((value) => value / length));
    for (const [c, b] of rightSides.entries()) b[unknowns.count + k] = values[c] / length;

    const entries = batches.map(({ domain, collocations }) =>
      side.domains.includes(domain)
        ? collocations.flatMap((collocation) => rowsFrom(collocation, (source) => side.column(domain, source)))
        : [],
    );
    const scale = 1 / norm(entries.flat());
    entries.forEach((column, block) => {
      const at = batches[block].columns.lastIndexOf(unknowns.count + k);
      for (const [row, value] of column.entries()) rowAt(block, row)[at] = scale * value;
    });
    return scale;
  });
}

/** Allocates and fills the system. */
export async function assemble(plan: Plan, team: Team, options: SolveOptions): Promise<LinearSystem> {
  const { boundary, batches, layers, loads, size, unknowns } = plan;
  const { parts } = boundary;
  const sideRows = Int32Array.from(plan.sideConditions, (_, k) => unknowns.count + k);
  const blocks = batches.map(({ rows, columns }) => ({ rows, columns }));
  if (sideRows.length > 0) blocks.push({ rows: sideRows, columns: Int32Array.from(range(size)) });
  const matrix = createBlockMatrix(blocks, parts > 1, team);
  const rightSides = loads.map((load) => {
    const b = team.float64(parts * size);
    for (const collocation of unknowns.collocations) {
      const { domain, firstRow } = collocation;
      if (!load.loadCase.incident?.[boundary.domains[domain].region] && load.sources[domain].length === 0) continue;
      b.set(
        rowsFrom(collocation, ({ point }) => freeField(boundary, load, domain, point).field),
        parts * firstRow,
      );
    }
    return b;
  });
  const domains = layers.map((layer, domain) =>
    domainIntegrals(boundary, domain, layer, plan.maps[domain], options, team.threads),
  );
  const unbounded = boundary.domains.map(({ outer }) => !outer);
  await team.runOnce(assemblyJob, { matrix, rightSides, batches, domains, unbounded }, batches.length, 'assembly');
  return { matrix, rightSides, sideScales: addSideConditions(plan, matrix, rightSides, options) };
}
