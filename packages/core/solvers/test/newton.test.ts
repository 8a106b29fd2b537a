import { followPath, solveNewton } from '@greenbound/solvers';
import { expect, test } from 'vitest';

const scalar = (f, slope) => ({
  residual: ([x], t) => Float64Array.of(f(x, t)),
  linearize:
    ([x]) =>
    ([b]) =>
      Float64Array.of(b / slope(x)),
});

test('damping finds a root from where the plain iteration diverges', () => {
  const system = scalar(
    (x) => Math.atan(x - 2),
    (x) => 1 / (1 + (x - 2) ** 2),
  );
  const { x, converged } = solveNewton(system, Float64Array.of(30), 0);
  expect(converged).toBe(true);
  expect(x[0]).toBeCloseTo(2, 12);
});

test('steps are cut up to a limit point, where the path stops', () => {
  const system = scalar(
    (x, t) => x * (2 - x) - t,
    (x) => 2 - 2 * x,
  );
  const points = [...followPath(system, Float64Array.of(0), [0, 0.75, 1.7])];
  expect(points[0]).toMatchObject({ parameter: 0.75, wanted: true });
  expect(points[0].x[0]).toBeCloseTo(0.5, 12);
  expect(points.at(-1).stopped).toBe('diverged');
  expect(points.at(-1).parameter).toBeCloseTo(1, 3);
});

test('a refused root ends the path', () => {
  const system = scalar(
    (x, t) => x - t,
    () => 1,
  );
  const last = [...followPath(system, Float64Array.of(0), [0, 1], { accept: ([x]) => x < 0.3 })].at(-1);
  expect(last.stopped).toBe('refused');
  expect(last.parameter).toBeCloseTo(0.3, 3);
});
