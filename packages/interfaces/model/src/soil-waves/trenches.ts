import {
  checkTrenches,
  type RingMotion,
  solveTrenches,
  type TrenchProblem,
  type TrenchResult,
} from '@greenbound/dynamics';
import { formatCsv } from '@greenbound/io';
import { Complex, formatNumber, formatPoint, range } from '@greenbound/numerics';
import type { PlotPanel, ReportPanel } from '@greenbound/report';
import { z } from 'zod';
import type { Analysis } from '../analysis.ts';
import { material } from '../statics/material.ts';
import { formatTable } from '../tables.ts';
import { constant, header, point } from '../values.ts';
import { spread } from '../water-waves/shared.ts';
import { CONVENTION, lossFactor, sweep, TIME_FACTOR, unitOf } from './shared.ts';

const schema = z.strictObject({
  ...header,
  physics: z.literal('trench-isolation'),
  analysis: z.discriminatedUnion('type', [sweep, z.strictObject({ type: z.literal('static') })]),
  materials: z
    .record(z.string(), material.extend({ damping: z.strictObject({ lossFactor }).optional() }))
    .describe('One soil, isotropic or transversely isotropic about z.'),
  foundation: z
    .strictObject({
      radius: constant,
      force: constant.optional().describe('Along x.'),
      moment: constant.optional().describe('About y.'),
    })
    .describe('A rigid disc on the ground z <= 0, at the origin.'),
  trenches: z.array(z.strictObject({ radius: constant, depth: constant })).optional(),
  profile: z
    .strictObject({ to: constant, points: z.int() })
    .partial()
    .optional()
    .describe('Where the surface motion is sampled.'),
  probes: z.array(point).optional(),
  method: z.enum(['slips', 'subdomains']).optional(),
  welded: z.boolean().optional().describe('With subdomains: joins the trench walls again, as a check of the mesh.'),
  fineness: constant.optional().describe('Multiplies the number of elements. Default 1.'),
});

const problemOf = ({ version, $schema, title, physics, ...problem }: z.output<typeof schema>): TrenchProblem => problem;

const MOTIONS = ['horizontal', 'radial', 'tangential', 'vertical'] as const satisfies (keyof RingMotion)[];
/** Frequencies whose profiles are plotted. */
const PLOTTED = 3;

function profilePlots({ omega, profile }: TrenchResult, { trenches = [], analysis }: TrenchProblem): PlotPanel[] {
  // A curve breaks at each trench.
  const stops = [...profile, ...trenches].sort((a, b) => a.radius - b.radius);
  const curve = (name: string, of: (ring: (typeof profile)[number]) => number, style?: 'dashed') => ({
    name,
    style,
    x: stops.map(({ radius }) => radius),
    y: stops.map((stop) => ('ratio' in stop ? of(stop) : Number.NaN)),
  });
  const plot = (title: string, label: string, series: PlotPanel['series']): PlotPanel => ({
    kind: 'plot',
    title: `${title} at ${unitOf(analysis).label(omega)}`,
    x: { label: 'radius' },
    y: { label, log: true },
    series,
  });
  const amplitudes = (['horizontal', 'vertical'] as const).flatMap((key) => [
    curve(key, ({ motion }) => Complex.abs(motion[key])),
    ...(trenches.length > 0
      ? [curve(`${key}, no trenches`, ({ withoutTrenches }) => Complex.abs(withoutTrenches[key]), 'dashed')]
      : []),
  ]);
  const ratios = (['overall', ...MOTIONS] as const).map((key) => curve(key, ({ ratio }) => ratio[key]));
  return [
    ...(trenches.length > 0 ? [plot('Amplitude ratio', 'with trenches / without', ratios)] : []),
    plot('Surface motion', 'amplitude', amplitudes),
  ];
}

function sweepPlots(
  results: readonly TrenchResult[],
  { trenches = [], probes = [], analysis }: TrenchProblem,
): PlotPanel[] {
  const sorted = results.toSorted((a, b) => a.omega - b.omega);
  const plot = (title: string, label: string, curves: [string, (result: TrenchResult) => number][]): PlotPanel => ({
    kind: 'plot',
    title,
    x: { label: `frequency ${unitOf(analysis).symbol}` },
    y: { label },
    series: curves.map(([name, of]) => ({
      name,
      x: sorted.map(({ omega }) => unitOf(analysis).of(omega)),
      y: sorted.map(of),
    })),
  });
  const compliances = ['Sliding', 'Rocking'].map((name, k) =>
    plot(`${name} compliance`, k === 0 ? 'displacement / force' : 'rotation / moment', [
      ['real part', ({ compliance }) => compliance[k][k][0]],
      ['imaginary part', ({ compliance }) => compliance[k][k][1]],
    ]),
  );
  const atProbes = probes.map((at, k): [string, (result: TrenchResult) => number] => [
    formatPoint(at),
    (result) => Math.hypot(...result.probes[k].displacement.flat()),
  ]);
  return [
    ...(trenches.length > 0
      ? [
          plot('Screening', 'mean ratio outside', [
            ['overall', ({ overallRatio }) => overallRatio],
            ['horizontal', ({ amplitudeRatio }) => amplitudeRatio],
          ]),
        ]
      : []),
    ...compliances,
    ...(probes.length > 0 ? [plot('Motion at the probes', 'amplitude', atProbes)] : []),
  ];
}

const parts = (name: string): string[] => [`${name}_re`, `${name}_im`];

function filesOf(results: readonly TrenchResult[]): Map<string, string> {
  const compliances = ['sliding_force', 'sliding_moment', 'rocking_force', 'rocking_moment'].flatMap(parts);
  const probes = range(results[0].probes.length).flatMap((k) =>
    ['x', 'y', 'z'].flatMap((axis) => parts(`u${axis}_${k + 1}`)),
  );
  const response = results.map((result) => [
    result.omega,
    result.a0,
    result.amplitudeRatio,
    result.overallRatio,
    ...result.compliance.flat(2),
    ...result.probes.flatMap(({ displacement }) => displacement.flat()),
  ]);
  const rings = results.flatMap(({ omega, profile }) =>
    profile.map(({ radius, motion, ratio }) => [
      omega,
      radius,
      ratio.overall,
      ...MOTIONS.flatMap((key) => [...motion[key], ratio[key]]),
    ]),
  );
  return new Map([
    [
      'response.csv',
      formatCsv([['omega', 'a0', 'amplitudeRatio', 'overallRatio', ...compliances, ...probes], ...response]),
    ],
    [
      'profile.csv',
      formatCsv([
        ['omega', 'radius', 'overall_ratio', ...MOTIONS.flatMap((key) => [...parts(key), `${key}_ratio`])],
        ...rings,
      ]),
    ],
  ]);
}

export const trenchAnalysis: Analysis<typeof schema> = {
  schema,

  async check(model) {
    const { a0 } = checkTrenches(problemOf(model));
    return { summary: `The dimensionless frequency a₀ reaches ${formatNumber(Math.max(...a0), 3)}.`, warnings: [] };
  },

  async run(model, _, options) {
    const problem = problemOf(model);
    const { results, rayleighSpeed, warnings } = await solveTrenches(problem, options);
    const unit = unitOf(model.analysis);
    const heading = [
      unit.symbol,
      'a₀',
      'sliding',
      'rocking',
      'horizontal ratio outside',
      'overall ratio outside',
      'error estimate',
    ];
    const rows = results.map(({ omega, a0, sliding, rocking, amplitudeRatio, overallRatio, errorEstimate }) => [
      unit.of(omega),
      ...[a0, Complex.abs(sliding), Complex.abs(rocking), amplitudeRatio, overallRatio].map((value) =>
        Number(value.toPrecision(4)),
      ),
      Number(errorEstimate.toPrecision(1)),
    ]);
    const note = `Rayleigh waves travel at ${formatNumber(rayleighSpeed, 4)}. ${CONVENTION}`;
    const panels: ReportPanel[] = [
      { kind: 'text', title: 'The ground', paragraphs: [note] },
      ...(results.length > 1 ? sweepPlots(results, problem) : []),
      ...spread(results, PLOTTED).flatMap((result) => profilePlots(result, problem)),
      { kind: 'table', title: 'Amplitudes of the foundation', heading, rows },
    ];
    const unknowns = Math.max(...results.map((result) => result.unknowns));
    return {
      result: {
        version: 1,
        physics: model.physics,
        unknowns,
        warnings,
        timeFactor: TIME_FACTOR,
        rayleighSpeed,
        results,
      },
      summary: [...(model.title ? [model.title] : []), note, formatTable([heading, ...rows])].join('\n'),
      files: filesOf(results),
      panels,
    };
  },
};
