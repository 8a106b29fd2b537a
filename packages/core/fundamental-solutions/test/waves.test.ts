import { besselK, Complex, Heap, maxAbs, normalize, range, subtract } from '@greenbound/numerics';
import { expect, test } from 'vitest';
import { elastodynamic, evaluateAt, helmholtz, kelvin, valueStride } from '../src/index.ts';
import { radialWave } from '../src/waves/radial.ts';

const { add, multiply, divide, scale } = Complex;
const solid = { shearModulus: 3, poissonRatio: 0.3, density: 2 };
const lossy = { shearModulus: [3, 0.4], poissonRatio: [0.3, -0.05], density: 2 };
const mismatch = (found, wanted) => maxAbs(subtract(found.flat(3), wanted.flat(3))) / maxAbs(wanted.flat(3));

test.each([0, 0.7, Math.PI / 2, -Math.PI / 2, 1.9])(
  'the cylindrical wave at the angle %f is K₀, with its slope',
  (angle) => {
    const [kappa, out] = [Complex.polar(2, angle), new Float64Array(6)];
    const wave = radialWave(kappa, 2);
    for (const r of [1e-6, 0.3, 0.999, 1, 1.7, 2, 3.9, 5, 8.1, 15.99, 16, 90]) {
      wave(r, out, 0);
      const [k0, k1] = besselK(1, scale(kappa, r));
      expect(mismatch([out[0], out[1]], k0)).toBeLessThan(1e-13);
      expect(mismatch([out[2], out[3]], scale(multiply(kappa, k1), 1 / r))).toBeLessThan(1e-13);
    }
  },
);

// The forms of Cruse and Rizzo (1968), along and across the line from the source.
test.each([2, 3])('the displacement in %iD is that of Cruse and Rizzo, with complex moduli', (d) => {
  const [s, r, mu, nu] = [[0.3, 2.5], 1.3, lossy.shearModulus, lossy.poissonRatio];
  const modulus = multiply(mu, divide(add([2, 0], scale(nu, -2)), add([1, 0], scale(nu, -2))));
  const [[ownS, nearS], [ownP, nearP]] = [mu, modulus].map((M) => {
    const z = scale(multiply(s, Complex.sqrt(divide([2, 0], M))), r);
    const [own, next] =
      d === 2
        ? besselK(1, z)
        : [[1, 0], add([1, 0], divide([1, 0], z))].map((factor) =>
            scale(multiply(factor, Complex.exp(scale(z, -1))), 0.5 / r),
          );
    return [own, divide(next, z)].map((value) => divide(value, scale(M, 2 * Math.PI)));
  });
  const near = Complex.subtract(nearS, nearP);
  const solution = elastodynamic(lossy, s, d);
  const { single } = evaluateAt(solution, solution.field, [0, 0, 0], [r, 0, 0]);
  expect(mismatch(single[0].slice(0, 2), add(ownP, scale(near, 1 - d)))).toBeLessThan(1e-14);
  expect(mismatch(single[1].slice(2, 4), add(ownS, near))).toBeLessThan(1e-14);
});

test.each([2, 3])("in %iD, every kernel becomes Kelvin's as the frequency vanishes", (d) => {
  const [point, normal] = [
    [0.8, 0.6, -0.8],
    [0.3, -0.8, 0.6],
  ].map((v) => normalize(v.slice(0, d)));
  const [slow, still] = [elastodynamic(solid, [0, 1e-14], d), kelvin(solid, d)];
  for (const [kind, layer] of [
    ['field', 'double'],
    ['flux', 'single'],
    ['flux', 'double'],
    ...(d === 3 ? [['field', 'single']] : []),
  ]) {
    const [found, wanted] = [slow, still].map((each) => evaluateAt(each, each[kind], [0, 0, 0], point, normal)[layer]);
    expect(
      mismatch(
        found,
        wanted.map((row) => row.flatMap((value) => [value, 0])),
      ),
    ).toBeLessThan(1e-13);
  }
});

test.each([[[0, 0]], [[0, 1e-9]], [[0, 40]], [[3, -7]], [[-0.1, 2]], [[900, 1]]])(
  'SIMD equals its plain twin near and far, at s = %j',
  (s) => {
    for (const solution of [elastodynamic(lossy, s, 3), helmholtz(s, 3, 0.7)]) {
      const [count, { field }] = [131, solution];
      const [heap, stride] = [Heap.create(2e5), valueStride(solution, field)];
      const [source, points] = [heap.float64(3), heap.float64(6 * (count + 1))];
      for (const q of range(count))
        points.set(
          [
            ...normalize([Math.sin(q), 0.4, -0.5]).map((x) => x * 1e-5 * 1.11 ** q),
            ...normalize([0.3, Math.cos(q), 0.6]),
          ],
          6 * q,
        );
      const [simd, plain] = [field.accelerate(heap), field.evaluate].map((evaluate) => {
        const layers = [heap.float64(stride * (count + 1)), heap.float64(stride * (count + 1))];
        evaluate(source, points, count, ...layers);
        return layers;
      });
      for (const q of range(count)) {
        const r = 1e-5 * 1.11 ** q;
        for (const layer of [0, 1]) {
          const [found, wanted] = [simd, plain].map((layers) => [
            ...layers[layer].subarray(q * stride, (q + 1) * stride),
          ]);
          expect(maxAbs(subtract(found, wanted))).toBeLessThan(
            2e-13 * Math.max(maxAbs(wanted), 0.01 / r ** (1 + layer)),
          );
        }
      }
    }
  },
);
