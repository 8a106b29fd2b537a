import { createBoundary, fieldsOf, placeProbes, probe, solveSubregions, tractionByEdges } from '@greenbound/assembly';
import { type SolidCell, type SolidCellSolution, solveSolidCell } from '@greenbound/composites';
import { joinMeshes, meshSphere, panelOf } from '@greenbound/geometry';
import { scale } from '@greenbound/numerics';
import { staticMedium } from '@greenbound/statics';
import { type Check, compare, type VerificationCase } from '../../case.ts';

const method = 'subregion-by-subregion';
const materials = { matrix: { E: 100, nu: 0.3 }, nanotube: { E: 1000, nu: 0.3 } };
const TUBE = { axis: 'x', radius: 5, bore: 4.6, material: 'nanotube' } as const;
const SERIES =
  'Kolosov–Muskhelishvili series for the cell of Araújo and Gray (2008); the rule of mixtures for E1 and ν12';

/** E1 and E2 for the gross area, over the matrix's modulus; ν12 and ν23; and E1 for the solid area. */
const SQUARE = [1.1052433539, 0.83626638517, 0.3, 0.35789690004, 1.3255342189];
const CENTRED = [1.2104867078, 0.58255164517, 0.3, 0.50658566243, 1.8131386408];
const NAMES = ['E1/Em', 'E2/Em', 'ν12', 'ν23', 'E1/Em for the solid area'];

const tubes = (size: number[], centres: number[][], { cell, ...more }: Partial<SolidCell>): SolidCell => ({
  materials,
  matrix: 'matrix',
  cell: { size, ...cell },
  inclusions: centres.map(([y, z]) => ({ ...TUBE, centre: [5, y, z] })),
  loads: [],
  method,
  ...more,
});

function constantsOf({ effective: { engineering }, porosity }: SolidCellSolution): number[] {
  const { E1 = 0, E2 = 0, nu12 = 0, nu23 = 0 } = engineering ?? {};
  return [E1 / 100, E2 / 100, nu12, nu23, E1 / 100 / (1 - porosity)];
}

const against = (solution: SolidCellSolution, expected: readonly number[], tolerance: number): Check[] =>
  expected.map((value, k) => compare(NAMES[k], constantsOf(solution)[k], value, tolerance));

function longTubes(
  id: string,
  centres: number[][],
  more: Partial<SolidCell>,
  expected: number[],
  tolerance: number,
  full = true,
): VerificationCase {
  const run = async (): Promise<Check[]> =>
    against(await solveSolidCell(tubes([10, 20, 20], centres, more)), expected, tolerance);
  return { id: `nanotubes/${id}`, method, kind: 'analytical', source: SERIES, full, run };
}

const [MIRRORS, GMRES] = [{ cell: { conditions: 'symmetric' } }, { solver: { method: 'gmres' } }] as const;
const [ONE, TWO] = [
  [[10, 10]],
  [
    [10, 10],
    [0, 0],
  ],
];

export const nanotubeCases: VerificationCase[] = [
  {
    id: 'nanotubes/traction kernel by edge integrals',
    method,
    kind: 'analytical',
    source: "Graded surface quadrature of Kelvin's kernel over the unit square",
    async run() {
      const square = panelOf({ type: 'quad4', nodes: [0, 1, 2, 3] }, [
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0],
        [0, 1, 0],
      ]);
      const tables = [
        {
          source: [0.3, 0.2, -0.1],
          rows: [
            [-0.341681269, -0.006172337, 0.01566914],
            [-0.006172337, -0.327868551, 0.022165089],
            [-0.029995549, -0.060296457, -0.454798464],
          ],
        },
        {
          source: [0.3, 5e-5, -5e-5],
          rows: [
            [-0.374966811, -5.019e-6, 0.01738216],
            [-5.019e-6, -0.318135716, 0.35221198],
            [-0.017382162, -0.46589408, -0.431835112],
          ],
        },
      ];
      return tables.map(({ source, rows }) => {
        const found = tractionByEdges(square, source, source.with(2, 0), 0.3);
        return compare(
          `∫T dS from ${source}`,
          rows.map((row, k) => row.map((_, i) => found[3 * i + k])),
          rows,
          1e-8,
          1,
        );
      });
    },
  },
  longTubes('square array', ONE, {}, SQUARE, 0.01, false),
  longTubes('square array between mirrors', ONE, MIRRORS, SQUARE, 0.01),
  longTubes('square array, refined', ONE, { ...GMRES, resolution: 2 }, SQUARE, 0.002),
  longTubes('centred array between mirrors', TWO, { ...MIRRORS, ...GMRES }, CENTRED, 0.015),
  longTubes('centred array, refined', TWO, { ...GMRES, resolution: 2 }, CENTRED, 0.003),
  {
    id: 'nanotubes/shell in a ball',
    method,
    kind: 'analytical',
    source: 'Lamé (1852), for two bonded hollow spheres',
    full: true,
    async run() {
      const mesh = joinMeshes(
        [4.6, 5, 10].map((radius, k) => meshSphere({ radius, arcStep: 30, size: 20, name: `${k}` })),
      );
      const [cavity, bond, outside] = ['0', '1', '2'].map((name) => mesh.groups.get(name) ?? []);
      const regions = [
        {
          name: 'The shell',
          medium: staticMedium('elasticity', materials.nanotube, 20),
          elements: [...cavity, ...bond],
          exterior: false,
        },
        {
          name: 'The ball',
          medium: staticMedium('elasticity', materials.matrix, 20),
          elements: [...bond, ...outside],
          exterior: false,
        },
      ];
      const boundary = createBoundary({ mesh, regions, vectorComponents: 3 });
      const onOutside = <Value>(value: Value): (Value | undefined)[] =>
        mesh.elements.map((_, element) => (outside.includes(element) ? value : undefined));
      const solution = await solveSubregions(boundary, {
        supports: onOutside({
          fixed: () => [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
          ],
        }),
        loadCases: [{ loads: onOutside({ prescribed: (point: readonly number[]) => scale(point, 1e-3) }) }],
      });
      const found = await probe(
        fieldsOf(solution),
        placeProbes(
          boundary,
          [4.6, 5, 10].map((r) => [r, 0, 0]),
        ),
      );
      const [inner, middle, outer] = found.map(({ states }) => states[0]);
      return [
        compare('displacement of the cavity', inner.field[0], 0.0053976926, 5e-3),
        compare('radial stress on the interface', middle.flux[0][0], 0.24732384, 5e-3),
        compare('radial stress outside', outer.flux[0][0], 0.24927014, 5e-3),
      ];
    },
  },
  {
    id: 'nanotubes/capped tube',
    method,
    kind: 'analytical',
    source: 'Araújo and Gray (2008), Table 6',
    full: true,
    async run() {
      const inclusions = [{ ...TUBE, centre: [50, 10, 10], length: 50 }];
      return against(
        await solveSolidCell(tubes([100, 20, 20], [], { ...GMRES, inclusions })),
        [1.0378, 0.9366, 0.2963, 0.3207],
        0.02,
      );
    },
  },
  {
    id: 'nanotubes/four cells from one integration',
    method,
    kind: 'property',
    source: 'Copies of a periodic cell have its constants',
    full: true,
    async run() {
      const one = await solveSolidCell(tubes([10, 20, 20], ONE, GMRES));
      const four = await solveSolidCell(
        tubes(
          [10, 40, 40],
          [
            [10, 10],
            [30, 10],
            [10, 30],
            [30, 30],
          ],
          GMRES,
        ),
      );
      const { integrated = 0, copied = 0 } = four.subregions ?? {};
      return [
        ...against(four, constantsOf(one), 1e-3),
        compare('regions integrated, and copied', [integrated, copied], [2, 3], 0),
      ];
    },
  },
];
