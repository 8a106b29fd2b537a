import { formatVtu } from '@greenbound/io';
import { formatNumber, formatPoint } from '@greenbound/numerics';
import { checkBuckling, solveBuckling } from '@greenbound/structures';
import type { Analysis } from '../analysis.ts';
import { bucklingSchema, problemOf } from './schema.ts';
import { percent, quietBeside, summaryOf, tableOf } from './tables.ts';

const COMPONENTS = ['xx', 'yy', 'xy'];

export const bucklingAnalysis: Analysis<typeof bucklingSchema> = {
  schema: bucklingSchema,

  async check(model) {
    const { unknowns, edges } = checkBuckling(problemOf(model));
    return { summary: `The plate starts with ${unknowns} unknowns. Its edges are ${edges.join(', ')}.`, warnings: [] };
  },

  async run(model, _, options) {
    const { unknowns, size, modes, mesh, thickness, membraneForces, probes, warnings } = await solveBuckling(
      problemOf(model),
      options,
    );
    const scalar = (name: string, values: readonly number[]) => ({ name, values: values.map((value) => [value]) });
    const state = [
      ...COMPONENTS.map((name, c) =>
        scalar(
          `membrane force ${name}`,
          membraneForces.map((row) => row[c]),
        ),
      ),
      scalar('thickness', thickness),
    ];
    const frames = modes.map(({ loadFactor, shape }, k) => ({
      name: `mode ${k + 1}, at ${formatNumber(loadFactor, 4)} times the load`,
      nodeFields: [scalar('w', shape)],
    }));
    const quiet = quietBeside(membraneForces.flat(), 1e-6);
    const tables = [
      ...tableOf(
        'Buckling loads',
        ['mode', 'load factor', 'estimated error'],
        modes.map(({ loadFactor, estimatedError }, k) => [k + 1, loadFactor, percent(estimatedError)]),
      ),
      ...tableOf(
        'Probes',
        ['point', ...COMPONENTS.map((name) => `N ${name}`), ...modes.map((_, k) => `w of mode ${k + 1}`)],
        probes.map((probe, p) => [
          formatPoint(probe.point),
          ...probe.membraneForces.map(quiet),
          ...modes.map((mode) => mode.probes[p].w),
        ]),
      ),
    ];
    const shapes = modes.map(({ shape }, k) => scalar(`mode ${k + 1}`, shape));
    return {
      result: {
        version: 1,
        physics: model.physics,
        unknowns,
        size,
        warnings,
        probes,
        results: modes.map(({ shape, ...mode }) => mode),
      },
      summary: summaryOf(model.title, tables),
      files: new Map([['modes.vtu', formatVtu(mesh, [...shapes, ...state])]]),
      panels: [
        { kind: 'view', title: 'Modes', mesh, frames },
        { kind: 'view', title: 'Before buckling', mesh, frames: [{ name: 'the given load', nodeFields: state }] },
        ...tables,
      ],
    };
  },
};
