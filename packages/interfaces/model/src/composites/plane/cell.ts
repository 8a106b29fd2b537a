import {
  checkPlaneCell,
  type PlaneCell,
  type PlaneCellSolution,
  type PlaneCellSummary,
  solvePlaneCell,
} from '@greenbound/composites';
import { formatCsv, formatVtu } from '@greenbound/io';
import { add, formatNumber, InputError, norm } from '@greenbound/numerics';
import type { ReportPanel, TablePanel, ViewPanel } from '@greenbound/report';
import type { Analysis } from '../../analysis.ts';
import { tablesOf, wordsOf } from '../../tables.ts';
import { boundsNote, constantsOf, effectiveTables, tableText } from '../effective-tables.ts';
import type { CompositeModel, compositeSchema } from '../schema.ts';
import { compositionTable, fieldTables, solidAreaTables } from '../solid/panels.ts';
import { inclusionsCsv } from './files.ts';
import { pictureOf } from './picture.ts';

/** Colours need no more. */
const PICTURE_TOLERANCE = 1e-3;

function problemOf({ version, $schema, title, physics, ...problem }: CompositeModel): PlaneCell {
  const items = [
    ...(problem.inclusions ?? []).map((item, k) => ({ item, path: ['inclusions', k] })),
    { item: problem.packing ?? {}, path: ['packing'] },
  ];
  for (const { item, path } of items) {
    const key = ['axis', 'length', 'caps', 'path', 'continuous'].find((each) => each in item);
    if (key)
      throw new InputError(`"${key}" is for a 3D cell. Give the cell three sizes, or "dimension: 3".`, [...path, key]);
  }
  return problem as PlaneCell;
}

const describeCell = (
  { size, inclusions: { length }, unknowns, method }: PlaneCellSummary,
  { cell }: CompositeModel,
): string =>
  `A cross-section of ${size.map((side) => formatNumber(side)).join(' × ')} with ${length} inclusion${length === 1 ? '' : 's'} along z (axis 3) ` +
  `and ${cell?.conditions ?? 'periodic'} conditions: ${unknowns} unknowns by the method ${method}.`;

/** The cell filled with its fields under each load, and which material is where. */
async function viewOf({ size, inclusions, fractions, results, fieldsAt }: PlaneCellSolution) {
  const shifts = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [i * size[0], j * size[1]]));
  const copies = inclusions
    .flatMap((circle) => shifts.map((shift) => ({ ...circle, centre: add(circle.centre, shift) })))
    .filter(({ centre, radius }) => norm(centre.map((x, k) => Math.max(0, -x, x - size[k]))) < 1.2 * radius);
  const { mesh, samples } = pictureOf(copies, { min: [0, 0], max: size });
  const names = Object.keys(fractions);
  const frames: ViewPanel['frames'][number][] = [];
  for (const [load, { name }] of results.entries()) {
    const fields = (await fieldsAt(load, samples, PICTURE_TOLERANCE)).map((found) => {
      if (!found) return {};
      const { point, material, vonMises, ...rest } = found;
      return { ...(vonMises !== undefined && { vonMises }), ...rest, phase: names.indexOf(material) };
    });
    frames.push({ name, nodeFields: tablesOf(fields) });
  }
  return { mesh, frames };
}

/** The part of the composite analysis that takes a cell with two sizes. It honours `estimate`. */
export const planeCellAnalysis: Required<Pick<Analysis<typeof compositeSchema>, 'check' | 'run'>> = {
  async check(model) {
    const summary = checkPlaneCell(problemOf(model));
    const memory = `Solving it takes about ${Math.ceil(summary.bytes / 2 ** 20)} MiB.`;
    const composition = compositionTable(summary);
    return { summary: `${describeCell(summary, model)} ${memory}\n\n${tableText(composition)}`, warnings: [] };
  },
  async run(model, _, { estimate, refine, ...options }) {
    const problem = problemOf(model);
    const solution = await solvePlaneCell(problem, options);
    const { fieldsAt, bytes, ...result } = solution;
    const { effective, estimates, asymmetry, inclusions } = solution;
    const finer = { ...problem, resolution: (problem.resolution ?? 1) + 1, loads: [], probes: [] };
    const refined = estimate && constantsOf((await solvePlaneCell(finer, options)).effective);
    const changes =
      refined && Object.entries(constantsOf(effective)).map(([key, value]) => [key, refined[key] - value]);
    const errors: TablePanel[] = changes
      ? [{ kind: 'table', title: 'Estimated errors', heading: ['', 'change at the next resolution'], rows: changes }]
      : [];
    const [constants, ...matrices] = effectiveTables(effective, estimates);
    const tables = [
      ...errors,
      ...solidAreaTables(solution),
      ...matrices,
      compositionTable(solution),
      ...fieldTables(solution),
    ];
    const springs = inclusions.some(({ compliance }) => compliance)
      ? ' The bounds and estimates are for perfect bonds: with springs, only the upper bounds hold.'
      : '';
    const walls =
      (model.cell?.conditions ?? 'periodic') === 'periodic'
        ? ''
        : ` These walls make a small cell too ${model.cell?.conditions === 'traction' ? 'soft' : 'stiff'}, perhaps beyond the Hashin–Shtrikman bounds.`;
    const about = `${describeCell(solution, model)} The constants missed symmetry by ${formatNumber(asymmetry, 1)}.${walls}${springs}`;
    const { mesh, frames } = await viewOf(solution);
    const worded = frames.map(({ name, nodeFields }) => ({
      name,
      nodeFields: nodeFields.map((table) => ({ ...table, name: wordsOf(table.name) })),
    }));
    const panels: ReportPanel[] = [
      { kind: 'text', title: 'The cell', paragraphs: [about] },
      {
        kind: 'view',
        title: 'The cell and its fields',
        mesh,
        frames: worded.length > 0 ? worded : [{ name: 'cell', nodeFields: [] }],
      },
      constants,
      boundsNote(effective, estimates, true),
      ...tables,
    ];
    return {
      result: { version: 1, physics: 'composite', ...result, ...(changes && { changes: Object.fromEntries(changes) }) },
      summary: [`${model.title ? `${model.title}\n` : ''}${about}`, ...[constants, ...tables].map(tableText)].join(
        '\n\n',
      ),
      files: new Map([
        ['effective.csv', formatCsv([constants.heading.with(0, 'constant'), ...constants.rows])],
        ['inclusions.csv', inclusionsCsv(inclusions)],
        ...frames.map(({ nodeFields }, c): [string, string] => [
          frames.length > 1 ? `result-${c + 1}.vtu` : 'result.vtu',
          formatVtu(mesh, nodeFields),
        ]),
      ]),
      panels,
    };
  },
};
