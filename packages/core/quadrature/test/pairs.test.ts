import { visitCurveNear, visitCurvePair } from '@greenbound/quadrature';
import { expect, test } from 'vitest';

const segment = (a, b) => (t) => [a + (b - a) * t, 0];
function integral(first, second, f) {
  let sum = 0;
  visitCurvePair(first, second, (s, t, weight) => {
    sum += weight * f(first(s), second(t), s, t);
  });
  return sum;
}
const logarithm = (x, y) => Math.log(Math.hypot(x[0] - y[0], x[1] - y[1]));
const twice = (d) => (d === 0 ? 0 : (d * d * (Math.log(Math.abs(d)) - 1.5)) / 2);

test.for([
  [0, 1],
  [1, 2],
  [1.001, 1],
  [-50, 0],
  [1.0001, 3],
  [7, 8],
])('ln r over [0, 1] and [%d, %d]', ([a, b]) => {
  const first = segment(0, 1);
  const exact = (twice(1 - a) - twice(1 - b) - twice(a) + twice(b)) / (b - a);
  expect(integral(first, a === 0 ? first : segment(a, b), logarithm)).toBeCloseTo(exact, 9);
});

test('a Cauchy kernel gives its principal value', () => {
  const line = segment(0, 1);
  expect(integral(line, line, (x, y, s) => s / (x[0] - y[0]))).toBeCloseTo(0.5, 12);
  expect(integral(line, segment(1, 2), (x, y) => 1 / (y[0] - x[0]))).toBeCloseTo(2 * Math.LN2, 9);
});

test('unequal arcs give the eigenvalue of the single layer on a circle', () => {
  const cuts = [0, 0.01, 0.7, 1.4, 2.1, 2.2, 2.9, 3.6, 4.3, 5, 5.7, 2 * Math.PI];
  const spans = cuts.slice(1).map((end, k) => end - cuts[k]);
  const arcs = spans.map((span, k) => (t) => [Math.cos(cuts[k] + span * t), Math.sin(cuts[k] + span * t)]);
  const parts = arcs.flatMap((a, i) =>
    arcs.map((b, j) => spans[i] * spans[j] * integral(a, b, (x, y) => x[0] * y[0] * logarithm(x, y))),
  );
  expect(parts.reduce((sum, part) => sum + part)).toBeCloseTo(-(Math.PI ** 2), 8);
});

test('a point close to a curve', () => {
  let sum = 0;
  visitCurveNear(segment(0, 1), [0.3, 1e-5], (t, weight) => {
    sum += (weight * 1e-5) / ((t - 0.3) ** 2 + 1e-10);
  });
  expect(sum).toBeCloseTo(Math.atan(0.3e5) + Math.atan(0.7e5), 8);
});
