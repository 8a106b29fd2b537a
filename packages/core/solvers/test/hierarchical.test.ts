// Compression and its SIMD loops against plain arithmetic on the same entries.
import { maxAbs, norm, range, SolveError, subtract } from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import {
  BlockWriter,
  clusterTree,
  createCompressedMatrix,
  crossApproximation,
  itemsOf,
  partition,
  placesOf,
  recompress,
  solveCompressed,
  storedBytes,
  Workspace,
} from '@greenbound/solvers';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, onTestFinished, test } from 'vitest';
import { entryReader } from '../dist/entries.js';
import { toRightFactor } from '../dist/hierarchical/cross.js';
import { openCompressedProduct } from '../dist/hierarchical/product.js';
import { compressDense } from '../dist/hierarchical/sketch.js';

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const noise = (k) => Math.sin(1e3 * (k + 1) ** 1.1);

function vectorsOf(work, rows) {
  const vectors = work.zeros(rows.length, rows[0].length);
  for (const [i, row] of rows.entries())
    work.doubles.set(
      row.flatMap((entry) => entry.slice(0, work.parts)),
      work.at(vectors, i),
    );
  return vectors;
}

const entryOf = (work, vectors, i, j) => [
  work.doubles[work.at(vectors, i, j)],
  work.parts > 1 ? work.doubles[work.at(vectors, i, j) + 1] : 0,
];

/** The Frobenius norm of the entries less the factors' product. */
function errorOf(work, entries, { left, right }) {
  return norm(
    entries.flatMap((row, i) =>
      row.flatMap((entry, j) =>
        range(left.count).reduce(
          (rest, k) => subtract(rest, times(entryOf(work, left, k, i), entryOf(work, right, k, j))),
          entry,
        ),
      ),
    ),
  );
}

/** A smooth kernel between 0 ≤ x ≤ 1 and 1.3 ≤ y ≤ 2.3. */
const smooth = (complex, m, n) =>
  range(m).map((i) =>
    range(n).map((j) => {
      const r = 1.3 + j / n - i / m;
      return complex ? [Math.cos(3 * r) / r, Math.sin(3 * r) / r] : [1 / r, 0];
    }),
  );

function approximate(work, entries, group, tolerance, mostRank = 40) {
  const groups = (count) => ({
    starts: Int32Array.from(range(count / group + 1), (g) => group * g),
    places: Float64Array.from(range(count / group)),
    dimension: 1,
  });
  const write = (out, lineAt) => {
    for (let v = 0; v < out.count; v++)
      work.doubles.set(
        lineAt(v).flatMap((entry) => entry.slice(0, work.parts)),
        work.at(out, v),
      );
  };
  const skeleton = crossApproximation(
    work,
    {
      rows: groups(entries.length),
      columns: groups(entries[0].length),
      evaluateRows: (g, out) => write(out, (v) => entries[group * g + v]),
      evaluateColumns: (g, out) => write(out, (v) => entries.map((row) => row[group * g + v])),
    },
    tolerance,
    mostRank,
  );
  if (!skeleton?.pivots.length) return skeleton;
  const right = vectorsOf(
    work,
    skeleton.pivots.map((row) => entries[row]),
  );
  toRightFactor(work, skeleton, right);
  return { left: skeleton.left, right };
}

test.for([Number.NaN, Infinity])('a block with a column of %f is not taken for one of zeros', (bad) => {
  const entries = smooth(false, 30, 30).map((row) => row.with(7, [bad, 0]));
  expect(approximate(new Workspace(2 ** 20, false), entries, 1, 1e-6)).toBeUndefined();
});

test('the blocks cover every pair of a row and a column once', () => {
  const boxes = (count, size) =>
    Float64Array.from(
      range(count).flatMap((k) => [0, size].flatMap((side) => [noise(k) ** 3 + side, noise(k + 999) + side, 0])),
    );
  const [rows, columns] = [clusterTree(boxes(301, 0), 10), clusterTree(boxes(200, 0.02), 7)];
  const { far, near } = partition(rows, columns);
  const covered = new Uint8Array(301 * 200);
  for (const t of far.keys())
    for (const s of [...far[t], ...near[t]])
      for (const i of itemsOf(rows, t)) for (const j of itemsOf(columns, s)) covered[200 * i + j]++;
  expect([...new Set(covered)]).toEqual([1]);
  expect(far.flat().length).toBeGreaterThan(near.flat().length);
});

test('recompression comes within one group of four of the singular values', () => {
  const [work, entries] = [new Workspace(2 ** 22, false), smooth(false, 60, 45)];
  const singular = new SingularValueDecomposition(new Matrix(entries.map((row) => row.map(([re]) => re)))).diagonal;
  const best = singular.findIndex((_, k) => norm(singular.slice(k)) <= 1e-3);
  const factors = recompress(work, approximate(work, entries, 3, 1e-12), 1e-3);
  expect(errorOf(work, entries, factors)).toBeLessThan(1e-3);
  expect(factors.left.count).toBeLessThanOrEqual(best + 4);
});

describe.each([false, true])('complex: %s', (complex) => {
  const parts = complex ? 2 : 1;

  test.each([1e-3, 1e-7, 1e-12])('cross approximation, recompression and sketching hold %s', (tolerance) => {
    const [work, entries] = [new Workspace(2 ** 22, complex), smooth(complex, 63, 51)];
    const factors = approximate(work, entries, 3, tolerance / Math.sqrt(63));
    expect(errorOf(work, entries, factors)).toBeLessThan(2 * tolerance);
    expect(errorOf(work, entries, recompress(work, factors, tolerance))).toBeLessThan(3 * tolerance);
    const sketched = compressDense(work, vectorsOf(work, entries), tolerance);
    expect(errorOf(work, entries, sketched)).toBeLessThan(tolerance);
    expect(Math.max(factors.left.count, sketched.left.count)).toBeLessThanOrEqual(21);
  });

  test.each([
    ['components that do not couple', 3, (i, j) => i % 3 === j % 3],
    ['two faces that each vanish on themselves', 1, (i, j) => i < 30 !== j < 30],
    ['one corner', 1, (i, j) => i >= 50 && j >= 50],
  ])('cross approximation finds %s', (_, group, kept) => {
    const work = new Workspace(2 ** 22, complex);
    const entries = smooth(complex, 60, 60).map((row, i) => row.map((entry, j) => (kept(i, j) ? entry : [0, 0])));
    expect(errorOf(work, entries, approximate(work, entries, group, 1e-7))).toBeLessThan(3e-6);
  });

  test('a block of zeros has no terms, and noise has no approximation', () => {
    const work = new Workspace(2 ** 22, complex);
    expect(
      approximate(
        work,
        range(9).map(() => range(9).map(() => [0, 0])),
        3,
        1e-9,
      ).left.count,
    ).toBe(0);
    expect(
      approximate(
        work,
        range(30).map((i) => range(30).map((j) => [noise(30 * i + j), 0])),
        3,
        1e-3,
        12,
      ),
    ).toBeUndefined();
  });

  /** A row of unknowns with a decaying kernel, in four by four blocks over many small slabs. */
  function setUp(size, tolerance, threads = 1) {
    const team = startTeam({ threads });
    onTestFinished(() => team.close());
    const sites = range(size).map((k) => ({ point: [k, 0, 0], unknowns: [k] }));
    const entry = (i, j) => (i === j ? [3, 0] : [1 / (0.3 + i - j), complex ? 1 / (2 + Math.abs(i - j)) : 0]);
    const rows = range(4).map((band) =>
      Int32Array.from(range(size).filter((k) => Math.floor((4 * k) / size) === band)),
    );
    const matrix = createCompressedMatrix(
      { size, complex, shared: false, rows, places: placesOf(sites, size) },
      threads,
      2 ** 24,
      2 ** 19,
    );
    const work = new Workspace(2 ** 24, complex);
    const writer = new BlockWriter(matrix, work);
    rows.forEach((own, band) => {
      for (const [other, columns] of rows.entries()) {
        work.top = 64;
        const block = vectorsOf(
          work,
          [...own].map((i) => [...columns].map((j) => entry(i, j))),
        );
        if (other === band || other === band + 1) writer.addRounded(band, columns, block, tolerance);
        else writer.addLowRank(band, columns, compressDense(work, block, tolerance), tolerance);
      }
    });
    const multiply = (x) =>
      range(size).flatMap((i) =>
        range(size)
          .reduce(
            (sum, j) => {
              const [re, im] = times(entry(i, j), [x[parts * j], complex ? x[2 * j + 1] : 0]);
              return [sum[0] + re, sum[1] + im];
            },
            [0, 0],
          )
          .slice(0, parts),
      );
    return { team, matrix, work, sites, entry, multiply, x: Float64Array.from(range(parts * size), noise) };
  }

  test('each width of stored number keeps its tolerance, in products and in entries', async () => {
    const bytes = [];
    for (const tolerance of [1e-2, 1e-4, 1e-7, 1e-12]) {
      const { team, matrix, work, entry, multiply, x } = setUp(203, tolerance);
      const product = await openCompressedProduct(matrix, team);
      expect(maxAbs(subtract(await product.apply(x), multiply(x)))).toBeLessThan(5 * tolerance);
      const tiny = await product.apply(x.map((value) => 1e-60 * value));
      expect(
        maxAbs(
          subtract(
            tiny.map((value) => 1e60 * value),
            multiply(x),
          ),
        ),
      ).toBeLessThan(5 * tolerance);
      const [rows, columns] = [Int32Array.of(202, 0, 77), Int32Array.of(150, 3, 77, 60, 202)];
      const out = work.zeros(3, 5);
      entryReader(matrix, work)(rows, columns, out);
      expect(
        maxAbs(
          range(15).flatMap((k) => subtract(entryOf(work, out, k % 3, k % 5), entry(rows[k % 3], columns[k % 5]))),
        ),
      ).toBeLessThan(5 * tolerance);
      bytes.push(storedBytes(matrix));
    }
    expect(bytes).toEqual([...new Set(bytes)].sort((a, b) => a - b));
  });

  test.each(['schwarz', 'lu'])(
    'GMRES with %s gives the same digits on one thread and on two',
    async (preconditioner) => {
      const found = [];
      for (const threads of [1, 2]) {
        const { team, matrix, sites, multiply, x } = setUp(610, 1e-11, threads);
        const options = { tolerance: 1e-8, goal: 1e-10, magnification: 1, preconditioner };
        // Two unknowns have no site, as side conditions do not.
        matrix.places.fill(Number.NaN, 3 * 608);
        const { solutions, report } = await solveCompressed(
          matrix,
          [Float64Array.from(multiply(x))],
          sites.slice(0, 608),
          team,
          options,
        );
        expect(matrix.tops[matrix.slabs.length]).toBeGreaterThan(0);
        expect(maxAbs(subtract(solutions[0], x))).toBeLessThan(1e-8);
        expect(report.iterations).toBeLessThan(preconditioner === 'lu' ? 8 : 25);
        found.push([...solutions[0]]);
      }
      expect(found[1]).toEqual(found[0]);
    },
  );

  test('a solve that does not converge says so, and what to try', async () => {
    const { team, matrix, sites, x } = setUp(400, 1e-9);
    const solving = solveCompressed(matrix, [x], sites, team, {
      tolerance: 1e-9,
      goal: 1e-11,
      magnification: 1,
      preconditioner: 'schwarz',
      maxIterations: 2,
    });
    await expect(solving).rejects.toThrow(SolveError);
    await expect(solving).rejects.toThrow(/did not converge.*after 2 iterations.*larger solver.maxIterations/);
  });
});

test('a matrix that outgrows its memory says so', () => {
  const [work, all] = [new Workspace(2 ** 22, false), Int32Array.from(range(200))];
  const matrix = createCompressedMatrix(
    { size: 200, complex: false, shared: false, rows: [all], places: new Float32Array(600) },
    1,
    2 ** 17,
  );
  expect(() => new BlockWriter(matrix, work).addDense(0, all, work.zeros(200, 200), 0)).toThrow(/outgrew the memory/);
});
