import { checkHarmonic, type FrequencyResult, type HarmonicProblem, solveHarmonic } from '@greenbound/dynamics';
import { emptyMesh } from '@greenbound/geometry';
import { InputError } from '@greenbound/numerics';
import type { ReportPanel } from '@greenbound/report';
import type { z } from 'zod';
import type { Analysis, Host, ModelCheck, ModelOptions, ModelOutcome } from '../analysis.ts';
import { loadMesh } from '../geometry/index.ts';
import { describeMesh } from '../mesh-check.ts';
import { describeSize } from '../statics/analysis.ts';
import { placingProbes, type SortedProbes, sortProbes } from '../statics/sampling.ts';
import { harmonicFiles } from './files.ts';
import { harmonicPanels } from './panels.ts';
import { type Bearing, bearingsOf, CONVENTION, type HarmonicResults, waveGrids } from './results.ts';
import { type HarmonicModel, harmonicSchema } from './schema.ts';
import { describeSweep, summarize } from './summary.ts';

async function problemOf(
  { version, $schema, title, mesh: source, probes: listed, farField, ...rest }: HarmonicModel,
  host: Host,
): Promise<{ problem: HarmonicProblem; probes: SortedProbes; bearings: Bearing[]; repairs: string[] }> {
  const { mesh, repairs = [] } = source === undefined ? {} : await loadMesh(source, host);
  const space = mesh ?? emptyMesh(rest.plane || rest.pointLoads?.[0]?.point.length === 2 ? 2 : 3);
  const [probes, bearings] = [sortProbes(listed, space), bearingsOf(farField, space.dimension)];
  if (probes.grids.length > 0 && rest.analysis.fields === 0)
    throw new InputError('Lines and planes are found only where fields are kept, and "fields" is 0.', [
      'probes',
      probes.grids[0].index,
    ]);
  const problem = {
    ...rest,
    mesh,
    probes: probes.points,
    fieldPoints: probes.grids.flatMap((grid) => grid.mesh.nodes.map((node) => node.slice(0, space.dimension))),
    farField: bearings.map(({ direction }) => direction),
  };
  return { problem, probes, bearings, repairs };
}

/** Does `work`, and leads a refusal of a probe or a direction to its place in the model. */
async function placingRefusals<Result>(probes: SortedProbes, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await placingProbes(probes, work);
  } catch (error) {
    if (!(error instanceof InputError) || error.path?.[0] !== 'farField' || error.path.length < 2) throw error;
    throw new InputError(error.message, error.path.toSpliced(1, 0, 'directions'));
  }
}

/** A frequency as the result holds it: every probe has the place that it has in the model. */
function entryOf(result: FrequencyResult, { indices }: SortedProbes, { grids, bearings }: HarmonicResults): object {
  const { surface, fieldPoints, farField, timings, warnings, unknowns, ...entry } = result;
  const probes: object[] = [];
  for (const [p, index] of indices.entries()) probes[index] = result.probes[p];
  for (const { index, name, kind, samples } of grids) probes[index] = { name, kind, samples: samples.get(result) };
  return { ...entry, probes, farField: farField?.map((found, k) => ({ ...bearings[k], ...found })) };
}

async function check(model: HarmonicModel, host: Host): Promise<ModelCheck> {
  const { problem, probes, repairs } = await problemOf(model, host);
  const checked = await placingRefusals(probes, () => checkHarmonic(problem));
  const mesh = problem.mesh ? [describeMesh(problem.mesh, [...repairs, ...checked.repairs])] : [];
  return { summary: [...mesh, describeSize(checked)].join('\n\n'), warnings: checked.warnings };
}

async function run(model: HarmonicModel, host: Host, options: ModelOptions): Promise<ModelOutcome> {
  const { physics = 'elasticity', title, analysis } = model;
  const { problem, probes, bearings, repairs: meshRepairs } = await problemOf(model, host);
  const solution = await placingRefusals(probes, () => solveHarmonic(problem, options));
  const { unknowns, order, results, surfaceMesh } = solution;
  const shown = results.filter(({ surface }) => surface);
  const all: HarmonicResults = {
    solution,
    shown,
    unit: analysis.omega === undefined ? 'frequency' : 'omega',
    outline: problem.mesh,
    probeNames: probes.indices.map((index) => `P${index + 1}`),
    grids: waveGrids(probes.grids, shown, surfaceMesh.dimension),
    bearings,
  };
  const missed = all.grids.flatMap(({ kind, name, kept }) =>
    kept.length === 0 ? [`No point of the ${kind} "${name}" is in the material.`] : [],
  );
  const repairs = [...meshRepairs, ...solution.repairs];
  const notes: ReportPanel[] = [
    ...(repairs.length > 0 ? [{ kind: 'text', title: 'Changes to the mesh', paragraphs: repairs } as const] : []),
    { kind: 'text', title: 'Solution', paragraphs: [describeSweep(solution)] },
  ];
  const heading = [...(title ? [title] : []), ...repairs, describeSweep(solution), CONVENTION].join('\n');
  return {
    result: {
      version: 1,
      physics,
      timeFactor: 'exp(+i omega t)',
      unknowns,
      order,
      warnings: [...solution.warnings, ...missed],
      repairs,
      results: results.map((result) => entryOf(result, probes, all)),
    },
    summary: [heading, ...summarize(all)].join('\n\n'),
    panels: [...harmonicPanels(all), ...notes],
    files: harmonicFiles(all),
  };
}

/** The harmonic analysis, for a schema that may add keys of another physics to {@link harmonicSchema}. */
export const harmonicAnalysisOf = <Schema extends z.ZodType>(schema: Schema): Analysis<Schema> => ({
  schema,
  check: (model, host) => check(model as HarmonicModel, host),
  run: (model, host, options) => run(model as HarmonicModel, host, options),
});

export const harmonicAnalysis = harmonicAnalysisOf(harmonicSchema);
