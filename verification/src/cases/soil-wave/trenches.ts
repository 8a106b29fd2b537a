import { solveTrenches, type TrenchProblem } from '@greenbound/dynamics';
import { Complex, range } from '@greenbound/numerics';
import { type Check, compare, inTurn, type VerificationCase } from '../../case.ts';

const method = 'trench-isolation';

/** The soils of Barros and Mesquita, by c₁₁, c₁₂, c₁₃ and c₃₃ over c₄₄. */
function soil([c11, c12, c13, c33]: readonly number[]): TrenchProblem['materials'] {
  const normal = [
    [c11, c12, c13],
    [c12, c11, c13],
    [c13, c13, c33],
  ];
  const C = range(6).map((i) => range(6).map((j) => normal[i]?.[j] ?? (i === j ? [1, 1, (c11 - c12) / 2][i - 3] : 0)));
  return { soil: { C, rho: 1, damping: { lossFactor: 0.01 } } };
}

const [ISOTROPIC, ANISOTROPIC] = [
  [3, 1, 1, 3],
  [3, 1, 2.28, 6],
];

const screened = (constants: readonly number[], more: Partial<TrenchProblem> = {}): TrenchProblem => ({
  materials: soil(constants),
  foundation: { radius: 1 },
  trenches: [4, 8].map((radius) => ({ radius, depth: 4 })),
  analysis: { omega: 1 },
  profile: { points: 12 },
  probes: [
    [6, 0, 0],
    [10, 0, 0],
    [0, 12, -2],
  ],
  ...more,
});

const FINITE_ELEMENTS =
  'Finite elements of degree 5 in the first harmonic, graded at the tips, with an absorbing layer: 72 491 unknowns';

/** The compliances of sliding, coupling and rocking; u_x at the probes; and u_z at the second. */
const REFERENCES = new Map([
  [
    ISOTROPIC,
    {
      compliance: [0.187926, -0.009871, 0.067257, -0.007985, 0.31973, -0.067678],
      ground: [-0.001932, 0.00109, -0.000154, -0.001003, -0.000452, 0.000071, 0.000034, -0.000061],
    },
  ],
  [
    ANISOTROPIC,
    {
      compliance: [0.221165, -0.010532, 0.036567, -0.006953, 0.223881, -0.04448],
      ground: [-0.002183, 0.000114, 0.000464, -0.001094, -0.000258, 0.000017, -0.000218, 0.000024],
    },
  ],
]);

async function againstFiniteElements(
  constants: number[],
  more: Partial<TrenchProblem>,
  tolerances: readonly number[],
): Promise<Check[]> {
  const [{ compliance, probes, amplitudeRatio }] = (await solveTrenches(screened(constants, more))).results;
  const exact = REFERENCES.get(constants) ?? { compliance: [], ground: [] };
  const ground = [...probes.map(({ displacement }) => displacement[0]), probes[1].displacement[2]];
  return [
    compare('the compliance', [compliance[0], compliance[1][1]], exact.compliance, tolerances[0]),
    compare('the symmetry of the compliance', compliance[0][1], compliance[1][0], 0.02),
    compare('the ground motion', ground, exact.ground, tolerances[1]),
    {
      quantity: 'the reduction outside the trenches',
      computed: 1 - amplitudeRatio,
      expected: 0.75,
      tolerance: 0,
      atLeast: true,
    },
  ];
}

export const trenchCases: VerificationCase[] = [
  {
    id: 'rayleigh-speeds',
    method,
    kind: 'analytical',
    source: 'The root of the secular equation of a transversely isotropic half-space',
    async run() {
      const speeds = await inTurn([ISOTROPIC, ANISOTROPIC], async (constants) => {
        const problem = {
          trenches: [],
          analysis: { type: 'static' as const },
          profile: { points: 1 },
          probes: [],
          fineness: 0.25,
        };
        return (await solveTrenches(screened(constants, problem))).rayleighSpeed;
      });
      return [compare('c_R/√(c₄₄/ρ)', speeds, [0.9194016867619661, 0.9194356873045928], 1e-9)];
    },
  },
  {
    id: 'bonded-disc-stiffness',
    method,
    kind: 'analytical',
    source: 'A disc bonded to incompressible ground: 8Ga/(2 − ν) in sliding, 8Ga³/(3(1 − ν)) in rocking',
    async run() {
      const [G, nu, radius] = [30e6, 0.499, 2];
      const exact = [(8 * G * radius) / (2 - nu), (8 * G * radius ** 3) / (3 * (1 - nu))];
      const checks = await inTurn(['slips', 'subdomains'] as const, async (route) => {
        const materials = { clay: { E: 2 * G * (1 + nu), nu, rho: 1800 } };
        const { results } = await solveTrenches({
          materials,
          foundation: { radius },
          analysis: { type: 'static' },
          profile: { points: 1 },
          method: route,
        });
        return ['sliding', 'rocking'].map((name, k) =>
          compare(
            `${name} stiffness by ${route}`,
            1 / results[0].compliance[k][k][0],
            exact[k],
            route === 'slips' ? 0.002 : 0.02,
          ),
        );
      });
      return checks.flat();
    },
  },
  {
    id: 'two-trenches-isotropic',
    method,
    kind: 'analytical',
    source: FINITE_ELEMENTS,
    run: () => againstFiniteElements(ISOTROPIC, {}, [0.002, 0.015]),
  },
  {
    id: 'two-trenches-anisotropic',
    method,
    kind: 'analytical',
    full: true,
    source: FINITE_ELEMENTS,
    run: () => againstFiniteElements(ANISOTROPIC, { fineness: 2 }, [0.001, 0.003]),
  },
  {
    id: 'two-trenches-by-subdomains',
    method,
    kind: 'analytical',
    full: true,
    source: FINITE_ELEMENTS,
    run: () => againstFiniteElements(ISOTROPIC, { method: 'subdomains', fineness: 1.5 }, [0.01, 0.06]),
  },
  ...[false, true].map(
    (full): VerificationCase => ({
      id: full ? 'two-welded-trenches' : 'welded-trench',
      method,
      kind: 'manufactured',
      full,
      source: 'Subdomains that are joined along the trenches too are the plain half-space',
      async run() {
        const size = full ? { fineness: 1.5 } : { trenches: [{ radius: 2, depth: 1 }] };
        const [{ profile, compliance }] = (
          await solveTrenches(screened(ISOTROPIC, { method: 'subdomains', welded: true, ...size }))
        ).results;
        return [
          compare(
            'the amplitude ratio',
            profile.map(({ ratio }) => ratio.horizontal),
            profile.map(() => 1),
            0.02,
          ),
          compare('the symmetry of the compliance', Complex.divide(compliance[0][1], compliance[1][0]), [1, 0], 0.02),
        ];
      },
    }),
  ),
];
