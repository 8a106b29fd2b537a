// Laws that every cell obeys, on seeded random cells of anisotropic phases.
import { type PlaneCell, pack, solvePlaneCell } from '@greenbound/composites';
import { range, seededRandom } from '@greenbound/numerics';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { type Check, compare, inTurn, type VerificationCase } from '../../case.ts';
import { atLeast, effectiveOf, withShear } from './shared.ts';

const METHOD = 'coated-fibres';

/** A symmetric, positive definite matrix with no symmetry, of about this size. */
function randomLaw(random: () => number, rows: number, size: number): number[][] {
  const root = Matrix.eye(rows).add(Matrix.rand(rows, rows, { random }).sub(0.5).mul(0.3));
  return root.mmul(root.transpose()).mul(size).to2DArray();
}

/** Three unlike inclusions, one of them coated, clear of the walls. */
function randomCell(seed: number) {
  const random = seededRandom(seed);
  const size = [1, 1 + 0.5 * random()];
  const { centres, radius } = pack(
    { type: 'random', count: 3, fraction: 0.2, gap: 1, seed },
    { dimension: 2, size, clearOfWalls: true },
  );
  const phases = range(3)
    .map((k) => (k === 0 ? 1 : 30 ** (2 * random() - 1)))
    .map((level) => ({ C: randomLaw(random, 6, level), k: randomLaw(random, 3, level) }));
  const radii = centres.map(() => radius * (0.6 + 0.4 * random()));
  const inclusions = centres.map((centre, k) =>
    k === 0
      ? { centre, radius: 0.7 * radii[0], material: 'b', coating: { thickness: 0.3 * radii[0], material: 'c' } }
      : { centre, radius: radii[k], material: 'bc'[k - 1] },
  );
  const [first, second, third] = radii.map((own) => (Math.PI * own ** 2) / size[1]);
  const fractions = [1 - first - second - third, 0.49 * first + second, 0.51 * first + third];
  const cell: PlaneCell = {
    materials: { a: phases[0], b: phases[1], c: phases[2] },
    matrix: 'a',
    cell: { size },
    inclusions,
    loads: [],
  };
  return { cell, phases, fractions };
}

/** The least ratio of the energies that two laws give one strain. */
function leastRatio(upper: Matrix, lower: Matrix): number {
  const root = inverse(new CholeskyDecomposition(Matrix.add(lower, lower.transpose()).div(2)).lowerTriangularMatrix);
  return Math.min(
    ...new EigenvalueDecomposition(root.mmul(upper).mmul(root.transpose()), { assumeSymmetric: true }).realEigenvalues,
  );
}

/** Reuss ≤ each of the `conditions` in turn ≤ Voigt, and the symmetry that each had before it was imposed. */
async function ordered(
  seed: number,
  conditions: readonly ('traction' | 'periodic' | 'displacement')[],
): Promise<Check[]> {
  const { cell, phases, fractions } = randomCell(seed);
  const solutions = await inTurn(conditions, (each) =>
    solvePlaneCell({ ...cell, cell: { ...cell.cell, conditions: each } }),
  );
  const names = ['Reuss', ...conditions, 'Voigt'];
  const bounds = (
    [
      ['C', 'stiffness'],
      ['k', 'conductivity'],
    ] as const
  ).flatMap(([key, property]) => {
    const mean = (map: (law: Matrix) => Matrix): Matrix =>
      phases.map((phase, k) => map(new Matrix(phase[key])).mul(fractions[k])).reduce((sum, law) => sum.add(law));
    const laws = [
      inverse(mean((law) => inverse(law))),
      ...solutions.map(({ effective }) => new Matrix(effective[property] ?? [])),
      mean((law) => law),
    ];
    return laws
      .slice(1)
      .map((law, k) =>
        atLeast(`seed ${seed}, ${property}: ${names[k + 1]} over ${names[k]}`, leastRatio(law, laws[k]), 1, 1e-6),
      );
  });
  return [
    compare(
      `seed ${seed}: asymmetry`,
      solutions.map(({ asymmetry }) => asymmetry),
      solutions.map(() => 0),
      1e-6,
      1,
    ),
    ...bounds,
  ];
}

const BOUNDS = 'Effective laws are symmetric, and lie between those of Reuss and Voigt (Hill 1952, Huet 1990)';

export const cellPropertyCases: VerificationCase[] = [
  {
    id: 'plane-cells/symmetric-and-bounded',
    method: METHOD,
    kind: 'property',
    source: BOUNDS,
    run: async () => (await inTurn([1, 2], (seed) => ordered(seed, ['periodic']))).flat(),
  },
  {
    id: 'plane-cells/ordered-conditions',
    method: METHOD,
    kind: 'property',
    source: BOUNDS,
    full: true,
    run: async () =>
      (await inTurn([3, 4, 5, 6], (seed) => ordered(seed, ['traction', 'periodic', 'displacement']))).flat(),
  },
  {
    id: 'plane-cells/choice-of-cell',
    method: METHOD,
    kind: 'property',
    source: 'A periodic composite does not depend on where its cell is cut, or on how many periods that holds',
    full: true,
    async run() {
      const { cell } = randomCell(7);
      const [width, height] = cell.cell?.size ?? [];
      const inclusions = (cell.inclusions ?? []).flatMap((inclusion) =>
        range(3).map((copy) => ({
          ...inclusion,
          centre: [(inclusion.centre[0] + (copy + 0.37) * width) % (3 * width), (inclusion.centre[1] + 0.61) % height],
        })),
      );
      const loads = [{ stress: { xx: 1, yz: 0.5, xy: -0.3 }, temperatureGradient: [1, 2, 3] }];
      const points = range(12).map((k) => [(k * 0.083) % width, (k * 0.31) % height]);
      const moved = points.map(([x, y]) => [x + 1.37 * width, (y + 0.61) % height]);
      const cells = [
        { ...cell, probes: points },
        { ...cell, cell: { size: [3 * width, height] }, inclusions, probes: moved },
      ];
      const [one, three] = await inTurn(cells, (each) => solvePlaneCell({ ...each, loads }));
      return [
        compare('stiffness', three.effective.stiffness ?? [], one.effective.stiffness ?? [], 1e-6),
        ...(['stress', 'heatFlux'] as const).map((key) => {
          const [expected, found] = [one, three].map(({ results }) =>
            results[0].probes.map((probe) => probe[key] ?? []),
          );
          return compare(key, found, expected, 1e-3);
        }),
      ];
    },
  },
  {
    id: 'plane-cells/hashin-shtrikman',
    method: METHOD,
    kind: 'property',
    source:
      "Hashin (1965) and Hill (1964) for a square array's plane bulk and axial shear moduli; Keller (1964) for its conductivity",
    async run() {
      const random = seededRandom(11);
      const checks = await inTurn(range(3), async (turn) => {
        const [f, mu] = [0.1 + 0.6 * random(), 50 ** random()];
        const materials = { soft: { ...withShear(1, 0.25), k: 1 }, stiff: { ...withShear(mu, 0.25), k: mu } };
        const [cell, swapped] = await inTurn(
          [
            ['soft', 'stiff'],
            ['stiff', 'soft'],
          ],
          ([matrix, material]) =>
            effectiveOf({ materials, matrix, packing: { type: 'square', fraction: f, material } }),
        );
        const mean = (values: number[], shift: number): number =>
          1 / ((1 - f) / (values[0] + shift) + f / (values[1] + shift)) - shift;
        const C = cell.stiffness;
        const moduli = { 'plane bulk': [(C[0][0] + C[0][1]) / 2, 2, 2 * mu], 'axial shear': [C[3][3], 1, mu] };
        return [
          ...Object.entries(moduli).flatMap(([name, [computed, ...phases]]) => [
            atLeast(`cell ${turn + 1}: ${name} modulus over its lower bound`, computed / mean(phases, 1), 1, 1e-7),
            atLeast(`cell ${turn + 1}: upper bound over the ${name} modulus`, mean(phases, mu) / computed, 1, 1e-7),
          ]),
          compare(
            `cell ${turn + 1}: conductivity times that with the phases exchanged`,
            cell.conductivity[0][0] * swapped.conductivity[1][1],
            mu,
            1e-6,
          ),
        ];
      });
      return checks.flat();
    },
  },
];
