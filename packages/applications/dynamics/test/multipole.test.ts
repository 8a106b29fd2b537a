import { checkHarmonic, prepareDynamics, responseAt, segmentIntegrals, solveHarmonic } from '@greenbound/dynamics';
import { meshBox, meshOutline, meshPatch } from '@greenbound/geometry';
import { besselK, Complex, range } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { expect, test } from 'vitest';

const ring = (count, type = 'line2', spacing = (u) => u) =>
  meshPatch({ name: 'wall', type, divisions: [count], map: (u) => [...Complex.polar(1, 2 * Math.PI * spacing(u))] });

const rod = {
  physics: 'acoustics',
  method: 'multipole-acoustics',
  analysis: { omega: 3, fields: 0 },
  mesh: ring(240),
  materials: { air: { rho: 1, c: 1 } },
  regions: [{ material: 'air', exterior: true }],
  incident: [{ direction: [1, 0] }],
  probes: [[1.5, 0.3]],
};
const dense = { method: undefined, elements: { order: 0 }, quadrature: { tolerance: 1e-9 } };
const pressure = async (problem, threads = 1) =>
  (await solveHarmonic({ ...rod, ...problem }, { threads })).results[0].probes[0].pressure;
const gap = (a, b) => Complex.abs(Complex.subtract(a, b)) / Complex.abs(b);

test.each([[[0, 1e-5]], [[0, 1.3]], [[2, -3]], [[0, 25]]])(
  'integrals over a segment match a fine rule at κ = %j',
  (kappa) => {
    const { points, weights } = gaussLegendre(12);
    const over = segmentIntegrals(Float64Array.of(0, 0, 0.6, 0.8, 0.5), kappa);
    for (const [along, height] of [
      [0.2, 0.02],
      [0.55, 0],
      [-1, -0.7],
      [2.5, 0.1],
      [-3, 2],
    ]) {
      const [exact, found] = [[0, 0, 0, 0], new Float64Array(4)];
      for (const piece of range(40)) {
        for (const [q, point] of points.entries()) {
          const r = Math.hypot((piece + (1 + point) / 2) / 40 - 0.5 - along, height);
          const [K0, K1] = besselK(1, Complex.scale(kappa, r));
          const values = [...K0, ...Complex.scale(Complex.multiply(kappa, K1), height / r)];
          for (const k of range(4)) exact[k] += (values[k] * weights[q]) / (160 * Math.PI);
        }
      }
      over(0, 0.6 * height - 0.8 * along, 0.8 * height + 0.6 * along, found, 0);
      expect([...found]).toEqual(exact.map((value) => expect.closeTo(value, 10)));
    }
  },
);

test('threads do not change a digit, and a curved element is its chords', async () => {
  const plain = await pressure({});
  expect(await pressure({}, 2)).toEqual(plain);
  expect(gap(await pressure({ mesh: ring(80, 'line4') }), plain)).toBeLessThan(1e-6);
});

test.each([
  ['elements that range over four decades', { mesh: ring(200, 'line2', (u) => u ** 2.7) }],
  ['too few elements for any expansion', { mesh: ring(12), analysis: { omega: 0.5 } }],
  [
    'damping that cuts off the far field',
    {
      materials: { air: { rho: 1, c: 1, damping: { mass: 400 } } },
      incident: [],
      conditions: [{ at: 'wall', pressure: 1 }],
      probes: [[1.05, 0]],
    },
  ],
])('%s give what the dense matrix gives', async (_, problem) => {
  expect(gap(await pressure(problem), await pressure({ ...problem, ...dense }))).toBeLessThan(1e-5);
});

test('with nothing to drive it, the fluid is silent', async () => {
  expect(await pressure({ incident: [] })).toEqual([0, 0]);
});

test.each([
  [{ method: 'multipole' }, 'Did you mean|Known', ['method']],
  [{ physics: 'elasticity' }, 'physics: acoustics', ['method']],
  [{ mesh: meshBox({ max: [1, 1, 1], size: 1 }) }, 'curves in a plane', ['method']],
  [{ mesh: undefined }, 'curves in a plane', ['method']],
  [{ elements: { order: 2 } }, 'constant elements', ['elements', 'order']],
  [{ solver: { method: 'lu' } }, 'forms no matrix', ['solver', 'method']],
  [{ solver: { tolerance: 2 } }, 'between 0 and 1', ['solver', 'tolerance']],
])('refusal %#', (change, message, path) => {
  expect(() => checkHarmonic({ ...rod, ...change })).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message), path }),
  );
});

test('a growing wave is refused, too few iterations fail, and a run can be aborted', async () => {
  const small = { ...rod, mesh: meshOutline({ path: { centre: [0, 0], radius: 1 } }) };
  await expect(responseAt(prepareDynamics(small), [-1, 3])).rejects.toThrow('real part is not negative');
  await expect(pressure({ ...small, solver: { maxIterations: 1 } })).rejects.toThrow('GMRES did not converge');
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === 'solution' && controller.abort(new Error('Enough.'));
  await expect(solveHarmonic(small, { onProgress, signal: controller.signal })).rejects.toThrow('Enough.');
});
