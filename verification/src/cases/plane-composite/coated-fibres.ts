import { type PlaneCell, solvePlaneCell } from '@greenbound/composites';
import { range } from '@greenbound/numerics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { atLeast, effectiveOf } from './shared.ts';

const METHOD = 'coated-fibres';
const SIDE = 21.30634;
const COATINGS = [4, 6, 8, 12, 84];

/** `across` × `across` cells of Parvanova and Gospodinov's square array. */
function arrayOf(
  coating: number,
  fibre: { E: number; nu: number },
  across = 1,
  conditions?: 'displacement' | 'traction',
): PlaneCell {
  return {
    materials: { matrix: { E: 4, nu: 0.34 }, coating: { E: coating, nu: 0.34 }, fibre },
    matrix: 'matrix',
    cell: { size: [across * SIDE, across * SIDE], conditions },
    packing: {
      type: 'square',
      count: across ** 2,
      radius: 8.5,
      material: 'fibre',
      coating: { thickness: 1, material: 'coating' },
    },
  };
}

/** The E and ν of the isotropic solid that has the cell's plane-strain stiffness along its sides. */
async function transverse(cell: PlaneCell): Promise<{ E: number; nu: number }> {
  const [[along, across]] = (await effectiveOf(cell)).stiffness;
  const nu = across / (along + across);
  return { E: (along - across) * (1 + nu), nu };
}

const table = (
  nu: number,
  E: number[],
  poisson: number[],
  printed: Partial<Record<'E' | 'nu', number[]>>,
): VerificationCase => ({
  id: `coated-fibres/table-nu-${nu}`,
  method: METHOD,
  kind: 'analytical',
  source: 'The tables of Parvanova and Gospodinov, and converged collocation of complex potentials',
  async run() {
    const found = await inTurn(COATINGS, (coating) => transverse(arrayOf(coating, { E: 84, nu })));
    const [moduli, ratios] = [found.map((each) => each.E), found.map((each) => each.nu)];
    return [
      compare('E', moduli, E, 1e-4, 1),
      compare('ν', ratios, poisson, 1e-4, 1),
      ...(printed.E
        ? [
            compare(
              'E over the printed one',
              printed.E.map((value, k) => moduli[k] / value),
              [1, 1, 1, 1, 1],
              1.5e-3,
            ),
          ]
        : []),
      ...(printed.nu ? [compare('ν as printed', ratios, printed.nu, 1e-3, 1)] : []),
    ];
  },
});

const sizeEffect: VerificationCase = {
  id: 'coated-fibres/size-of-the-cell',
  method: METHOD,
  kind: 'property',
  source:
    'Huet (1990): uniform strain bounds the periodic value from above, uniform stress from below, and both close in on it',
  full: true,
  async run() {
    const sizes = [1, 2, 4];
    const fibre = { E: 84, nu: 0.34 };
    const checks = await inTurn(
      [
        ['displacement', 1],
        ['traction', -1],
      ] as const,
      async ([conditions, sign]) => {
        const excess = await inTurn(
          sizes,
          async (across) => sign * ((await transverse(arrayOf(6, fibre, across, conditions))).E - 13.6306),
        );
        return range(sizes.length).map((k) =>
          atLeast(
            `${conditions}: distance from the periodic E with ${sizes[k] ** 2} fibres`,
            excess[k],
            1.2 * (excess[k + 1] ?? 1e-3),
          ),
        );
      },
    );
    const repeated = await solvePlaneCell({ ...arrayOf(6, fibre, Math.max(...sizes)), loads: [] });
    const [[along, across]] = repeated.effective.stiffness ?? [];
    return [
      ...checks.flat(),
      compare('periodic E of the largest cell', (along - across) * (1 + across / (along + across)), 13.6306, 1e-4, 1),
      compare('fibres condensed', repeated.condensations ?? 0, 1, 0),
    ];
  },
};

export const coatedFibreCases: VerificationCase[] = [
  table(0.34, [12.0927, 13.6306, 14.5824, 15.7014, 18.2238], [0.2659, 0.2584, 0.2539, 0.2486, 0.2377], {
    E: [12.096, 13.635, 14.586, 15.704, 18.222],
  }),
  table(0.22, [12.1362, 13.6853, 14.6443, 15.7717, 18.3147], [0.2532, 0.2437, 0.2378, 0.2311, 0.2185], {
    nu: [0.253, 0.244, 0.238, 0.231, 0.219],
  }),
  {
    id: 'coated-fibres/one-material',
    method: METHOD,
    kind: 'analytical',
    source: "A cell whose phases are all the matrix has the matrix's constants",
    run: () =>
      inTurn([undefined, 'displacement', 'traction'] as const, async (conditions) => {
        const { E1, E3, nu12, G12, G13 } = (await effectiveOf(arrayOf(4, { E: 4, nu: 0.34 }, 1, conditions)))
          .engineering;
        return compare(
          `constants, ${conditions ?? 'periodic'}`,
          [E1, E3, nu12, G12, G13],
          [4, 4, 0.34, 4 / 2.68, 4 / 2.68],
          1e-6,
          1,
        );
      }),
  },
  sizeEffect,
];
