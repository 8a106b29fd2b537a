import {
  checkSolidCell,
  type SolidCell,
  type SolidCellSolution,
  type SolidCellSummary,
  solveSolidCell,
} from '@greenbound/composites';
import { formatCsv, formatVtu } from '@greenbound/io';
import { formatNumber, formatPoint, maxAbs } from '@greenbound/numerics';
import type { TablePanel } from '@greenbound/report';
import type { Analysis } from '../../analysis.ts';
import { tablesOf } from '../../tables.ts';
import { boundsNote, constantsOf, effectiveTables, tableText } from '../effective-tables.ts';
import type { CompositeModel, compositeSchema } from '../schema.ts';
import { cellViews, compositionTable, fieldTables, solidAreaTables } from './panels.ts';

const problemOf = ({ version, $schema, title, physics, ...problem }: CompositeModel): SolidCell => problem as SolidCell;

function describeCell(
  { size, origin, inclusions, elements, unknowns }: SolidCellSummary,
  { cell }: CompositeModel,
): string {
  const moved =
    maxAbs(origin) > 0
      ? ` It was meshed from the corner ${formatPoint(origin)}, where no wall grazes an inclusion.`
      : '';
  return (
    `A cell of ${size.map((side) => formatNumber(side)).join(' × ')} with ${inclusions} inclusion${inclusions === 1 ? '' : 's'} and ${cell?.conditions ?? 'periodic'} conditions: ` +
    `${elements} elements, ${unknowns} unknowns.${moved}`
  );
}

const describeSubregions = ({ subregions }: SolidCellSolution): string =>
  subregions
    ? ` Subregions: ${subregions.integrated} integrated, ${subregions.copied} copied, ${subregions.compressed} compressed.`
    : '';

/** By constant: how much it changes at the next resolution. */
export function changesOf(
  coarse: Pick<SolidCellSolution, 'effective'>,
  fine: Pick<SolidCellSolution, 'effective'>,
): Record<string, number> {
  const finer = constantsOf(fine.effective);
  return Object.fromEntries(
    Object.entries(constantsOf(coarse.effective)).map(([key, value]) => [key, finer[key] - value]),
  );
}

function filesOf({ surface, results }: SolidCellSolution, constants: TablePanel): Map<string, string> {
  const flags = tablesOf(
    surface.elements.map(({ inMatrix, onWall }) => ({ inMatrix: Number(inMatrix), onWall: Number(onWall) })),
  );
  return new Map([
    ['effective.csv', formatCsv([constants.heading.with(0, 'constant'), ...constants.rows])],
    ...surface.fields.map((fields, c): [string, string] => [
      results.length > 1 ? `result-${c + 1}.vtu` : 'result.vtu',
      formatVtu(surface.mesh, tablesOf(fields), flags),
    ]),
  ]);
}

/** The part of the composite analysis that takes a cell with three sizes. It honours `estimate`. */
export const solidCellAnalysis: Pick<Analysis<typeof compositeSchema>, 'check' | 'run'> = {
  async check(model) {
    const summary = checkSolidCell(problemOf(model));
    return { summary: `${describeCell(summary, model)}\n\n${tableText(compositionTable(summary))}`, warnings: [] };
  },
  async run(model, _, { estimate, refine, ...options }) {
    const problem = problemOf(model);
    const solution = await solveSolidCell(problem, options);
    const finer = { ...problem, resolution: (problem.resolution ?? 1) + 1, loads: [], probes: [] };
    const changes = estimate ? changesOf(solution, await solveSolidCell(finer, options)) : undefined;
    const { surface, timings, ...result } = solution;
    const { effective, estimates, asymmetry, parallelFibres } = solution;
    const [constants, ...matrices] = effectiveTables(effective, estimates);
    const errors: TablePanel[] = changes
      ? [
          {
            kind: 'table',
            title: 'Estimated errors',
            heading: ['', 'change at the next resolution'],
            rows: Object.entries(changes),
          },
        ]
      : [];
    const tables = [
      ...errors,
      ...solidAreaTables(solution),
      ...matrices,
      compositionTable(solution),
      ...fieldTables(solution),
    ];
    const about = `${describeCell(solution, model)} The constants missed symmetry by ${formatNumber(asymmetry, 1)}.${describeSubregions(solution)}`;
    return {
      result: { version: 1, physics: 'composite', ...result, ...(changes && { changes }) },
      summary: [`${model.title ? `${model.title}\n` : ''}${about}`, ...[constants, ...tables].map(tableText)].join(
        '\n\n',
      ),
      files: filesOf(solution, constants),
      panels: [
        { kind: 'text', title: 'The cell', paragraphs: [about] },
        constants,
        boundsNote(effective, estimates, parallelFibres),
        ...cellViews(solution),
        ...tables,
      ],
    };
  },
};
