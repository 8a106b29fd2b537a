import { type ContactRecord, checkContact, solveContact } from '@greenbound/contact';
import { formatCsv, formatVtu } from '@greenbound/io';
import { formatNumber } from '@greenbound/numerics';
import type { Analysis } from '../analysis.ts';
import { formatTable } from '../tables.ts';
import { blocksOf, cellRows, namedFields } from './fields.ts';
import { contactPanels } from './panels.ts';
import { problemOf } from './problem.ts';
import { contactSchema } from './schema.ts';

/** A mesh file of more cells each way would outgrow memory; the table beside it has them all. */
const MOST_BLOCKS = 256;

/** A record, by the names of its columns. */
const columnsOf = ({ step, force, shift, wornVolume, wearDepth, ...rest }: ContactRecord): Record<string, number> => ({
  step: step + 1,
  ...rest,
  ...Object.fromEntries([
    ...Object.entries({ force, shift }).flatMap(([name, values]) =>
      values.map((value, k) => [`${name}_${'xy'[k]}`, value]),
    ),
    ...Object.entries({ wornVolume, wearDepth }).flatMap(([name, values]) =>
      values.map((value, b) => [`${name}${b + 1}`, value]),
    ),
  ]),
});

export const contactAnalysis: Analysis<typeof contactSchema> = {
  schema: contactSchema,

  async check(model, host) {
    const { grid, unknowns, warnings } = checkContact(await problemOf(model, host));
    const cell = grid.spacing.map((side) => formatNumber(side)).join(' × ');
    return { summary: `The grid has ${grid.cells.join(' × ')} cells of ${cell}, with ${unknowns} unknowns.`, warnings };
  },

  async run(model, host, options) {
    const solution = await solveContact(await problemOf(model, host), options);
    const { grid, unknowns, iterations, warnings, history, stopped } = solution;
    const wears = model.bodies.map(({ wear }) => !!wear);
    const steps = solution.fields.map((fields) => ({
      step: history[fields.record].step,
      fields: namedFields(fields, !!model.friction, wears),
    }));
    const all = history.map(columnsOf);
    const files = new Map(
      all.length > 0 ? [['history.csv', formatCsv([Object.keys(all[0]), ...all.map(Object.values)])]] : [],
    );
    const { mesh, tablesOf } = blocksOf(grid, MOST_BLOCKS);
    for (const { step, fields } of steps) {
      files.set(`step-${step + 1}.csv`, formatCsv(cellRows(grid, fields)));
      files.set(`step-${step + 1}.vtu`, formatVtu(mesh, [], tablesOf(fields)));
    }
    const heading = [
      'step',
      ...(history.some(({ distance }) => distance > 0) ? ['distance'] : []),
      ...['load', 'approach', 'area', 'peakPressure'],
      ...(model.friction ? ['force_x', 'force_y', 'stuckArea'] : []),
      ...wears.flatMap((worn, b) => (worn ? [`wearDepth${b + 1}`, `wornVolume${b + 1}`] : [])),
    ];
    const rows = solution.fields.map(({ record }) =>
      heading.map((name) =>
        name.startsWith('force') && Math.abs(all[record][name]) < 1e-6 * all[record].load ? 0 : all[record][name],
      ),
    );
    const how = `Solved ${grid.cells.join(' × ')} cells in ${history.length} increments and ${iterations} iterations.`;
    return {
      result: { version: 1, physics: model.physics, unknowns, warnings, iterations, stopped, results: history },
      summary: [...(model.title ? [model.title] : []), how, '', formatTable([heading, ...rows])].join('\n'),
      files,
      panels: [{ kind: 'table', title: 'At the end of each step', heading, rows }, ...contactPanels(solution, steps)],
      failure: stopped,
    };
  },
};
