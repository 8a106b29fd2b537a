import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { besselI, besselJ, besselK, besselY, Complex, hankel1, hankel2 } from '../src/index.ts';

const rows = readFileSync(new URL('bessel-table.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map(Number));

test.each([besselI, besselK, besselJ, besselY, hankel1, hankel2].map((f, column) => [f.name, f, column]))(
  '%s agrees with mpmath all round the plane',
  (_, f, column) => {
    for (const [order, re, im, ...values] of rows) {
      const exact = values.slice(2 * column, 2 * column + 2);
      const found = f(order + 1, [re, im]);
      // At a zero, the next order gives the scale.
      const size = Math.max(Complex.abs(exact), Math.hypot(re, im) > order + 1 ? Complex.abs(found[order + 1]) : 0);
      expect(Complex.abs(Complex.subtract(found[order], exact)) / size, `order ${order} at ${re}, ${im}`).toBeLessThan(
        2e-14,
      );
    }
  },
);

test('the regular functions are 1, 0, 0 at the origin', () => {
  expect(besselJ(2, 0).map(Complex.abs)).toEqual([1, 0, 0]);
});
