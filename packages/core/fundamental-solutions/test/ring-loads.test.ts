import { besselJ, maxAbs, range, subtract } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { expect, test } from 'vitest';
import { evaluateAt, halfSpace, ringInfluences } from '../src/index.ts';
import { realBessel } from '../src/wavenumber/bessel.ts';

const solid = { c11: [6, 0], c13: [2, 0], c33: [6, 0], c44: [2, 0], c66: [2, 0], density: 1 };
const mindlin = halfSpace({ shearModulus: 2, poissonRatio: 0.25 }, 3);

test.each([0, 0.01, 3, 29.9, 30.1, 400])('Bessel functions and the integral of J₀ at %d', (x) => {
  const [values, exact] = [new Float64Array(4), besselJ(500, x).map(([re]) => re)];
  const integral = realBessel(x, values);
  expect(maxAbs(subtract(values, exact))).toBeLessThan(1e-13);
  expect(integral).toBeCloseTo(
    exact.reduce((sum, value, n) => sum + 2 * (n % 2) * value, 0),
    11,
  );
});

/** (h, d, m) at a ring, from Mindlin's solution summed over a strip with a unit of one part. */
function byPointForces({ at: [radius, depth], quantity }, { from, to, slip }, part) {
  const { points, weights } = gaussLegendre(12);
  const normalAt = (angle) => (quantity === 'planeTraction' ? [0, 0, -1] : [Math.cos(angle), Math.sin(angle), 0]);
  const [onX, onY] = [0, Math.PI / 2].map((angle) => {
    const [place, sum] = [
      [radius * Math.cos(angle), radius * Math.sin(angle), -depth],
      [0, 0, 0],
    ];
    points.forEach((x, q) => {
      const [r, z] = [0, 1].map((k) => from[k] + ((to[k] - from[k]) * (1 + x)) / 2);
      const area = (Math.PI * r * weights[q] * (to[0] - from[0] + to[1] - from[1])) / 96;
      for (const theta of range(96).map((k) => (Math.PI * k) / 48)) {
        const [cos, sin] = [Math.cos(theta), Math.sin(theta)];
        const load = [
          [1, 0, 0],
          [Math.cos(2 * theta), Math.sin(2 * theta), 0],
          [0, 0, -cos],
        ][part];
        const kernel = quantity === 'displacement' ? mindlin.field : mindlin.flux;
        const rows = evaluateAt(mindlin, kernel, place, [r * cos, r * sin, -z], [cos, sin, 0])[
          slip ? 'double' : 'single'
        ];
        const values = rows.map((row) => area * row.reduce((all, value, j) => all + value * load[j], 0));
        for (const i of range(3))
          sum[i] +=
            values.length === 3 ? values[i] : normalAt(angle).reduce((all, n, k) => all + n * values[3 * i + k], 0);
      }
    });
    return sum;
  });
  return [(onX[0] + onY[0]) / 2, (onX[0] - onY[0]) / 2, -onX[2]];
}

test.each([
  { from: [0.5, 0], to: [1, 0] },
  { from: [0, 1.2], to: [0.8, 1.2] },
  { from: [1, 0.3], to: [1, 0.9] },
  { from: [1, 0.3], to: [1, 0.9], slip: true },
])("at rest, the influences of %j are Mindlin's", (strip) => {
  for (const quantity of ['displacement', 'cylinderTraction', 'planeTraction']) {
    const receivers = [
      [1.6, 0.5],
      [1, 1.7],
    ].map((at) => ({ at, quantity }));
    const rows = ringInfluences(solid, [0, 0], receivers, [strip]);
    const exact = range(3).flatMap((part) => receivers.flatMap((receiver) => byPointForces(receiver, strip, part)));
    const found = range(3).flatMap((part) => rows.map((row) => row[2 * part]));
    expect(maxAbs(subtract(found, exact))).toBeLessThan(1e-3 * maxAbs(exact));
  }
});

test('a slanted strip, and a receiver on an edge, are refused', () => {
  const receivers = [{ at: [1, 0], quantity: 'displacement' }];
  expect(() => ringInfluences(solid, [0, 0], receivers, [{ from: [2, 0], to: [3, 1] }])).toThrow(/must be a cylinder/);
  expect(() => ringInfluences(solid, [0, 0], receivers, [{ from: [0, 0], to: [1, 0] }])).toThrow(/too near the edge/);
});
