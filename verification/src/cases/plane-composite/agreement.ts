// One problem by methods that share no discretization.
import { type PlaneCell, solveInclusions, solvePlaneCell } from '@greenbound/composites';
import { joinMeshes, meshOutline } from '@greenbound/geometry';
import { solveStatics } from '@greenbound/statics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { atLeast, effectiveOf } from './shared.ts';

const MATERIALS = { matrix: { E: 3, nu: 0.35 }, stiff: { E: 70, nu: 0.2 }, soft: { E: 1, nu: 0.4 } };

export const agreementCases: VerificationCase[] = [
  {
    id: 'inclusions/three-methods',
    method: 'circular-elements',
    kind: 'property',
    source: 'The Galerkin series, against circular elements and against the engine on a mesh',
    async run() {
      const inclusions = [
        { name: 'a', centre: [0, 0], radius: 1, material: 'stiff' },
        { name: 'b', centre: [2.1, 0.7], radius: 0.8, material: 'soft' },
        { name: 'c', centre: [0.3, 1.9], radius: 0.5 },
      ];
      const remoteStress = { xx: 1, yy: 0.3, xy: -0.5 };
      const probes = [
        [1.15, 0.4],
        [0.2, 1.2],
        [-3, 2],
        [0.4, -0.3],
        [2, 1],
        [0, -1.001],
        [0.999, 0],
      ];
      const common = { plane: 'strain', materials: MATERIALS, probes } as const;
      const [series, elements] = await inTurn(
        ['imperfect-inclusions', 'circular-elements'] as const,
        async (method) => {
          const solution = await solveInclusions({
            ...common,
            matrix: 'matrix',
            remoteStress,
            inclusions,
            method,
            solver: { tolerance: 1e-8 },
          });
          return solution.probes;
        },
      );
      const { results } = await solveStatics(
        {
          ...common,
          mesh: joinMeshes(
            inclusions.map(({ name, centre, radius }) => meshOutline({ path: { centre, radius, name }, arcStep: 6 })),
          ),
          regions: [
            { material: 'matrix', boundary: ['a', 'b', 'c'], exterior: true, remoteStress },
            { material: 'stiff', boundary: 'a' },
            { material: 'soft', boundary: 'b' },
          ],
        },
        { threads: 1 },
      );
      return (['stress', 'displacement'] as const).flatMap((key) => {
        const [expected, circular, meshed] = [series, elements, results[0].probes].map((all) =>
          all.map((probe) => probe[key]),
        );
        return [
          compare(`${key} by circular elements`, circular, expected, 1e-8),
          compare(`${key} on a mesh, away from the rims`, meshed.slice(0, 5), expected.slice(0, 5), 1e-4),
        ];
      });
    },
  },
  {
    id: 'plane-cells/two-methods',
    method: 'coated-fibres',
    kind: 'property',
    source: 'The engine on a mesh of cubic elements',
    full: true,
    async run() {
      const checks = await inTurn(['displacement', 'traction'] as const, async (conditions) => {
        const cell: PlaneCell = {
          materials: {
            ...MATERIALS,
            stiff: { E1: 70, E2: 20, nu12: 0.2, nu23: 0.3, G12: 12, eulerAngles: [30, 40, 50] },
          },
          matrix: 'matrix',
          cell: { size: [1.2, 1], conditions },
          inclusions: [
            {
              centre: [0.4, 0.45],
              radius: 0.22,
              bore: 0.1,
              material: 'stiff',
              coating: { thickness: 0.05, material: 'soft' },
            },
            { centre: [0.9, 0.65], radius: 0.15 },
          ],
          loads: [{ stress: { xx: 1, zz: 2, xz: 0.4, xy: 0.3 } }],
          probes: [
            [0.72, 0.55],
            [0.4, 0.6],
            [0.4, 0.21],
            [0.1, 0.9],
          ],
          resolution: 2,
        };
        const [fibres, meshed] = await inTurn(['coated-fibres', 'isoparametric'] as const, (method) =>
          solvePlaneCell({ ...cell, method }, { threads: 1 }),
        );
        const [computed, expected] = [fibres, meshed].map(({ results }) =>
          results[0].probes.map(({ stress = [] }) => stress),
        );
        return [
          compare(`${conditions}: stiffness`, fibres.effective.stiffness ?? [], meshed.effective.stiffness ?? [], 5e-5),
          compare(`${conditions}: stress`, computed, expected, 2e-4),
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'plane-cells/cut-by-the-walls',
    method: 'isoparametric',
    kind: 'analytical',
    source:
      "With one Poisson's ratio the axial modulus is the mean of the phases'; and the walls bracket the periodic cell",
    async run() {
      const [soft, periodic, stiff] = await inTurn(['traction', 'periodic', 'displacement'] as const, (conditions) =>
        effectiveOf({
          materials: { matrix: { E: 2, nu: 0.3 }, fibre: { E: 10, nu: 0.3 } },
          matrix: 'matrix',
          cell: { conditions },
          packing: { type: 'hexagonal', fraction: 0.5, material: 'fibre' },
        }),
      );
      return [
        compare(
          'axial modulus',
          [soft, stiff].map(({ engineering }) => engineering.E3),
          [6, 6],
          1e-4,
        ),
        compare(
          "axial Poisson's ratio",
          [soft, stiff].map(({ compliance }) => -compliance[2][0] / compliance[2][2]),
          [0.3, 0.3],
          2e-4,
        ),
        ...[0, 1, 3, 4, 5].flatMap((i) => [
          atLeast(`periodic over traction, C${i + 1}${i + 1}`, periodic.stiffness[i][i] / soft.stiffness[i][i], 1),
          atLeast(`displacement over periodic, C${i + 1}${i + 1}`, stiff.stiffness[i][i] / periodic.stiffness[i][i], 1),
        ]),
      ];
    },
  },
];
