import type { Mesh } from '@greenbound/geometry';
import { formatVtu } from '@greenbound/io';
import { formatPoint, range } from '@greenbound/numerics';
import type { TablePanel } from '@greenbound/report';
import { checkZonedPlate, type PlateState, solveZonedPlate, type ZonedPlateSolution } from '@greenbound/structures';
import type { Analysis } from '../analysis.ts';
import { problemOf, zonedPlateSchema } from './schema.ts';
import { percent, quietBeside, summaryOf, tableOf } from './tables.ts';

const COMPONENTS = ['xx', 'yy', 'xy'];

/** For drawing: a node whose moments may be infinite takes the mean of those in the triangles around it. */
function drawnMoments({ elements }: Mesh, nodes: readonly PlateState[]): number[][] {
  return nodes.map(({ moments }, node) => {
    if (moments) return moments;
    const around = elements.filter((element) => element.nodes.includes(node)).flatMap((element) => element.nodes);
    const known = around.flatMap((other) => nodes[other].moments ?? []);
    return range(3).map(
      (c) => (3 * known.reduce((sum, value, k) => (k % 3 === c ? sum + value : sum), 0)) / known.length,
    );
  });
}

function extremesOf(nodes: readonly PlateState[]) {
  const quantities = [
    ['w', ({ w }: PlateState) => w] as const,
    ...COMPONENTS.map((name, c) => [`moment ${name}`, ({ moments }: PlateState) => moments?.[c]] as const),
  ];
  return quantities.map(([quantity, pick]) => {
    const sorted = nodes
      .flatMap((node) => {
        const value = pick(node);
        return value === undefined ? [] : [{ value, point: node.point }];
      })
      .sort((a, b) => a.value - b.value);
    return { quantity, least: sorted[0], greatest: sorted[sorted.length - 1] };
  });
}

function tablesOf(solution: ZonedPlateSolution, nodes: readonly PlateState[]): TablePanel[] {
  const { probes, reactions, pointReactions, totalLoad, elements, unknowns, estimatedError } = solution;
  const quiet = [nodes.map(({ w }) => w), nodes.flatMap(({ moments = [] }) => moments)].map((values) =>
    quietBeside(values, 1e-7),
  );
  const extremes = extremesOf(nodes).map(({ quantity, least, greatest }, k) => [
    quantity,
    ...[least, greatest].flatMap(({ value, point }) => [quiet[Math.sign(k)](value), formatPoint(point)]),
  ]);
  const states = probes.map(({ point, zone, w, moments }) => [
    formatPoint(point),
    zone,
    quiet[0](w),
    ...(moments?.map(quiet[1]) ?? COMPONENTS.map(() => 'singular')),
  ]);
  const forces = [
    ...reactions.map(({ condition, force }) => [`condition ${condition + 1}`, force]),
    ...pointReactions.map(({ point, force }) => [formatPoint(point), force]),
    ['all loads', totalLoad],
  ];
  return [
    ...tableOf('Extremes at the plotted points', ['quantity', 'least', 'at', 'greatest', 'at'], extremes),
    ...tableOf('Probes', ['point', 'zone', 'w', ...COMPONENTS.map((name) => `moment ${name}`)], states),
    ...tableOf('Reactions', ['support', 'force along +w'], forces),
    ...tableOf(
      'The solve',
      ['elements', 'unknowns', 'error of w, at most', 'of the moments at probes'],
      [[elements, unknowns, percent(estimatedError.deflection), percent(estimatedError.moments)]],
    ),
  ];
}

export const zonedPlateAnalysis: Analysis<typeof zonedPlateSchema> = {
  schema: zonedPlateSchema,

  async check(model) {
    const { elements, edges, warnings } = checkZonedPlate(problemOf(model));
    return { summary: `The plate has ${elements} elements. Its edges are ${edges.join(', ')}.`, warnings };
  },

  async run(model, _, options) {
    const solution = await solveZonedPlate(problemOf(model), options);
    const { probes, reactions, pointReactions, totalLoad, elements, unknowns, estimatedError, warnings } = solution;
    const { mesh, nodes } = solution.field();
    const nodeFields = [
      { name: 'w', values: nodes.map(({ w }) => [w]) },
      { name: 'moments', components: COMPONENTS, values: drawnMoments(mesh, nodes) },
      { name: 'slope', components: ['x', 'y'], values: nodes.map(({ slope }) => slope) },
    ];
    const markers = [
      ...pointReactions.map(({ point }) => ({ name: 'support', point: [...point, 0] })),
      ...(model.pointLoads ?? []).map(({ point }) => ({ name: 'load', point: [...point, 0] })),
    ];
    const tables = tablesOf(solution, nodes);
    return {
      result: {
        version: 1,
        physics: model.physics,
        ...{ unknowns, elements, estimatedError, warnings },
        results: [{ probes, reactions, pointReactions, totalLoad, extremes: extremesOf(nodes) }],
      },
      summary: summaryOf(model.title, tables),
      files: new Map([['plate.vtu', formatVtu(mesh, nodeFields)]]),
      panels: [
        {
          kind: 'view',
          title: 'Deflection',
          mesh,
          markers,
          frames: [{ name: 'deflection', nodeFields: [nodeFields[0], nodeFields[2]] }],
        },
        {
          kind: 'view',
          title: 'Moments',
          mesh,
          frames: [
            {
              name: 'moments',
              nodeFields: COMPONENTS.map((name, c) => ({
                name: `moment ${name}`,
                values: nodeFields[1].values.map((row) => [row[c]]),
              })),
            },
          ],
        },
        ...tables,
      ],
    };
  },
};
