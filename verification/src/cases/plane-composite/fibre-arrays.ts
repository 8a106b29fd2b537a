// What is known exactly of fibre composites, beyond their transverse Young's modulus.
import { type PlaneCell, solvePlaneCell } from '@greenbound/composites';
import { range } from '@greenbound/numerics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { effectiveOf, withShear } from './shared.ts';

const METHOD = 'coated-fibres';

/** The conductivity of an array in a matrix of 1, to the twelfth power of the fraction f or beyond. */
function arrayConductivity(type: 'square' | 'hexagonal', ratio: number, f: number): number {
  const T = (1 + ratio) / (1 - ratio);
  const higher =
    type === 'square'
      ? (0.305827 * f ** 4 * T) / (T * T - 1.402958 * f ** 8) + (0.013362 * f ** 8) / T
      : (0.075422 * f ** 6 * T) / (T * T - 1.060283 * f ** 12) + (0.000076 * f ** 12) / T;
  return 1 - (2 * f) / (T + f - higher);
}

const GLASS_IN_RESIN = {
  materials: { resin: { ...withShear(1, 0.35), k: 1 }, glass: { ...withShear(20, 0.2), k: 7 } },
  matrix: 'resin',
};

export const fibreArrayCases: VerificationCase[] = [
  {
    id: 'fibre-arrays/conduction-and-axial-shear',
    method: METHOD,
    kind: 'analytical',
    source: "Rayleigh's method, in the formulas of Perrins, McKenzie and McPhedran (1979)",
    async run() {
      const checks = await inTurn(['square', 'hexagonal'] as const, async (type) => {
        const { conductivity, stiffness } = await effectiveOf({
          ...GLASS_IN_RESIN,
          packing: { type, fraction: 0.4, material: 'glass' },
        });
        const [k, G] = [7, 20].map((ratio) => arrayConductivity(type, ratio, 0.4));
        return [
          compare(
            `${type}: conductivity`,
            conductivity,
            [
              [k, 0, 0],
              [0, k, 0],
              [0, 0, 0.6 + 0.4 * 7],
            ],
            1e-6,
          ),
          compare(`${type}: axial shear moduli`, [stiffness[3][3], stiffness[4][4]], [G, G], 1e-6),
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'fibre-arrays/transverse-shear',
    method: METHOD,
    kind: 'property',
    source: 'A square array turned by 45° exchanges C66 and (C11 − C12)/2; in a hexagonal one they are equal',
    async run() {
      const shears = async (cell: Partial<PlaneCell>): Promise<number[]> => {
        const { stiffness: C } = await effectiveOf({ ...GLASS_IN_RESIN, properties: ['stiffness'], ...cell });
        return [C[5][5], (C[0][0] - C[0][1]) / 2, (C[1][1] - C[0][1]) / 2];
      };
      const [sliding, stretching] = await shears({ packing: { type: 'square', fraction: 0.6, material: 'glass' } });
      const inclusions = [0, 0.5].map((x) => ({ centre: [x, x], radius: Math.sqrt(0.3 / Math.PI), material: 'glass' }));
      const hexagonal = await shears({ packing: { type: 'hexagonal', fraction: 0.8, material: 'glass' } });
      return [
        compare(
          'turned square array',
          await shears({ cell: { size: [1, 1] }, inclusions }),
          [stretching, sliding, sliding],
          1e-6,
        ),
        compare('hexagonal array', hexagonal.slice(1), [hexagonal[0], hexagonal[0]], 1e-6),
      ];
    },
  },
  {
    id: 'fibre-arrays/hollow',
    method: METHOD,
    kind: 'analytical',
    source: 'A series solution for the nanotube arrays of Araújo and Gray (2008)',
    async run() {
      const table = [
        { places: [10], exact: [0.836266, 0.357897] },
        { places: [0, 10], exact: [0.582552, 0.506586] },
      ];
      return inTurn(table, async ({ places, exact }) => {
        const { engineering } = await effectiveOf({
          materials: { matrix: { E: 100, nu: 0.3 }, tube: { E: 1000, nu: 0.3 } },
          matrix: 'matrix',
          cell: { size: [20, 20] },
          inclusions: places.map((x) => ({ centre: [x, x], radius: 5, bore: 4.6, material: 'tube' })),
        });
        const axial = 1 + (places.length * Math.PI * (10 * (25 - 4.6 ** 2) - 25)) / 400;
        const found = [engineering.E1 / 100, engineering.nu12, engineering.E3 / 100];
        return compare(`transverse E and ν and axial E, ${places.length} to a cell`, found, [...exact, axial], 2e-6, 1);
      });
    },
  },
  {
    id: 'fibre-arrays/axial-and-piezoelectric',
    method: METHOD,
    kind: 'analytical',
    source:
      'The exact connections of Hill (1964) and of Benveniste and Dvorak (1992), from a strain that is uniform in both phases',
    async run() {
      const f = 0.5;
      const { stiffness: C, piezoelectric } = await effectiveOf({
        materials: { resin: { ...withShear(1.8e9, 0.35), permittivity: 3.7e-11 }, ceramic: { preset: 'PZT-4' } },
        matrix: 'resin',
        packing: { type: 'square', fraction: f, material: 'ceramic' },
      });
      // (C11 + C12)/2, C13, C33, e31, e33 and the permittivity along z.
      const resin = [6e9, 4.2e9, 7.8e9, 0, 0, 3.7e-11];
      const ceramic = [108.4e9, 74.3e9, 115e9, -5.2, 15.1, 5.62e-9];
      const [k, l, n, e31, e33, permittivity] = resin.map((value, i) => (1 - f) * value + f * ceramic[i]);
      const [dk, dl, , de] = ceramic.map((value, i) => value - resin[i]);
      const part = ((C[0][0] + C[0][1]) / 2 - k) / dk ** 2;
      const exact = [
        l + part * dk * dl,
        n + part * dl * dl,
        e31 + part * dk * de,
        e33 + part * dl * de,
        permittivity - part * de * de,
      ];
      const found = [C[0][2], C[2][2], piezoelectric.e[2][0], piezoelectric.e[2][2], piezoelectric.permittivity[2][2]];
      return ['C13', 'C33', 'e31', 'e33', 'permittivity 33'].map((name, i) => compare(name, found[i], exact[i], 1e-6));
    },
  },
  {
    id: 'fibre-arrays/dilute-anisotropic',
    method: METHOD,
    kind: 'analytical',
    source: "Eshelby's cylinder, through Hill's tensor by quadrature, which is exact to first order in the fraction",
    async run() {
      const materials = {
        host: { preset: 'PZT-4', eulerAngles: [20, 50, 10], k: [1, 2, 4] },
        fibre: {
          E1: 230e9,
          E2: 40e9,
          nu12: 0.25,
          nu23: 0.3,
          G12: 24e9,
          permittivity: 1e-9,
          eulerAngles: [70, 30, 40],
          k: [9, 5, 7],
        },
      };
      const cell = { materials, matrix: 'host', loads: [] };
      const { effective, estimates } = await solvePlaneCell({
        ...cell,
        packing: { type: 'square', fraction: 1e-4, material: 'fibre' },
        solver: { tolerance: 1e-9 },
      });
      const plain = await solvePlaneCell({
        ...cell,
        packing: { type: 'square', fraction: 1e-4, material: 'host' },
        loads: [],
      });
      const partsOf = ({ stiffness = [], piezoelectric, conductivity = [] }: typeof effective): number[][] =>
        [stiffness, piezoelectric?.e ?? [], piezoelectric?.permittivity ?? [], conductivity].map((matrix) =>
          matrix.flat(),
        );
      const [computed, exact, host] = [effective, estimates.moriTanaka, plain.estimates.voigt].map(partsOf);
      return ['stiffness', 'e', 'permittivity', 'conductivity'].map((name, part) => {
        const [found, expected] = [computed, exact].map((all) => all[part].map((value, i) => value - host[part][i]));
        return compare(`change of ${name}`, found, expected, 2e-4);
      });
    },
  },
  {
    id: 'fibre-arrays/dilute-springs',
    method: METHOD,
    kind: 'analytical',
    source: 'Hashin (1990): springs in series with the fibre, for dilatation and axial shear',
    async run() {
      const [f, radius, normal, shear] = [1e-3, 2, 0.3, 0.5];
      const { stiffness: C } = await effectiveOf({
        ...GLASS_IN_RESIN,
        packing: { type: 'hexagonal', fraction: f, radius, material: 'glass', compliance: { normal, shear } },
      });
      const [host, bulk, axial] = [1 / 0.3, 1 / (0.6 / 20 + (2 * normal) / radius), 1 / (1 / 20 + shear / radius)];
      const changes = [f / (1 / (bulk - host) + (1 - f) / (host + 1)), f / (1 / (axial - 1) + (1 - f) / 2)];
      const found = [(C[0][0] + C[0][1]) / 2 - host, C[3][3] - 1];
      return range(2).map((k) =>
        compare(`change of the ${['plane bulk', 'axial shear'][k]} modulus`, found[k], changes[k], 1e-5),
      );
    },
  },
];
