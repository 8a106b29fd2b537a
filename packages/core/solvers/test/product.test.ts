import { multiplyTransposed } from '@greenbound/solvers';
import { expect, test } from 'vitest';

const matrix = (rows, columns) =>
  Array.from({ length: rows }, (_, i) => Float64Array.from({ length: columns }, (_, j) => ((i * i + 7 * j) % 11) - 5));

test.for([
  [1, 1, 1],
  [64, 5, 3],
  [131, 19, 301],
])('the product over %d rows of %d and %d columns is that of plain loops', ([depth, rows, columns]) => {
  const [a, b] = [matrix(depth, rows), matrix(depth, columns).reverse()];
  const plain = [...a[0]].map((_, i) => [...b[0]].map((_, j) => a.reduce((sum, row, k) => sum + row[i] * b[k][j], 0)));
  expect(multiplyTransposed(a, b).map((row) => [...row].map((value) => value + 0))).toEqual(plain);
});
