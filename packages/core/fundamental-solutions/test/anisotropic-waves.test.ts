// The built package, since a recipe names its module for Node to load.
import { reduceToPlane, resolveSolid } from '@greenbound/materials';
import { add, followRecipe, Heap, maxAbs, range, seededRandom, subtract, unitVector } from '@greenbound/numerics';
import { describe, expect, test } from 'vitest';
import { anisotropicWaves, elastodynamic, evaluateAt, valueStride } from '../dist/index.js';

const ceramic = { preset: 'PZT-4', eulerAngles: [20, 35, 50] };
const magnetic = {
  ...ceramic,
  q: range(3).map((i) => range(6).map((j) => 150 * Math.sin(i + 2 * j))),
  permeability: 1e-5,
};
const lawOf = (material, components, plane) => {
  const { stiffness } = resolveSolid(material, components);
  return plane ? reduceToPlane(stiffness, plane).stiffness : stiffness;
};

const expectNear = (found, wanted, tolerance) =>
  expect(maxAbs(subtract(found.flat(3), wanted.flat(3)))).toBeLessThanOrEqual(tolerance * maxAbs(wanted.flat(3)));

const tabulated = ({ exact, ...kernel }) => kernel;

describe.each([2, 3])('an isotropic solid in %iD', (dimension) => {
  const waves = anisotropicWaves(lawOf({ E: 7.8, nu: 0.3 }, 3, dimension === 2 && 'strain'), 2, { reach: 1.5 });
  const [source, point, normal] = [
    [0.1, -0.2, 0.3],
    [0.9, 0.4, -0.5],
    [0.6, -0.8, 0],
  ].map((v) => v.slice(0, dimension));
  const layers = (solution, kernel) => evaluateAt(solution, kernel, source, point, normal);
  const closedForm = (s) => elastodynamic({ shearModulus: 3, poissonRatio: 0.3, density: 2 }, s, dimension);

  test('has its speeds', () => expectNear([waves.slowest, waves.fastest], [1.5 ** 0.5, 5.25 ** 0.5], 1e-12));

  test.each([
    [0.4, 3.3],
    [0, -9],
    [3, 0],
    [-0.3, 4],
  ])('has the closed form at s = %f + %fi', (...s) => {
    const [solution, exact] = [waves.at(s), closedForm(s)];
    for (const kind of ['field', 'flux']) {
      const wanted = layers(exact, exact[kind]);
      for (const [kernel, tolerance] of [
        [solution[kind], 1e-7],
        [tabulated(solution[kind]), 5e-4],
      ]) {
        const found = layers(solution, kernel);
        expectNear(found.single, wanted.single, tolerance);
        expectNear(found.double, wanted.double, tolerance);
      }
    }
  });

  test('keeps the digits of its inertial part as s goes to 0', () => {
    const remainder = (solution, pick) => {
      const { staticPart } = solution;
      const still = layers(staticPart, pick(staticPart.field)).double;
      return layers(solution, pick(solution.field)).double.map((row, i) =>
        row.map((v, k) => v - (k % 2 ? 0 : still[i][k / 2])),
      );
    };
    expectNear(
      remainder(waves.at([0, 1e-4]), tabulated),
      remainder(closedForm([0, 1e-4]), (kernel) => kernel),
      1e-4,
    );
  });
});

describe.each([
  [
    'antiplane shear',
    {
      C: range(6).map((i) => range(6).map((j) => (i === j ? 2e10 * (i + 1) : i + j === 7 && i * j === 12 ? 3e10 : 0))),
    },
    3,
    'antiplane',
    1,
  ],
  ['a piezoelectric plate', ceramic, 4, 'stress', 2],
  ['a magneto-electro-elastic plane', magnetic, 5, 'generalized', 3],
  ['an elastic solid', ceramic, 3, undefined, 3],
])('%s, in SI units', (_, material, components, plane, displacements) => {
  const law = lawOf(material, components, plane);
  const [dimension, n, density, s] = [law.length, law[0].length, 7500, [1e5, 9e5]];
  const solution = anisotropicWaves(law, density, { reach: 0.01, displacements }).at(s);
  const point = [0.005, -0.003, 0.004].slice(0, dimension);
  const weights = range(n).map((J) => Math.sqrt(Math.abs(law[0][J][J][0])));

  test('solves the equation of motion', () => {
    const at = (source, kernel) => evaluateAt(solution, kernel, source, point).single;
    const origin = range(dimension).fill(0);
    const slopes = range(dimension).map((k) =>
      [1e-7, -1e-7].map((h) => at(add(origin, unitVector(dimension, k), h), solution.flux)),
    );
    const U = at(origin, solution.field);
    const [re, im] = [density * (s[0] ** 2 - s[1] ** 2), 2 * density * s[0] * s[1]];
    const table = (entry) => range(n).map((I) => range(2 * n).map((c) => (entry(I, c) * weights[c >> 1]) / weights[I]));
    expectNear(
      table((I, c) =>
        slopes.reduce((sum, [a, b], k) => sum + (a[I * dimension + k][c] - b[I * dimension + k][c]) / 2e-7, 0),
      ),
      table((I, c) => (I < displacements ? re * U[I][c] + (c % 2 ? im : -im) * U[I][c ^ 1] : 0)),
      1e-5,
    );
  });

  test('has tables that match quadrature, within their reach and beyond', () => {
    for (const y of [point, point.map((x) => 1e-3 * x), point.map((x) => 1.7 * x)]) {
      for (const kind of ['field', 'flux']) {
        const power = kind === 'field' ? 1 : -1;
        const [found, wanted] = [tabulated(solution[kind]), solution[kind]].map((kernel) =>
          evaluateAt(solution, kernel, [0, 0, 0], y, [0.6, 0.8, 0]).double.map((row, r) =>
            row.map(
              (value, c) => (value * weights[power > 0 ? r : Math.floor(r / dimension)] ** power) / weights[c >> 1],
            ),
          ),
        );
        expectNear(found, wanted, kind === 'field' ? 5e-5 : 1e-3);
      }
    }
  });

  test('is the same in SIMD, and on another thread', async () => {
    const copy = await followRecipe(structuredClone({ ...solution.recipe }));
    const [count, random, stride] = [150, seededRandom(1), valueStride(solution, solution.field)];
    const heap = Heap.create(copy.field.heapBytes + 1e6);
    const points = heap.float64(6 * count + 6);
    points.set(range(6 * count).map((k) => (k % 3 < dimension ? (random() - 0.5) * (k % 6 < 3 ? 0.01 : 1) : 0)));
    points[6 * count - 6] = 0.015;
    const [found, wanted] = [copy.field.accelerate(heap), solution.field.evaluate].map((evaluate) => {
      const layers = [0, 1].map(() => heap.float64(stride * (count + 1)));
      evaluate(heap.float64(3), points, count, ...layers);
      return layers.flatMap((values, layer) =>
        range(count).map((q) =>
          range(stride).map(
            (k) => values[q * stride + k] * weights[k % n] * weights[Math.floor(k / (2 * n))] ** (1 - 2 * layer),
          ),
        ),
      );
    });
    for (const [q, values] of wanted.entries()) expectNear(found[q], values, 2e-5);
  });
});

test('refuses what it cannot serve', () => {
  const law = lawOf(ceramic, 4, 'generalized');
  expect(() => anisotropicWaves(law, 0, { reach: 1 })).toThrow(/density must be positive/);
  expect(() => anisotropicWaves(law, 1, {})).toThrow(/reach must be positive/);
  expect(() => anisotropicWaves(law, 1, { reach: 1, tolerance: 1e-9 })).toThrow(/tolerance must be from/);
  expect(() => anisotropicWaves(law, 1, { reach: 1, displacements: 4 })).toThrow(/cannot have 4 displacements/);
  const waves = anisotropicWaves(law, 7500, { reach: 1 });
  expect(() => waves.at([0, 0])).toThrow(/not zero/);
  expect(() => waves.at([0, 1e8]).field.heapBytes).toThrow(/too many to tabulate/);
});
