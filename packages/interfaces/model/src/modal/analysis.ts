import { checkModal, type Mode, solveModal } from '@greenbound/dynamics';
import { InputError } from '@greenbound/numerics';
import type { Analysis, Host } from '../analysis.ts';
import { loadMesh } from '../geometry/index.ts';
import { waveGrids } from '../harmonic/results.ts';
import { describeMesh } from '../mesh-check.ts';
import { gridOf } from '../probes.ts';
import { describeSize } from '../statics/analysis.ts';
import { placingProbes, sortProbes } from '../statics/sampling.ts';
import { describeModes, modalFiles, modalPanels, summarize } from './outputs.ts';
import { type ModalModel, modalSchema } from './schema.ts';

/** Points along the longer side of the grid that shows the inside of a plane model. */
const SECTION_POINTS = 21;

async function problemOf({ version, $schema, title, mesh: source, probes: listed, ...rest }: ModalModel, host: Host) {
  const { mesh, repairs = [] } = await loadMesh(source, host);
  const probes = sortProbes(listed, mesh);
  if (probes.grids.length > 0 && rest.analysis.fields === 0)
    throw new InputError('Lines and planes are found only where shapes are kept, and "fields" is 0.', [
      'probes',
      probes.grids[0].index,
    ]);
  // A curve shows little of a mode, and nothing if it is clamped. This grid has no place among the probes.
  const unseen =
    mesh.dimension === 2 && rest.analysis.fields !== 0 && probes.grids.every(({ kind }) => kind === 'line');
  const section = { plane: { z: 0 }, name: 'the section', points: SECTION_POINTS };
  const grids = unseen ? [...probes.grids, { ...gridOf(section, 0, mesh), index: -1 }] : probes.grids;
  const fieldPoints = grids.flatMap((grid) => grid.mesh.nodes.map((node) => node.slice(0, mesh.dimension)));
  return { problem: { ...rest, mesh, probes: probes.points, fieldPoints }, probes, grids, repairs };
}

export const modalAnalysis: Analysis<typeof modalSchema> = {
  schema: modalSchema,

  async check(model, host) {
    const { problem, probes, repairs } = await problemOf(model, host);
    const checked = await placingProbes(probes, () => checkModal(problem));
    const summary = [describeMesh(problem.mesh, [...repairs, ...checked.repairs]), describeSize(checked)].join('\n\n');
    return { summary, warnings: checked.warnings };
  },

  async run(model, host, options) {
    const { physics = 'elasticity', title } = model;
    const { problem, probes, grids: listed, repairs: meshRepairs } = await problemOf(model, host);
    const solution = await placingProbes(probes, () => solveModal(problem, options));
    const { unknowns, order, rigidModes, results } = solution;
    const shown = results.filter(({ surface }) => surface);
    const grids = waveGrids(listed, shown, problem.mesh.dimension);
    const asked = grids.filter(({ index }) => index >= 0);
    const all = { solution, shown, outline: problem.mesh, probeNames: probes.indices.map((k) => `P${k + 1}`), grids };
    const missed = asked.flatMap(({ kind, name, kept }) =>
      kept.length === 0 && shown.length > 0 ? [`No point of the ${kind} "${name}" is in the material.`] : [],
    );
    const repairs = [...meshRepairs, ...solution.repairs];
    const entryOf = (mode: Mode): object => {
      const { surface, fieldPoints, ...entry } = mode;
      const placed: object[] = [];
      for (const [p, index] of probes.indices.entries()) placed[index] = mode.probes[p];
      for (const { index, name, kind, samples } of asked) placed[index] = { name, kind, samples: samples.get(mode) };
      return { ...entry, probes: placed };
    };
    const warnings = [...solution.warnings, ...missed];
    const heading = [...(title ? [title] : []), ...repairs, describeModes(solution)].join('\n');
    return {
      result: { version: 1, physics, unknowns, order, rigidModes, warnings, repairs, results: results.map(entryOf) },
      summary: [heading, ...summarize(solution)].join('\n\n'),
      panels: [
        ...modalPanels(all),
        ...(repairs.length > 0 ? [{ kind: 'text', title: 'Changes to the mesh', paragraphs: repairs } as const] : []),
      ],
      files: modalFiles(all),
    };
  },
};
