import { range, seededRandom } from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { createBlockMatrix, polynomialEigenpairs, rowsOf, samplePoints } from '../src/index.ts';

const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

/** Samples of L diag(Π (x − root)) R, for random L and R; `roots` has one list for each diagonal entry. */
function withRoots(roots, team) {
  const random = seededRandom(7);
  const n = roots.length;
  const [left, right] = [0, 1].map(() => Matrix.rand(n, n, { random }).sub(0.5).add(Matrix.eye(n).mul(2)));
  const all = Int32Array.from(range(n));
  const samples = samplePoints(roots[0].length).map((x) => {
    const diagonal = roots.map((list) => list.reduce((product, [re, im]) => times(product, [x - re, -im]), [1, 0]));
    const parts = [0, 1].map((part) => left.mmul(Matrix.diag(diagonal.map((entry) => entry[part]))).mmul(right));
    const matrix = createBlockMatrix([{ rows: all, columns: all }], true, team);
    for (const i of all) rowsOf(matrix)(0, i).set(range(2 * n).map((k) => parts[k % 2].get(i, k >> 1)));
    return matrix;
  });
  return { samples, right };
}

describe.each(['arnoldi', 'qz'])('polynomialEigenpairs by %s', (method) => {
  const team = startTeam({ threads: 1 });
  const far = (k) => [1.5 * Math.cos(k), 1.5 * Math.sin(k)];

  it.each([1, 2, 4])('finds simple, close and fourfold roots of degree %i, and no others', async (degree) => {
    const inside = [[-0.2, 0.01], [0.05, 0], [0.0501, 0], ...range(4).map(() => [0.2, -0.1]), [0.499, 0]];
    const firsts = [...inside, [0.501, 0], [-0.31, 0], ...range(14).map(far)];
    const roots = firsts.map((root, i) => [root, ...range(degree - 1).map((k) => far(30 + 5 * i + k))]);
    const { samples, right } = withRoots(roots, team);
    const pairs = await polynomialEigenpairs(samples, { centre: 0.1, radius: 0.4, method }, team);
    expect(pairs.map(({ value }) => value)).toEqual(inside.map((root) => root.map((part) => expect.closeTo(part, 8))));

    // R v lies in the entries that own the root, and the fourfold root has four independent vectors.
    const images = pairs.map(({ vector }) =>
      right
        .mmul(Matrix.from1DArray(roots.length, 2, [...vector]))
        .div(Math.hypot(...vector))
        .to2DArray(),
    );
    images.forEach((image, k) => {
      const foreign = image.filter((_, i) => firsts[i].join() !== inside[k].join());
      expect(Math.hypot(...foreign.flat())).toBeLessThan(1e-5);
    });
    const real = images.slice(3, 7).flatMap((image) => {
      const own = image.slice(3, 7);
      return [own.flat(), own.flatMap(([re, im]) => [-im, re])];
    });
    expect(inverse(new Matrix(real)).norm()).toBeLessThan(100);
  });

  it('finds nothing in an empty disc, and everything in a full one', async () => {
    const { samples } = withRoots([[far(1)], [far(2)], [far(3)]], team);
    expect(await polynomialEigenpairs(samples, { centre: 0, radius: 1.4, method }, team)).toEqual([]);
    expect(await polynomialEigenpairs(samples, { centre: 0, radius: 1.6, method }, team)).toHaveLength(3);
  });
});
