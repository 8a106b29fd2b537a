import { formatCsv } from '@greenbound/io';
import { formatNumber } from '@greenbound/numerics';
import type { PlotPanel, TablePanel } from '@greenbound/report';
import { type BeamSolution, checkBeam, solveBeam } from '@greenbound/structures';
import type { Analysis } from '../analysis.ts';
import { wordsOf } from '../tables.ts';
import { beamSchema, problemOf } from './schema.ts';
import { percent, quietBeside, summaryOf, tableOf } from './tables.ts';

const QUANTITIES = ['u', 'w', 'slope', 'axialForce', 'shearForce', 'moment', 'groundReaction'] as const;
const DIAGRAMS = [
  ['w', 'Deflection'],
  ['moment', 'Bending moment'],
  ['shearForce', 'Shear force'],
  ['axialForce', 'Axial force'],
  ['groundReaction', 'Reaction of the ground'],
] as const;

function tablesOf({ sections, probes, reactions, elements, iterations, estimatedError }: BeamSolution): TablePanel[] {
  const quiet = QUANTITIES.map((key) => quietBeside(sections.map((section) => section[key])));
  const extremes = QUANTITIES.flatMap((key, k) => {
    const sorted = sections.toSorted((a, b) => a[key] - b[key]);
    const ends = [sorted[0], sorted[sorted.length - 1]];
    return ends.every((end) => end[key] === 0)
      ? []
      : [[wordsOf(key), ...ends.flatMap((end) => [quiet[k](end[key]), end.x])]];
  });
  const force = quietBeside(reactions.flatMap((reaction) => [reaction.force.x, reaction.force.z]));
  return [
    ...tableOf('Extremes', ['quantity', 'least', 'at x', 'greatest', 'at x'], extremes),
    ...tableOf(
      'Probes',
      ['x', ...QUANTITIES.map(wordsOf)],
      probes.map((probe) => [probe.x, ...QUANTITIES.map((key, k) => quiet[k](probe[key]))]),
    ),
    ...tableOf(
      'Reactions',
      ['at x', 'along x', 'along z', 'moment'],
      reactions.map(({ at, force: { x, z }, moment }) => [at, force(x), force(z), moment]),
    ),
    ...tableOf(
      'The solve',
      ['elements', 'iterations', 'error of w', 'of the moment', 'of the forces'],
      [
        [
          elements,
          iterations,
          percent(estimatedError.deflection),
          percent(estimatedError.moment),
          percent(estimatedError.forces),
        ],
      ],
    ),
  ];
}

function plotsOf({ sections, path }: BeamSolution): PlotPanel[] {
  const [x, factors] = [sections.map((section) => section.x), path.map(({ loadFactor }) => loadFactor)];
  const diagrams = DIAGRAMS.filter(([key]) => key === 'w' || sections.some((section) => section[key] !== 0)).map(
    ([key, title]): PlotPanel => ({
      kind: 'plot',
      title,
      x: { label: 'x' },
      y: { label: wordsOf(key) },
      series: [{ name: wordsOf(key), x, y: sections.map((section) => section[key]) }],
    }),
  );
  const series = [
    { name: 'peak', x: path.map(({ peakDeflection }) => peakDeflection), y: factors },
    ...path[0].probes.map((probe, p) => ({
      name: `x = ${formatNumber(probe.x)}`,
      x: path.map(({ probes }) => probes[p].w),
      y: factors,
      style: 'dashed' as const,
    })),
  ];
  return [
    ...diagrams,
    { kind: 'plot', title: 'Load against deflection', x: { label: 'w' }, y: { label: 'load factor' }, series },
  ];
}

export const beamAnalysis: Analysis<typeof beamSchema> = {
  schema: beamSchema,

  async check(model) {
    const { elements, unknowns } = checkBeam(problemOf(model));
    return { summary: `The beam starts with ${elements} elements and ${unknowns} unknowns.`, warnings: [] };
  },

  async run(model, _, options) {
    const solution = await solveBeam(problemOf(model), options);
    const { sections, probes, reactions, path, at, ...run } = solution;
    const [tables, columns] = [tablesOf(solution), ['x', ...QUANTITIES] as const];
    const { peakDeflection } = path[path.length - 1];
    return {
      result: { version: 1, physics: model.physics, ...run, results: [{ probes, reactions, peakDeflection }], path },
      summary: summaryOf(model.title, tables),
      files: new Map([
        ['beam.csv', formatCsv([columns, ...sections.map((section) => columns.map((key) => section[key]))])],
      ]),
      panels: [...plotsOf(solution), ...tables],
    };
  },
};
