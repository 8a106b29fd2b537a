import {
  checkImaging,
  checkSurvey,
  imageCavity,
  type Measurement,
  type SimulatedSurvey,
  simulateSurvey,
} from '@greenbound/dynamics';
import { formatPoint, InputError } from '@greenbound/numerics';
import { z } from 'zod';
import type { Analysis, Host } from '../analysis.ts';
import { loadMesh, meshSource } from '../geometry/index.ts';
import { formatTable } from '../tables.ts';
import { constant, header, point } from '../values.ts';
import { imageFiles, imagePanels } from './imaging-panels.ts';
import { formatMeasurements, parseMeasurements } from './measurement-file.ts';
import { CONVENTION, lossFactor, sweep, TIME_FACTOR } from './shared.ts';

const damping = z.strictObject({
  lossFactor,
  pressureLossFactor: constant.optional().describe('That of λ + 2μ, if it differs from that of μ.'),
});

const schema = z.strictObject({
  ...header,
  physics: z.literal('topological-sensitivity'),
  analysis: sweep,
  materials: z
    .record(z.string(), z.strictObject({ E: constant, nu: constant, rho: constant, damping }))
    .describe('One material.'),
  thickness: constant.describe('The plate is 0 <= z <= thickness.'),
  sources: z.array(z.strictObject({ point, force: point })),
  simultaneous: z.boolean().optional().describe('True if the sources act together. By default they act one at a time.'),
  receivers: z.array(point),
  measurements: z
    .string()
    .optional()
    .describe('The path of a CSV file with the heading omega,source,receiver,component,re,im.'),
  mesh: meshSource.optional().describe('Cavities whose measurements are simulated, in place of "measurements".'),
  components: z
    .array(z.enum(['x', 'y', 'z']))
    .optional()
    .describe('What simulated receivers record. Default: all.'),
  grid: z
    .strictObject({ min: point, max: point, points: z.array(z.int()) })
    .partial()
    .optional()
    .describe('The trial points.'),
  weight: constant.optional().describe('Multiplies the misfit of the measurements. Default 1.'),
  prior: z
    .strictObject({ weight: constant, volume: constant })
    .optional()
    .describe('Adds (weight/2)(V - volume)² to the misfit.'),
});

type Model = z.output<typeof schema>;

/** The model as a survey and a search, with its measurements if they come from a file. */
async function read(model: Model, host: Host) {
  const {
    analysis,
    materials,
    thickness,
    sources,
    simultaneous,
    receivers,
    grid,
    weight,
    prior,
    components,
    measurements: file,
  } = model;
  if ((file === undefined) === (model.mesh === undefined))
    throw new InputError(
      'Give either "measurements", or the "mesh" of a cavity whose measurements are to be simulated.',
      [file === undefined ? 'physics' : 'mesh'],
    );
  if (file !== undefined && components)
    throw new InputError('"components" is for simulated measurements. A file names its own.', ['components']);
  const survey = { materials, thickness, analysis, sources, simultaneous, receivers };
  const simulated: SimulatedSurvey = {
    ...survey,
    components,
    mesh: model.mesh === undefined ? undefined : (await loadMesh(model.mesh, host)).mesh,
  };
  const { measurements, lines = [] } = file === undefined ? {} : parseMeasurements(await host.readFile(file), file);
  const search = { ...survey, grid, weight, prior };
  const { readings = [], warnings = [] } = measurements ? {} : checkSurvey(simulated);
  const given = measurements ?? readings.map((reading): Measurement => ({ ...reading, displacement: [0, 0] }));
  try {
    const size = { ...checkImaging({ ...search, measurements: given }), readings: given.length, warnings };
    return { search, simulated, measurements, size };
  } catch (error) {
    if (!(error instanceof InputError && error.path?.[0] === 'measurements')) throw error;
    throw new InputError(`${file}:${lines[error.path[1] as number]}: ${error.message}`);
  }
}

export const imagingAnalysis: Analysis<typeof schema> = {
  schema,

  async check(model, host) {
    const { readings, points, warnings } = (await read(model, host)).size;
    return { summary: `${readings} measurements, and ${points.join(' × ')} trial points.`, warnings };
  },

  async run(model, host, options) {
    const { search, simulated, measurements: given } = await read(model, host);
    const { measurements, unknowns, warnings } = given
      ? { measurements: given, unknowns: 0, warnings: [] }
      : await simulateSurvey(simulated, options);
    const image = await imageCavity({ ...search, measurements }, options);
    const { best, lowest, misfit, frequencies } = image;
    const heading = ['', 'point', 'sensitivity', 'radius', 'part of the misfit explained'];
    const rows = Object.entries({ 'best fit': best, 'lowest sensitivity': lowest }).map(
      ([name, { point, sensitivity, radius, explained }]) => [
        name,
        formatPoint(point),
        ...[sensitivity, radius, explained].map((value) => Number(value.toPrecision(3))),
      ],
    );
    const note = `${measurements.length} ${given ? '' : 'simulated '}measurements, and ${image.axes.map(({ length }) => length).join(' × ')} trial points. ${CONVENTION}`;
    return {
      result: {
        version: 1,
        physics: model.physics,
        unknowns,
        warnings: [...warnings, ...image.warnings],
        timeFactor: TIME_FACTOR,
        misfit,
        best,
        lowest,
        results: frequencies.map(({ omega, misfit: own }) => ({ omega, misfit: own })),
      },
      summary: [...(model.title ? [model.title] : []), note, formatTable([heading, ...rows])].join('\n'),
      files: new Map([
        ...imageFiles(image),
        ...(given ? [] : [['simulated.csv', formatMeasurements(measurements)] as const]),
      ]),
      panels: [
        {
          kind: 'text',
          title: 'The survey',
          paragraphs: [
            note,
            'A cavity is likely where the sensitivity is strongly negative, and where a small sphere explains most of the misfit.',
          ],
        },
        { kind: 'table', title: 'The likeliest cavity', heading, rows },
        ...imagePanels(image, search),
      ],
    };
  },
};
