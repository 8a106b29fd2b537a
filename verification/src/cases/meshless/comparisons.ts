import { joinMeshes, meshOutline } from '@greenbound/geometry';
import { type StaticProblem, solveStatics } from '@greenbound/statics';
import { compare, type VerificationCase } from '../../case.ts';

const method = 'meshless-sources';
const steel = { E: 210, nu: 0.3, rho: 2, alpha: 1e-3 };

const againstElements = (
  id: string,
  tolerance: number,
  problemOf: () => StaticProblem<'elasticity'>,
): VerificationCase => ({
  id,
  method,
  kind: 'analytical',
  source: 'Quadratic boundary elements on a fine mesh',
  full: true,
  async run() {
    const problem = problemOf();
    const [[found], [exact]] = [
      (await solveStatics({ ...problem, method, sources: { ratio: [2, 5], precision: 1 } })).results,
      (await solveStatics(problem)).results,
    ];
    const [reactions, wanted] = [found, exact].map((result) =>
      Object.values(result.reactions).map(({ force }) => force),
    );
    return [
      ...(['displacement', 'stress'] as const).map((quantity) =>
        compare(
          quantity,
          found.probes.map((probe) => probe[quantity]),
          exact.probes.map((probe) => probe[quantity]),
          tolerance,
        ),
      ),
      compare('reactions', reactions, wanted, tolerance),
    ];
  },
});

export const comparisonCases: VerificationCase[] = [
  againstElements('meshless-filleted-bracket', 0.01, () => ({
    mesh: meshOutline({
      path: [[0, 0], [3, 0], [3, 1], { to: [1, 1], fillet: 0.3 }, [1, 3], [0, 3]],
      holes: [{ centre: [0.5, 2.4], radius: 0.25 }],
      size: 0.05,
    }),
    plane: 'stress',
    materials: { steel },
    gravity: [0, -0.1],
    conditions: [
      { at: 'edge2', displacement: [0, 0] },
      { at: 'hole1', traction: [1, 0] },
    ],
    probes: [
      [1.3 - 0.3 * Math.SQRT1_2, 1.3 - 0.3 * Math.SQRT1_2],
      [2, 0.9],
      [0.5, 3],
    ],
  })),
  againstElements('meshless-warm-insert', 0.002, () => ({
    mesh: joinMeshes([
      meshOutline({
        path: [
          [0, 0],
          [2, 0],
          [1.5, 1],
          [0, 1],
        ],
        size: 0.05,
        name: 'plate',
      }),
      meshOutline({ path: { centre: [0.8, 0.5], radius: 0.2 }, name: 'insert' }),
    ]),
    plane: 'strain',
    materials: { steel, brass: { E: 100, nu: 0.35, rho: 3, alpha: 2e-3 } },
    regions: [
      { material: 'steel', boundary: ['plate', 'insert'] },
      { material: 'brass', boundary: 'insert' },
    ],
    temperatureChange: 5,
    spin: { omega: 0.5, centre: [0, 2] },
    conditions: [
      { at: 'plate.edge1', spring: 100 },
      { at: 'plate.edge4', normalDisplacement: 0 },
      { at: 'plate.edge2', pressure: 1 },
    ],
    probes: [
      [0.8, 0.5],
      [1.1, 0.5],
      [0.7, 1],
    ],
  })),
];
