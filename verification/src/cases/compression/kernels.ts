// The dense solver shares no step of the compression, and so judges it, kernel by kernel.
import { type HarmonicProblem, solveHarmonic } from '@greenbound/dynamics';
import { joinMeshes, type Mesh, type Point, transformMesh } from '@greenbound/geometry';
import { add, range } from '@greenbound/numerics';
import { type StaticProblem, type StaticSolution, solveStatics } from '@greenbound/statics';
import { type Check, compare, inTurn, type VerificationCase } from '../../case.ts';
import { arc, box, sphere } from '../../shapes.ts';

const solid = { E: 210e9, nu: 0.3, rho: 7800 };

/** Enough points for their own integrals to be compressed too, spread through a box. */
const cloud = (low: Point, high: Point): number[][] =>
  range(120).map((k) =>
    low.map((from, axis) => from + (high[axis] - from) * ((0.5 + k * [0.8192, 0.671, 0.5497][axis]) % 1)),
  );

const row = (mesh: Mesh, step: Point, count: number): Mesh =>
  joinMeshes(range(count).map((k) => transformMesh(mesh, (point) => add(point, step, k))));

const STATIC: Record<string, [quick: boolean, () => StaticProblem]> = {
  // The double layer vanishes between points of one face, and so do parts of many blocks.
  'flat-faces': [
    true,
    () => ({
      physics: 'heat',
      mesh: box([0, 0, 0], [4, 2, 0.2], [24, 12, 1], 'quad4'),
      elements: { order: 1 },
      materials: { solid: { k: 50 } },
      conditions: [
        { at: 'x0', temperature: 20 },
        { at: 'y1', heatInflow: ([x]) => 1e3 * x },
        { at: 'z1', convection: { coefficient: 5, ambient: 10 } },
      ],
      probes: cloud([0, 0, 0], [4, 2, 0.2]),
    }),
  ],
  'free-body': [
    true,
    () => ({
      mesh: box([0, 0], [3, 1], [120, 40], 'line3'),
      plane: 'strain',
      materials: { solid },
      loadCases: [
        { conditions: [{ at: ['x0', 'x1'], pressure: ([, y]) => 1e6 * y * y }] },
        { conditions: [{ at: ['y0', 'y1'], pressure: ([x]) => 1e6 * x }] },
      ],
      probes: cloud([0, 0], [3, 1]),
    }),
  ],
  mirrors: [
    true,
    () => ({
      mesh: row(
        transformMesh(sphere('walls', 1, 2, 'quad8'), (point) => add(point, [1.5, 1.5, 0])),
        [3, 0, 0],
        5,
      ),
      materials: { solid },
      symmetry: ['x', { normal: 'y', antisymmetric: true }],
      regions: [{ material: 'solid', exterior: true }],
      conditions: [{ at: 'walls', pressure: ([x]) => 1e6 * x }],
      probes: cloud([0, 0, 1.1], [15, 3, 2]),
    }),
  ],
  axisymmetric: [
    true,
    () => ({
      mesh: arc('wall', 1, -Math.PI / 2, Math.PI / 2, 120),
      plane: 'axisymmetric',
      materials: { solid },
      regions: [{ material: 'solid', exterior: true }],
      conditions: [{ at: 'wall', pressure: ([, y]) => 1e6 * (1 + y) }],
      probes: cloud([1.01, -1], [2, 1]),
    }),
  ],
  'half-space': [
    false,
    () => ({
      mesh: row(
        transformMesh(sphere('walls', 1, 2, 'quad8'), (point) => add(point, [0, 0, -1.5])),
        [3, 0, 0],
        6,
      ),
      materials: { solid },
      regions: [{ material: 'solid', halfSpace: true }],
      conditions: [{ at: 'walls', pressure: 1e6 }],
      probes: cloud([0, 1.1, -2], [15, 2, -0.1]),
    }),
  ],
  piezoelectric: [
    false,
    () => ({
      physics: 'piezoelectric',
      mesh: row(sphere('walls', 1e-3, 2, 'quad8'), [3e-3, 0, 0], 6),
      materials: { ceramic: { preset: 'PZT-4' } },
      regions: [{ material: 'ceramic', exterior: true }],
      conditions: [{ at: 'walls', pressure: 1e6, electricPotential: ([x]) => 1e4 * x }],
      probes: cloud([0, 1.1e-3, -1e-3], [15e-3, 2e-3, 1e-3]),
    }),
  ],
};

const HARMONIC: Record<string, [quick: boolean, () => HarmonicProblem]> = {
  // Above the first resonance of the holes, whose rows then have null-field points.
  acoustic: [
    true,
    () => ({
      physics: 'acoustics',
      mesh: row(arc('walls', 1, 0, 2 * Math.PI, 40), [3, 0.5, 0], 6),
      materials: { air: { c: 1, rho: 1 } },
      regions: [{ material: 'air', exterior: true }],
      incident: [{ direction: [1, 0.3] }],
      analysis: { omega: 3 },
      probes: cloud([0, 4], [15, 6]),
    }),
  ],
  'elastic-waves': [
    false,
    () => ({
      mesh: row(sphere('walls', 1, 3, 'quad8'), [3, 0, 0], 4),
      materials: { solid: { E: 2.5, nu: 0.25, rho: 1, damping: { lossFactor: 0.02 } } },
      regions: [{ material: 'solid', exterior: true }],
      conditions: [{ at: 'walls', pressure: ([x]) => 1 + x }],
      analysis: { omega: 1.5 },
      probes: cloud([0, 1.1, -1], [9, 2, 1]),
    }),
  ],
};

type Found = { probes: readonly object[]; solver: StaticSolution['solver'] }[];

/** Every quantity at the probes must agree to the default tolerance, in every load case. */
function agreement([dense, compressed]: Found[], tolerance: number): Check[] {
  const values = ({ probes }: Found[number], quantity: string): number[] =>
    probes.flatMap((probe) => (probe as Record<string, number[]>)[quantity]);
  const { compression } = compressed[0].solver;
  return [
    ...dense.flatMap((result, c) =>
      Object.keys(result.probes[0])
        .filter((quantity) => !['point', 'principalDirections'].includes(quantity))
        .map((quantity) =>
          compare(
            dense.length > 1 ? `${quantity}, load case ${c + 1}` : quantity,
            values(compressed[c], quantity),
            values(result, quantity),
            tolerance,
          ),
        ),
    ),
    compare('sampled true residual', compression?.sampledResidual ?? Number.NaN, 0, tolerance, 1),
    compare('memory over that of the dense matrix', compression?.ratio ?? Number.NaN, 0, 0.5, 1),
  ];
}

function casesOf<Problem extends Pick<StaticProblem, 'mesh' | 'solver'>>(
  problems: Record<string, [boolean, () => Problem]>,
  solve: (problem: Problem) => Promise<Found>,
): VerificationCase[] {
  return Object.entries(problems).map(([name, [quick, make]]) => ({
    id: `compressed-${name}`,
    method: 'isoparametric',
    kind: 'property',
    source: 'The same system, uncompressed',
    full: !quick,
    async run() {
      const problem = make();
      const found = await inTurn(['dense', 'hmatrix'] as const, (method) => solve({ ...problem, solver: { method } }));
      return agreement(found, problem.mesh?.dimension === 2 ? 1e-6 : 1e-4);
    },
  }));
}

export const kernelCases: VerificationCase[] = [
  ...casesOf(STATIC, async (problem) => {
    const { results, solver } = await solveStatics(problem);
    return results.map(({ probes }) => ({ probes, solver }));
  }),
  ...casesOf(HARMONIC, async (problem) => (await solveHarmonic(problem)).results),
];
