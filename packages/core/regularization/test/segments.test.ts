import { anisotropicWaves, elastodynamic, valueStride } from '@greenbound/fundamental-solutions';
import { LAYOUTS, lagrangeBasis, shapeValues } from '@greenbound/geometry';
import { followRecipe, maxAbs, range } from '@greenbound/numerics';
import { describe, expect, test } from 'vitest';
import { above, bruteForce, elementOf, integrate, OUTLINES } from './reference.ts';

/** C_iJKm in the plane, from a symmetric matrix over the strains xx, yy, xy and any further gradients. */
function lawOf(matrix) {
  const fields = range((matrix.length + 1) / 2);
  const strain = (i, J) => (J > 1 ? 2 * J - 1 + i : i === J ? i : 2);
  return [0, 1].map((i) => fields.map((J) => fields.map((K) => [0, 1].map((m) => matrix[strain(i, J)][strain(m, K)]))));
}

const ISOTROPIC = lawOf([
  [3, 1, 0],
  [1, 3, 0],
  [0, 0, 1],
]);
/** Three displacements and a potential, all coupled. */
const CRYSTAL = lawOf(
  range(7).map((a) =>
    range(7).map((b) => (a === b ? [3, 2, 1, 1.2, 0.8, -1, -1.5][a] : 0.25 * Math.sin(1 + a * b + 2 * (a + b)))),
  ),
);

const options = { quadrature: { tolerance: 1e-8 } };
const segment = elementOf('line3', OUTLINES.segment);
const withOrder = (type) => {
  const slots = [...LAYOUTS[type].nodes.keys()];
  return {
    ...segment,
    basis: lagrangeBasis(type),
    doubleSlots: slots,
    singleSlots: slots.map((a) => a + slots.length),
  };
};
const wavesAt = (law, omega) => anisotropicWaves(law, 1, { reach: 4, length: 30 }).at([0, omega]);

/** Takes from each shape function of the double layer its value at the source, times the static integral. */
function regularized(slots, statical, { basis }, solution, at) {
  const [n, stride] = [solution.components, valueStride(solution, solution.field)];
  const out = slots.slice();
  shapeValues(basis, at).forEach((shape, a) => {
    for (const b of basis.nodes.keys())
      for (let k = 0; k < n * n; k++) out[a * stride + k + n * Math.floor(k / n)] -= shape * statical[b * n * n + k];
  });
  return out;
}

function expectLayers(found, exact, tolerance) {
  for (const first of [0, exact.length / 2]) {
    const layer = exact.slice(first, first + exact.length / 2);
    expect(maxAbs(layer.map((value, k) => value - found[first + k])) / maxAbs(layer)).toBeLessThan(tolerance);
  }
}

/** Compares the closed forms of `solution` with graded quadrature of `kernel`, which belongs to `reference`. */
function expectIntegrals(element, solution, reference, kernel, xi, height, tolerance) {
  const closed = solution.withSegments();
  const at = [xi, 0];
  const source = above(element, at, height);
  const host = height === 0 && Math.abs(xi) <= 1 ? at : undefined;
  const finest = host ? 1e-7 : Math.max(Math.abs(height), Math.abs(xi) - 1);
  const found = integrate(element, closed, closed.field, source, options, host);
  expect([found.points, found.lines]).toEqual([0, 1]);
  let [slots, exact] = [found.slots, bruteForce(element, reference, kernel, source, at, finest)];
  if (host) {
    const [own, other] = [closed.staticPart, reference.staticPart];
    slots = regularized(slots, integrate(element, own, own.field, source, options, at).slots, element, closed, at);
    exact = regularized(exact, bruteForce(element, other, other.field, source, at, finest), element, closed, at);
  }
  expectLayers(slots, exact, tolerance);
}

const PLACES = [
  ['far', 0.4, 3],
  ['very far', 30, 40],
  ['near', 0.3, -1e-3],
  ['near an end', 1.01, 0.02],
  ['in line', -2, 0],
  ['at the middle', 0, 0],
  ['at an end', -1, 0],
  ['at the other end', 1, 0],
  ['between nodes', 0.6, 0],
];

describe.each([
  ['line2', 1e-3],
  ['line3', 2],
  ['line4', 6],
])('an isotropic solid, whose roots coincide, on a %s at ω = %d', (type, omega) => {
  const solution = wavesAt(ISOTROPIC, omega);
  const hankel = elastodynamic({ shearModulus: 1, poissonRatio: 0.25, density: 1 }, [0, omega], 2);
  test.each(PLACES)("matches quadrature of Hankel's functions for a source %s", (_, xi, height) => {
    expectIntegrals(withOrder(type), solution, hankel, hankel.field, xi, height, 2e-7);
  });
});

describe('a piezoelectric crystal', () => {
  const solution = wavesAt(CRYSTAL, 2);
  const direct = { ...solution.field, evaluate: solution.field.exact };
  test.each([PLACES[0], PLACES[2], PLACES[4], PLACES[6], PLACES[8]])(
    'matches quadrature of the untabulated kernel for a source %s',
    (_, xi, height) => expectIntegrals(segment, solution, solution, direct, xi, height, 2e-7),
  );

  test('leaves curved elements, named schemes and the plain solution to quadrature', () => {
    const closed = solution.withSegments();
    const curved = elementOf('line3', OUTLINES.segment, (x) => 0.1 * x * x);
    for (const [element, given] of [
      [curved, {}],
      [segment, { quadrature: { scheme: 'subdivision' } }],
    ]) {
      const [found, plain] = [closed, solution].map((each) => integrate(element, each, each.field, [0, 1, 0], given));
      expect(found).toEqual(plain);
      expect(found.lines).toBe(0);
    }
    expect(integrate(segment, solution, solution.field, [0, 1, 0]).lines).toBe(0);
  });

  test('keeps its closed forms on another thread', async () => {
    const closed = solution.withSegments();
    const copy = await followRecipe(structuredClone(closed.recipe));
    const [found, own] = [copy, closed].map((each) => integrate(segment, each, each.field, [0, 1, 0]));
    expect(found).toEqual(own);
    expect(copy.staticPart.field.alongSegment).toBeDefined();
  });
});
