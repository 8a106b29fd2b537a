import {
  checkInclusions,
  type InclusionCheck,
  type InclusionSolution,
  preparePlate,
  solveInclusions,
} from '@greenbound/composites';
import { formatCsv, formatVtu } from '@greenbound/io';
import { formatNumber, InputError, type RunOptions } from '@greenbound/numerics';
import type { Analysis, Host } from '../../analysis.ts';
import { loadMesh } from '../../geometry/index.ts';
import { columnsOf } from '../../tables.ts';
import { tableText } from '../effective-tables.ts';
import { inclusionsCsv } from './files.ts';
import { type Body, inclusionPanels, inclusionTables } from './inclusion-panels.ts';
import { type InclusionsModel, inclusionsSchema } from './inclusions-schema.ts';

/** The library's keys that a model gives in its region. */
const IN_REGION: Record<string, string> = { matrix: 'material', remoteStress: 'remoteStress' };

async function placed<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const [key, ...rest] = (error instanceof InputError && error.path) || [];
    throw key in IN_REGION ? new InputError((error as Error).message, ['regions', 0, IN_REGION[key], ...rest]) : error;
  }
}

interface Planned {
  body?: Body;
  check(): InclusionCheck;
  solve(options: RunOptions): Promise<InclusionSolution>;
}

async function plan(model: InclusionsModel, host: Host): Promise<Planned> {
  const {
    version,
    $schema,
    title,
    physics,
    plane,
    materials,
    regions,
    mesh: source,
    conditions,
    method,
    terms,
    ...layout
  } = model;
  const [{ material: matrix, exterior, remoteStress }] = regions;
  const refuseGiven = (given: Record<string, unknown>, why: string): void => {
    const [key] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
    if (key) throw new InputError(`"${key}" is ${why}.`, [key]);
  };
  if (exterior) {
    refuseGiven({ mesh: source, conditions }, 'for a bounded plate, but the region is exterior');
    const problem = { plane, materials, matrix, remoteStress: remoteStress ?? {}, method, terms, ...layout };
    return { check: () => checkInclusions(problem), solve: (options) => solveInclusions(problem, options) };
  }
  if (source === undefined)
    throw new InputError(
      'Give the region "exterior: true" and a remoteStress, or give a mesh that outlines the plate.',
      ['regions', 0],
    );
  refuseGiven({ remoteStress, terms }, 'for an exterior region, but the mesh outlines a bounded plate');
  if (method === 'imperfect-inclusions')
    throw new InputError('A bounded plate needs the method circular-elements.', ['method']);
  const { mesh } = await loadMesh(source, host);
  const plate = preparePlate({ plane, materials, matrix, mesh, conditions: conditions ?? [] });
  return {
    body: { mesh, contains: plate.contains },
    check: () => plate.check(layout),
    solve: (options) => plate.solve(layout, options),
  };
}

const describeLayout = ({ inclusions: { length }, method }: InclusionCheck, { mesh }: InclusionsModel): string =>
  `${mesh === undefined ? 'An unbounded plane' : 'A plate'} with ${length} circle${length === 1 ? '' : 's'}, by the method ${method}.`;

export const inclusionsAnalysis: Analysis<typeof inclusionsSchema> = {
  schema: inclusionsSchema,
  check: (model, host) =>
    placed(async () => ({ summary: describeLayout((await plan(model, host)).check(), model), warnings: [] })),
  run: (model, host, options) =>
    placed(async () => {
      const { body, solve } = await plan(model, host);
      const solution = await solve(options);
      const { method, unknowns, iterations, truncation, warnings, inclusions, probes } = solution;
      const about = `${describeLayout(solution, model)} Solved for ${unknowns} unknowns; the series leave out about ${formatNumber(truncation, 1)} of the load${body ? ", and the outline's elements add an error of their own" : ''}.`;
      const tables = inclusionTables(solution);
      const { panels, mesh, fields } = inclusionPanels(solution, body);
      const files = new Map([
        [
          'inclusions.csv',
          inclusionsCsv(inclusions, ({ terms, least, greatest }) => ({
            terms,
            ...Object.fromEntries(Object.entries(least).map(([key, value]) => [`least_${key}`, value])),
            ...Object.fromEntries(Object.entries(greatest).map(([key, value]) => [`greatest_${key}`, value])),
          })),
        ],
        ['result.vtu', formatVtu(mesh, fields)],
      ]);
      if (probes.length > 0) files.set('probes.csv', formatCsv(columnsOf(probes.map(({ material, ...rest }) => rest))));
      return {
        result: {
          version: 1,
          physics: 'inclusions',
          method,
          unknowns,
          iterations,
          truncation,
          warnings,
          results: [{ probes, inclusions }],
        },
        summary: [`${model.title ? `${model.title}\n` : ''}${about}`, ...tables.map(tableText)].join('\n\n'),
        files,
        panels: [{ kind: 'text', title: 'The problem', paragraphs: [about] }, ...panels, ...tables],
      };
    }),
};
