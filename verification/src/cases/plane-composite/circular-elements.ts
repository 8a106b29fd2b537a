import {
  type CircularInclusion,
  type InclusionSolution,
  type Plate,
  preparePlate,
  solveInclusions,
} from '@greenbound/composites';
import { meshBox } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';
import { compare, inTurn, largestOf, type VerificationCase } from '../../case.ts';
import { PAIR, PAIR_STRESSES } from './imperfect-inclusions.ts';

const METHOD = 'circular-elements';
const SERIES = 'Kolosov–Muskhelishvili series fitted by least squares to the boundary conditions';
const SHEET = {
  plane: 'stress',
  materials: { sheet: { E: 1, nu: 0.3 }, insert: { E: 5, nu: 0.2 } },
  matrix: 'sheet',
} as const;
const NODES = [3, 4, 5, 6, 8];

const pulled = (inclusions: CircularInclusion[], probes: number[][], nodes?: number): Promise<InclusionSolution> =>
  solveInclusions({ ...SHEET, remoteStress: { xx: 1 }, method: METHOD, inclusions, probes, nodes });

const displacementsOf = ({ probes }: InclusionSolution): number[][] => probes.map(({ displacement }) => displacement);

/** The unit square on rollers, pulled along x. */
const squarePlate = (perSide: number): Plate =>
  preparePlate({
    ...SHEET,
    mesh: meshBox({ min: [-0.5, -0.5], max: [0.5, 0.5], size: 1.001 / perSide }),
    conditions: [
      { at: 'xmin', displacement: { x: 0 } },
      { at: 'ymin', displacement: { y: 0 } },
      { at: 'xmax', traction: [1, 0] },
    ],
  });

/** The displacement of the left of two unit holes, every 30° from 0° to 180°, by the distance of their centres from the origin. */
const TWO_HOLES: [number, number[][]][] = [
  [
    2,
    [
      [-0.082474132175, 0],
      [-0.32513520488, -0.33434777795],
      [-1.1423283273, -0.66809839214],
      [-2.4371151648, -0.8441528501],
      [-3.8211307083, -0.76544847549],
      [-4.8624563193, -0.45139745403],
      [-5.2474396627, 0],
    ],
  ],
  [
    4 / 3,
    [
      [-0.011144585664, 0],
      [-0.051019326323, -0.22801422272],
      [-0.5979671441, -0.581986116],
      [-1.7851100971, -0.80328108301],
      [-3.138614861, -0.74831209903],
      [-4.1720351855, -0.44516497296],
      [-4.5554878906, 0],
    ],
  ],
];

export const circularElementCases: VerificationCase[] = [
  {
    id: 'circular-elements/one-circle',
    method: METHOD,
    kind: 'analytical',
    source: "Kirsch's hole, and Muskhelishvili's bonded inclusion",
    async run() {
      const angles = [0, 1, Math.PI / 2];
      const rim = angles.map((angle) => [Math.cos(angle), Math.sin(angle)]);
      const checks = await inTurn(NODES, async (nodes) => {
        const hole = await pulled([{ centre: [0, 0], radius: 1 }], rim, nodes);
        const { probes } = await pulled(
          [{ centre: [0, 0], radius: 1, material: 'insert' }],
          [rim[0], rim[2], [0.3, 0.2]],
          nodes,
        );
        const found = [probes[0].displacement[0], probes[1].displacement[1], ...probes[2].stress];
        return [
          compare(
            `hole, ${nodes} nodes`,
            displacementsOf(hole),
            rim.map(([c, s]) => [3 * c, -s]),
            1e-9,
            1,
          ),
          compare(
            `inclusion, ${nodes} nodes`,
            found,
            [0.27285434722, -0.053676265027, 1.3652036157, 0.0046593980058, 0],
            1e-8,
            1,
          ),
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'circular-elements/two-holes',
    method: METHOD,
    kind: 'analytical',
    source: SERIES,
    async run() {
      const solve = async ([half, exact]: (typeof TWO_HOLES)[number], tolerance: number, nodes?: number) => {
        // The tabulated points that are nodes.
        const steps = range(7).filter((step) => !nodes || (step * nodes) % 12 === 0);
        const probes = steps.map((step) => [Math.cos((step * Math.PI) / 6) - half, Math.sin((step * Math.PI) / 6)]);
        const holes = [-half, half].map((x) => ({ centre: [x, 0], radius: 1 }));
        const found = displacementsOf(await pulled(holes, probes, nodes));
        const name = `displacement, centres at ±${half.toFixed(2)}, ${nodes ?? 'automatic'} nodes`;
        return compare(
          name,
          found,
          steps.map((step) => exact[step]),
          tolerance,
          largestOf(exact),
        );
      };
      const trial = [2.4e-2, 6.9e-3, 4.1e-3, 1.8e-3, 5.4e-4];
      return [
        ...(await inTurn(range(5), (k) => solve(TWO_HOLES[0], 2 * trial[k], NODES[k]))),
        ...(await inTurn(TWO_HOLES, (table) => solve(table, 1e-8))),
      ];
    },
  },
  {
    id: 'circular-elements/square-plate',
    method: METHOD,
    kind: 'analytical',
    source: SERIES,
    async run() {
      const plate = squarePlate(7);
      const table = [
        { radius: 0.1, exact: [1.15027, -0.37439], trial: [9.9e-4, 3.4e-5, 3.6e-5, 2.5e-5, 1.2e-5] },
        { radius: 0.25, exact: [2.234, -0.9389], trial: [8.1e-2, 1.7e-3, 2.1e-2, 1.3e-2, 2.9e-4] },
      ];
      const runs = table.flatMap((row) =>
        NODES.map((nodes, k) => ({ ...row, nodes, tolerance: Math.max(2e-4, 2 * row.trial[k]) })),
      );
      return inTurn(runs, async ({ radius, exact, nodes, tolerance }) => {
        const probes = [
          [0.5, 0],
          [0, 0.5],
        ];
        const found = displacementsOf(await plate.solve({ inclusions: [{ centre: [0, 0], radius }], probes, nodes }));
        return compare(
          `displacements over their values, radius ${radius}, ${nodes} nodes`,
          exact.map((value, k) => found[k][k] / value),
          [1, 1],
          tolerance,
        );
      });
    },
  },
  {
    id: 'circular-elements/condensation',
    method: METHOD,
    kind: 'property',
    source: 'LU of the whole system, on a plate that was prepared afresh',
    async run() {
      const reused = squarePlate(4);
      const probes = [
        [0.5, 0.1],
        [0, 0.4],
        [0.2, 0.15],
      ];
      return inTurn([-0.2, 0.05], async (y) => {
        const inclusions = [
          { centre: [-0.2, y], radius: 0.1 },
          { centre: [0.2, 0.1], radius: 0.15, material: 'insert' },
        ];
        const layout = { inclusions, probes, nodes: 6 };
        const condensed = await reused.solve({ ...layout, solver: { tolerance: 1e-10 } });
        const whole = await squarePlate(4).solve({ ...layout, solver: { method: 'dense', tolerance: 1e-10 } });
        return compare(`displacements, hole at y = ${y}`, displacementsOf(condensed), displacementsOf(whole), 1e-10);
      });
    },
  },
  {
    id: 'circular-elements/springs',
    method: METHOD,
    kind: 'analytical',
    source: SERIES,
    async run() {
      const { probes } = await solveInclusions({ ...PAIR, method: METHOD, solver: { tolerance: 1e-9 } });
      return [
        compare(
          'stress',
          probes.map(({ stress }) => stress),
          PAIR_STRESSES,
          1e-9,
          1,
        ),
      ];
    },
  },
];
