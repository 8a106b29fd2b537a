// Laws that every fundamental solution of an unbounded solid obeys. A new one is another row in SOLUTIONS.
import { add, dot, Heap, maxAbs, normalize, range, subtract, unitVector } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { describe, expect, test } from 'vitest';
import { conduction, elastodynamic, evaluateAt, helmholtz, kelvin, valueStride } from '../src/index.ts';

const solid = { shearModulus: 3, poissonRatio: 0.3 };
const hooke = (gradient) => {
  const trace = gradient.reduce((sum, row, i) => sum + row[i], 0);
  return gradient.map((row, i) => row.map((value, k) => 3 * (value + gradient[k][i]) + (i === k ? 4.5 * trace : 0)));
};
const k = [
  [9, 2, 1],
  [2, 5, -1.5],
  [1, -1.5, 3],
];
const fourier = ([gradient]) => [gradient.map((_, i) => dot(gradient, k[i]))];

/** Each solution with its law, from the gradient [J][k] to the flux. */
const SOLUTIONS = [
  ['Kelvin', kelvin(solid, 3), hooke],
  ['Kelvin in a plane', kelvin(solid, 2, 5), hooke],
  ['conduction', conduction(k, 3), fourier],
  ['conduction in a plane', conduction(k, 2, 5), fourier],
  ['Helmholtz', helmholtz([0.4, 1.3]), (gradient) => gradient],
  ['Helmholtz in a plane', helmholtz([0.4, 1.3], 2, 3), ([gradient]) => [gradient.map((slope) => 3 * slope)]],
  ['Stokes', elastodynamic({ ...solid, density: 2 }, [0.4, 3.3], 3), hooke],
  ['Stokes, slowly', elastodynamic({ ...solid, density: 2 }, [0, 0.2], 3), hooke],
  ['elastic waves in a plane', elastodynamic({ ...solid, density: 2 }, [0.4, 3.3], 2), hooke],
];

const expectNear = (found, wanted, tolerance) =>
  expect(maxAbs(subtract(found.flat(3), wanted.flat(3)))).toBeLessThanOrEqual(tolerance * maxAbs(wanted.flat(3)));

describe.each(SOLUTIONS)('%s', (_, solution, law) => {
  const { dimension, components, complex } = solution;
  const [source, point, normal] = [
    [0.1, -0.2, 0.3],
    [0.9, 0.4, -0.5],
    [0.3, -0.8, 0.6],
  ].map((v) => v.slice(0, dimension));
  const unit = normalize(normal);
  const columns = range(components * (complex ? 2 : 1));
  const fieldAt = (x, y, n = unit) => evaluateAt(solution, solution.field, x, y, n);
  /** The flux of the field `at(position)`, by central differences. */
  const fluxOf = (at, position) => {
    const slopes = range(dimension).map((axis) =>
      subtract(...[1e-5, -1e-5].map((step) => at(add(position, unitVector(dimension, axis), step)))),
    );
    return law(range(components).map((j) => slopes.map((slope) => slope[j] / 2e-5)));
  };

  test('T is the traction of U', () => {
    for (const i of range(components)) {
      for (const part of complex ? [0, 1] : [0]) {
        const pick = (row) => row.filter((_, column) => !complex || column % 2 === part);
        const traction = fluxOf((y) => pick(fieldAt(source, y).single[i]), point).map((row) => dot(row, unit));
        expectNear(pick(fieldAt(source, point).double[i]), traction, 1e-7);
      }
    }
  });

  test.each(['single', 'double'])('the flux kernel is the flux of the %s layer at the source', (layer) => {
    const found = evaluateAt(solution, solution.flux, source, point, unit)[layer];
    for (const column of columns) {
      expectNear(
        found.map((row) => row[column]),
        fluxOf((x) => fieldAt(x, point)[layer].map((row) => row[column]), source),
        1e-7,
      );
    }
  });

  test('the traction on a small sphere balances the source', () => {
    const radius = 1e-6;
    const { points, weights } = dimension === 3 ? gaussLegendre(48) : { points: [0], weights: [1] };
    const total = range(components).map(() => range(components).fill(0));
    points.forEach((z, q) => {
      for (const step of range(96)) {
        const direction = [
          Math.sqrt(1 - z * z) * Math.cos((step * Math.PI) / 48),
          Math.sqrt(1 - z * z) * Math.sin((step * Math.PI) / 48),
          z,
        ];
        fieldAt(source, add(source, direction, radius), direction).double.forEach((row, i) => {
          for (const j of range(components))
            total[i][j] -= (row[complex ? 2 * j : j] * weights[q] * radius ** (dimension - 1) * Math.PI) / 48;
        });
      }
    });
    expectNear(
      total,
      range(components).map((i) => unitVector(components, i)),
      1e-8,
    );
  });
});

test.each(SOLUTIONS.filter(([, { field }]) => field.accelerate))(
  '%s: the SIMD kernel equals its plain twin',
  (_, solution) => {
    const { field, components, complex } = solution;
    const [heap, stride, count] = [Heap.create(1e4 + (field.heapBytes ?? 0)), valueStride(solution, field), 5];
    const [source, points] = [heap.float64(3), heap.float64(6 * (count + 1))];
    source.set([0.1, -0.2, 0.3]);
    for (const q of range(count)) points.set([0.9 + q, 0.4 - q, -0.5, ...normalize([0.3, q - 0.8, 0.6])], 6 * q);
    const [simd, plain] = [field.accelerate(heap), field.evaluate].map((evaluate) => {
      const layers = [heap.float64(stride * (count + 1)), heap.float64(stride * (count + 1))];
      evaluate(source, points, count, ...layers);
      return layers.map((values) =>
        range(count).map((q) => [...values.subarray(q * stride, q * stride + components ** 2 * (complex ? 2 : 1))]),
      );
    });
    for (const layer of [0, 1]) expectNear(simd[layer], plain[layer], 1e-14);
  },
);
