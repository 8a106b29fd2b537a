import { expect, test } from 'vitest';
import { numberReader } from '../src/decimal-mark.ts';

const fail = (cause) => {
  throw new Error(cause);
};
const first = (cells) => numberReader(cells)(cells[0], fail);

test.each([
  [['3,000', '2.9e-08'], 3000],
  [['3,000', '0,5'], 3],
  [['3.000', '2,9e-08'], 3000],
  [['3.000', '1'], 3],
  [['0,125', '1'], 0.125],
  [['1.234,5'], 1234.5],
  [['1,234.5'], 1234.5],
  [['1\u00a0234'], 1234],
  [['-1.5d-3'], -0.0015],
  [[''], undefined],
  [['e5'], undefined],
  [['1,2,3'], undefined],
])('the first of %j is %j', (cells, value) => {
  expect(first(cells)).toBe(value);
});

test.each([[['3,000', '1']], [['3,000', '0.5', '0,5']], [['3.000', '1,000']]])('%j is ambiguous', (cells) => {
  expect(() => first(cells)).toThrow(/may be 3\d* or 3\d*,/);
});
