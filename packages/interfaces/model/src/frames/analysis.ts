import { formatCsv, formatVtu } from '@greenbound/io';
import { InputError } from '@greenbound/numerics';
import { type Bay, checkFrames, type FrameProblem, solveFrames } from '@greenbound/structures';
import type { z } from 'zod';
import type { Analysis, Host } from '../analysis.ts';
import { loadMesh } from '../geometry/index.ts';
import { formatTable, tablesOf } from '../tables.ts';
import { framePanels } from './panels.ts';
import { frameSchema } from './schema.ts';
import { bayForceTable, bayTable, jointTable, modeTable, responseTable } from './tables.ts';

async function problemOf(
  { materials, bays = {}, storeys, spectrum }: z.output<typeof frameSchema>,
  host: Host,
): Promise<FrameProblem> {
  const read: [string, Bay][] = [];
  for (const [name, { mesh: source, ...bay }] of Object.entries(bays)) {
    try {
      // Which keys go together is for `checkFrames` to judge.
      read.push([name, (source ? { ...bay, mesh: (await loadMesh(source, host)).mesh } : bay) as Bay]);
    } catch (error) {
      throw error instanceof InputError && error.path
        ? new InputError(error.message, ['bays', name, ...error.path])
        : error;
    }
  }
  return { materials, bays: Object.fromEntries(read), storeys, spectrum };
}

export const frameAnalysis: Analysis<typeof frameSchema> = {
  schema: frameSchema,

  async check(model, host) {
    const { unknowns } = checkFrames(await problemOf(model, host));
    return { summary: `The bays and the building have ${unknowns} unknowns in all.`, warnings: [] };
  },

  async run(model, host, options) {
    const solution = await solveFrames(await problemOf(model, host), options);
    const { unknowns, warnings, modes, responses } = solution;
    const tables = [
      { title: 'Bays', file: 'bays.csv', ...bayTable(solution) },
      { title: 'Modes', file: 'modes.csv', ...modeTable(solution) },
      { title: 'Peak response', file: 'response.csv', ...responseTable(solution) },
      { title: '', file: 'bay-forces.csv', ...bayForceTable(solution) },
      { title: '', file: 'joints.csv', ...jointTable(solution) },
    ].filter(({ rows }) => rows.length > 0);
    const shown = tables.flatMap(({ title, heading, rows }) =>
      title ? [{ kind: 'table' as const, title, heading, rows }] : [],
    );
    const files = new Map(tables.map(({ file, heading, rows }) => [file, formatCsv([heading, ...rows])]));
    const bays = Object.entries(solution.bays).map(([name, { stiffness, mesh, pushes }], b) => {
      for (const [c, { nodes }] of pushes.entries())
        files.set(`bay-${b + 1}-${c + 1}.vtu`, formatVtu(mesh, tablesOf(nodes)));
      return { name, stiffness, pushes: pushes.map(({ load, sway, equilibrium }) => ({ load, sway, equilibrium })) };
    });
    const sections = shown.map(({ title, heading, rows }) => `${title}\n${formatTable([heading, ...rows])}`);
    return {
      result: {
        version: 1,
        physics: model.physics,
        unknowns,
        warnings,
        bays,
        responses,
        results: model.storeys ? modes : bays,
      },
      summary: [...(model.title ? [model.title] : []), ...sections].join('\n\n'),
      files,
      panels: [...shown, ...framePanels(solution)],
    };
  },
};
