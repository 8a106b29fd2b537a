import { type SolidCell, type SolidInclusion, solveSolidCell } from '@greenbound/composites';
import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { type Check, compare, inTurn, observedOrder, relativeError, type VerificationCase } from '../../case.ts';
import { eshelbySphere, hillBulkModulus, rayleighSpheres, youngAndPoisson } from '../../exact/particles.ts';

const method = 'isoparametric';
const [SOFT, STIFF] = [
  { K: 2, G: 1 },
  { K: 15, G: 12 },
];
const MIDDLE = [0.5, 0.5, 0.5];

const unitCell = (
  materials: SolidCell['materials'],
  inclusions: SolidInclusion[],
  more: Partial<SolidCell> = {},
): SolidCell => ({
  materials,
  matrix: 'matrix',
  cell: { size: [1, 1, 1] },
  inclusions,
  ...more,
});

/** The gains of the bulk modulus and of both shear moduli, for each unit of volume fraction, and the stress at the centre. */
async function loneSphere(radius: number, resolution: number): Promise<{ gains: number[]; stress: number[] }> {
  const materials = { matrix: youngAndPoisson(SOFT), filler: youngAndPoisson(STIFF) };
  const { effective, results } = await solveSolidCell(
    unitCell(materials, [{ centre: MIDDLE, radius, material: 'filler' }], {
      resolution,
      loads: [{ strain: { xx: 1, yz: 1 } }],
      probes: [MIDDLE],
    }),
  );
  const C = effective.stiffness as number[][];
  const gains = [(C[0][0] + 2 * C[0][1]) / 3 - SOFT.K, (C[0][0] - C[0][1]) / 2 - SOFT.G, C[3][3] - SOFT.G];
  return {
    gains: gains.map((gain) => gain / ((4 * Math.PI * radius ** 3) / 3)),
    stress: results[0].probes[0].stress as number[],
  };
}

const ESHELBY = eshelbySphere(SOFT, STIFF);
const GAINS = [ESHELBY.gain.K, ESHELBY.gain.G, ESHELBY.gain.G];

/** The least eigenvalue of a − b, over the largest entry of a. */
function leastExcess(a: number[][], b: number[][]): number {
  const { realEigenvalues } = new EigenvalueDecomposition(Matrix.sub(a, b), { assumeSymmetric: true });
  return Math.min(...realEigenvalues) / new Matrix(a).max();
}

const notBelow = (quantity: string, computed: number, tolerance: number): Check => ({
  quantity,
  computed,
  expected: 0,
  tolerance,
  atLeast: true,
});

const hillCase = (id: string, inclusion: SolidInclusion, volume: number): VerificationCase => ({
  id: `cell-3d/equal shear moduli, ${id}`,
  method,
  kind: 'analytical',
  source: 'Hill (1963): phases of one shear modulus make an isotropic composite of a known bulk modulus',
  full: true,
  async run() {
    const materials = { matrix: youngAndPoisson({ K: 1, G: 1 }), filler: youngAndPoisson({ K: 10, G: 1 }) };
    const { effective } = await solveSolidCell(unitCell(materials, [{ ...inclusion, material: 'filler' }]));
    const K = hillBulkModulus(1, 1, 10, volume);
    const axes = [0, 1, 2, 3, 4, 5];
    const exact = axes.map((i) => axes.map((j) => (i < 3 && j < 3 ? K - 2 / 3 : 0) + (i !== j ? 0 : i < 3 ? 2 : 1)));
    return [compare('stiffness, against what the filler adds', effective.stiffness as number[][], exact, 5e-3, K - 1)];
  },
});

export const cellCases: VerificationCase[] = [
  {
    id: 'cell-3d/dilute sphere',
    method,
    kind: 'analytical',
    source: 'Eshelby (1957)',
    async run() {
      const { gains, stress } = await loneSphere(0.05, 1);
      const [mean, shear] = [STIFF.K * ESHELBY.strain.K, 2 * STIFF.G * ESHELBY.strain.G];
      const exact = [mean + (2 * shear) / 3, mean - shear / 3, mean - shear / 3, shear, 0, 0];
      return [compare('gain of the moduli', gains, GAINS, 5e-3), compare('stress in the sphere', stress, exact, 5e-3)];
    },
  },
  {
    id: 'cell-3d/approach to the dilute limit',
    method,
    kind: 'analytical',
    source: 'Eshelby (1957), from which a cubic array departs in proportion to its volume fraction',
    full: true,
    async run() {
      const radii = [0.28, 0.14, 0.07];
      const errors = await inTurn(radii, async (radius) => relativeError((await loneSphere(radius, 1)).gains, GAINS));
      return [
        observedOrder(
          'the gain, in the volume fraction',
          radii.map((radius) => radius ** 3),
          errors,
          1,
          0.15,
        ),
        compare('gain of the moduli, refined', (await loneSphere(0.03, 2)).gains, GAINS, 5e-4),
      ];
    },
  },
  {
    id: 'cell-3d/conducting spheres, whole and cut by the walls',
    method,
    kind: 'analytical',
    source: 'Rayleigh (1892), for a simple cubic array',
    async run() {
      const radius = Math.cbrt((0.2 * 3) / (4 * Math.PI));
      const gain = rayleighSpheres(10, 0.2) - 1;
      const places = [
        { centre: MIDDLE, conditions: 'periodic' },
        { centre: [0.1, 0.55, 0.9], conditions: 'periodic' },
        { centre: [0, 0, 0], conditions: 'symmetric' },
      ] as const;
      return inTurn(places, async ({ centre, conditions }) => {
        const cell = { size: [1, 1, 1], conditions };
        const { effective } = await solveSolidCell(
          unitCell({ matrix: { k: 1 }, filler: { k: 10 } }, [{ centre, radius, material: 'filler' }], { cell }),
        );
        return compare(
          `conductivity, centre at ${centre}`,
          effective.conductivity as number[][],
          Matrix.eye(3, 3, 1 + gain).to2DArray(),
          5e-3,
          gain,
        );
      });
    },
  },
  hillCase(
    'a slanted fibre with flat ends that crosses the walls',
    { centre: [0.1, 0.13, 0.05], radius: 0.17, axis: [1, 0.5, 0.3], length: 1.1, caps: 'flat' },
    Math.PI * 0.17 ** 2 * 1.1,
  ),
  hillCase(
    'an endless helix',
    {
      radius: 0.2,
      continuous: true,
      path: Array.from({ length: 17 }, (_, k) => [
        0.5 + 0.1 * Math.cos((Math.PI * k) / 8),
        0.5 + 0.1 * Math.sin((Math.PI * k) / 8),
        k / 16,
      ]),
    },
    Math.PI * 0.2 ** 2 * Math.hypot(1, 0.2 * Math.PI),
  ),
  {
    id: 'cell-3d/piezoelectric fibres',
    method,
    kind: 'analytical',
    source: 'Rayleigh (1892) for antiplane shear, whose scalars become 2×2 matrices in a piezoelectric composite',
    full: true,
    async run() {
      const e = [
        [0, 0, 0, 0, 12, 0],
        [0, 0, 0, 12, 0, 0],
        [-5, -5, 15, 0, 0, 0],
      ];
      const materials = {
        matrix: { E: 26e9, nu: 0.3, permittivity: 2e-9 },
        fibre: { E: 78e9, nu: 0.3, e, permittivity: 6e-9 },
      };
      const packing = { type: 'square', axis: 'z', fraction: 0.15, radius: 1e-5, material: 'fibre' } as const;
      const { stiffness = [], piezoelectric } = (await solveSolidCell({ materials, matrix: 'matrix', packing }))
        .effective;
      // In GPa, C/m² and nF/m. Maxwell's formula, which a square array obeys to the fifth power of its fraction.
      const [host, fibre] = [
        Matrix.diag([10, -2]),
        new Matrix([
          [30, 12],
          [12, -6],
        ]),
      ];
      const dipole = solve(Matrix.add(fibre, host), Matrix.sub(fibre, host)).mul(0.15);
      const exact = host.mmul(solve(Matrix.eye(2).sub(dipole), Matrix.eye(2).add(dipole)));
      return [
        compare('C44', stiffness[3][3] / 1e9, exact.get(0, 0), 1e-3),
        compare('e15', piezoelectric?.e[0][4] ?? Number.NaN, exact.get(0, 1), 3e-3),
        compare('permittivity', 1e9 * (piezoelectric?.permittivity[0][0] ?? Number.NaN), -exact.get(1, 1), 1e-3),
      ];
    },
  },
  {
    id: 'cell-3d/symmetry and bounds',
    method,
    kind: 'property',
    source: 'Reciprocity, and the order Reuss ≤ uniform traction ≤ periodic ≤ uniform displacement ≤ Voigt (Huet 1990)',
    full: true,
    async run() {
      const draws = fc.sample(fc.array(fc.noBias(fc.nat(1000)), { minLength: 10, maxLength: 10 }), {
        seed: 8,
        numRuns: 2,
      });
      const checks = await inTurn([1, 2], async (trial) => {
        const between = (low: number, high: number): number =>
          low + ((high - low) * (draws[trial - 1].pop() as number)) / 1000;
        const E1 = 10 ** between(-1, 2);
        const materials = {
          matrix: { E: 1, nu: between(0, 0.4) },
          filler: {
            E1,
            E2: E1 / 3,
            nu12: 0.25,
            nu23: 0.3,
            G12: E1 / 5,
            eulerAngles: [between(0, 90), between(0, 90), 0],
          },
        };
        const axis = [between(-1, 1), between(-1, 1), 1];
        const inclusions = [
          {
            centre: MIDDLE.map((x) => x + between(-0.03, 0.03)),
            radius: between(0.2, 0.25),
            length: 0.6,
            axis,
            material: 'filler',
          },
        ];
        const cells = await inTurn(['traction', 'periodic', 'displacement'] as const, (conditions) =>
          solveSolidCell(unitCell(materials, inclusions, { cell: { size: [1, 1, 1], conditions }, loads: [] })),
        );
        const { reuss, voigt } = cells[0].estimates;
        const chain = [reuss, ...cells.map(({ effective }) => effective), voigt].map(
          ({ stiffness }) => stiffness as number[][],
        );
        const gaps = chain.slice(1).map((upper, k) => leastExcess(upper, chain[k]));
        return [
          compare(
            `asymmetry, trial ${trial}`,
            cells.map(({ asymmetry }) => asymmetry),
            [0, 0, 0],
            1e-3,
            1,
          ),
          notBelow(`least step up the order, trial ${trial}`, Math.min(...gaps), 1e-4),
        ];
      });
      return checks.flat();
    },
  },
];
