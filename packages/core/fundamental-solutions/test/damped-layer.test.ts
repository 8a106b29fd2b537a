import { add, Complex, maxAbs, range, subtract, unitVector } from '@greenbound/numerics';
import { describe, expect, test } from 'vitest';
import { dampedLayer, evaluateAt, halfSpace } from '../src/index.ts';

const solid = { pressureModulus: [7, 0.9], shearModulus: [2, 0.04], density: 1.5 };
const lambda = [3, 0.82];
const pairs = (table) => table.map((row) => range(3).map((j) => row.slice(2 * j, 2 * j + 2)));
const expectNear = (found, wanted, tolerance) =>
  expect(maxAbs(subtract(found.flat(4), wanted.flat(4)))).toBeLessThan(tolerance * maxAbs(wanted.flat(4)));

/** By axis: the derivative of a table. */
const slopesOf = (table, at) =>
  range(3).map((axis) => {
    const [ahead, behind] = [1e-4, -1e-4].map((step) => table(add(at, unitVector(3, axis), step)));
    return pairs(ahead.map((row, i) => subtract(row, behind[i]).map((value) => value / 2e-4)));
  });

describe.each([[[0, 2.5]], [[3, 5]], [[0, 0.01]]])('s = %j', (s) => {
  const layer = dampedLayer(solid, 0.8, s);
  const [source, point, normal] = [
    [0.1, -0.2, 0.27],
    [0.5, 0.1, 0.66],
    [0.6, 0, 0.8],
  ];
  const field = (x, y, n) => evaluateAt(layer, layer.field, x, y, n);

  test.each([
    [source, [0.2, -0.1, 0]],
    [source, [2, 1, 0.8]],
    [
      [0, 0, 0.8],
      [0.03, 0.02, 0.8],
    ],
  ])('a force at %j leaves the face free at %j', (from, at) => {
    const [across, along] = [
      [0, 0, 1],
      [1, 0, 0],
    ].map((n) => maxAbs(field(from, at, n).double.flat()));
    expect(across).toBeLessThan(1e-5 * along);
  });

  test('it is reciprocal', () => {
    const back = pairs(field(point, source).single);
    expectNear(
      pairs(field(source, point).single),
      range(3).map((i) => back.map((row) => row[i])),
      1e-7,
    );
  });

  test('its stress balances its inertia', () => {
    const terms = range(3).map((k) => slopesOf((y) => field(source, y, unitVector(3, k)).double, point)[k].flat(2));
    const inertia = pairs(field(source, point).single)
      .flat()
      .flatMap((u) => Complex.scale(Complex.multiply(Complex.multiply(s, s), u), 1.5));
    expect(
      maxAbs(
        subtract(
          terms.reduce((a, b) => add(a, b)),
          inertia,
        ),
      ),
    ).toBeLessThan(1e-4 * maxAbs(terms.flat()));
  });

  test.each(['single', 'double'])('the flux kernel is the stress of the %s layer at the source', (name) => {
    const g = slopesOf((x) => field(x, point, normal)[name], source);
    const stress = range(9).map((row) =>
      range(3).map((j) => {
        const [i, k] = [Math.floor(row / 3), row % 3];
        const swelling =
          i === k
            ? range(3)
                .map((m) => g[m][m][j])
                .reduce(Complex.add)
            : [0, 0];
        return Complex.add(
          Complex.multiply(lambda, swelling),
          Complex.multiply(solid.shearModulus, Complex.add(g[k][i][j], g[i][k][j])),
        );
      }),
    );
    expectNear(pairs(evaluateAt(layer, layer.flux, source, point, normal)[name]), stress, 1e-5);
  });
});

test("close to a force on a face, the stress is Boussinesq's and Cerruti's", () => {
  const layer = dampedLayer({ pressureModulus: 3, shearModulus: 1, density: 1 }, 1, [1, 0]);
  const ground = halfSpace({ shearModulus: 1, poissonRatio: 0.25 }, 3);
  const found = evaluateAt(layer, layer.field, [0, 0, 1], [1e-3, 2e-3, 1 - 1e-3]).double;
  const real = pairs(found).map((row) => row.map(([re]) => re));
  expectNear(real, evaluateAt(ground, ground.field, [0, 0, 0], [1e-3, 2e-3, -1e-3]).double, 1e-4);
});

test('waves that never decay are refused', () => {
  expect(() => dampedLayer({ pressureModulus: 3, shearModulus: 1, density: 1 }, 1, [0, 2])).toThrow(/never decay/);
  expect(() => dampedLayer(solid, 0, [0, 2])).toThrow(/thickness must be a positive/);
});
