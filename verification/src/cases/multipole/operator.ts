// The integrals and the product of the fast multipole method, in the paper's convention: G = (i/4) H₀⁽¹⁾(kr), so κ = −ik.
import { segmentIntegrals } from '@greenbound/dynamics';
import { Complex, hankel1, range } from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import { gaussLegendre } from '@greenbound/quadrature';
import { planMultipoles } from '@greenbound/solvers';
import { compare, inTurn, observedOrder, type VerificationCase } from '../../case.ts';

const { add, subtract, multiply, scale } = Complex;
export const method = 'multipole-acoustics';

/** Struve's function of order 0 or 1, by its ascending series. */
function struve(order: number, x: number): number {
  let [term, sum] = [((2 / Math.PI) * x ** (order + 1)) / (2 * order + 1), 0];
  for (let m = 1; m < 60; m++) {
    sum += term;
    term *= (-x * x) / ((2 * m + 1) * (2 * m + 2 * order + 1));
  }
  return sum;
}

/** ∫ G ds over a segment, from its midpoint (Singh and Tanaka 2000). */
function selfIntegral(k: number, length: number): Complex {
  const x = (k * length) / 2;
  const [H0, H1] = hankel1(1, x);
  const rest = subtract(scale(H1, struve(0, x)), scale(H0, struve(1, x)));
  return multiply([0, length / 4], add(H0, scale(rest, Math.PI / 2)));
}

/** The chords of the unit circle, and their midpoints. */
function chords(count: number): { segments: Float64Array; targets: Float64Array } {
  const [height, half] = [Math.cos(Math.PI / count), Math.sin(Math.PI / count)];
  const rows = range(count).map((j) => {
    const normal = Complex.polar(1, (2 * Math.PI * j) / count);
    return [...scale(normal, height), ...normal, half];
  });
  return {
    segments: Float64Array.from(rows.flat()),
    targets: Float64Array.from(rows.flatMap((row) => row.slice(0, 2))),
  };
}

/** The first rows of the two dense matrices, by Gauss's rule. On a circle, all other rows are turns of them. */
function denseRows(k: number, segments: Float64Array): Complex[][] {
  return range(segments.length / 5).map((j) => {
    const [x, y, nx, ny, half] = segments.subarray(5 * j);
    if (j === 0) return [selfIntegral(k, 2 * half), [0.5, 0]];
    const { points, weights } = gaussLegendre(Math.hypot(x - segments[0], y) < 30 * half ? 12 : 4);
    let [single, double]: Complex[] = [
      [0, 0],
      [0, 0],
    ];
    points.forEach((t, q) => {
      const [dx, dy] = [x - ny * half * t - segments[0], y + nx * half * t];
      const r = Math.hypot(dx, dy);
      const [H0, H1] = hankel1(1, k * r).map((value) => multiply(value, [0, (half * weights[q]) / 4]));
      [single, double] = [add(single, H0), add(double, scale(H1, (-k * (dx * nx + dy * ny)) / r))];
    });
    return [single, double];
  });
}

async function products(count: number, k: number): Promise<{ fast: Complex[]; dense: Complex[] }> {
  const { segments, targets } = chords(count);
  const [single, double] = [1, 2].map((seed) =>
    Float64Array.from({ length: 2 * count }, (_, j) => Math.sin(seed * j * j + 1)),
  );
  const at = (values: Float64Array, j: number): Complex => [values[2 * j], values[2 * j + 1]];
  const term = (integrals: Complex[], j: number): Complex =>
    subtract(multiply(integrals[1], at(double, j)), multiply(integrals[0], at(single, j)));
  const multipoles = planMultipoles({ segments, targets, kappa: [0, -k], tolerance: 1e-7 });
  const field = await (await multipoles.open(startTeam({ threads: 1 }))).apply(single, double);
  const [rows, over, values] = [denseRows(k, segments), segmentIntegrals(segments, [0, -k]), new Float64Array(4)];
  const [fast, dense]: Complex[][] = [[], []];
  for (const block of multipoles.near) {
    const i = block.targets[block.targets.length >> 1];
    const near = [...block.segments].map((j) => {
      over(j, ...at(targets, i), values, 0);
      return term([at(values, 0), at(values, 1)], j);
    });
    fast.push(near.reduce(add, at(field, i)));
    dense.push(
      range(count)
        .map((j) => term(rows[(j - i + count) % count], j))
        .reduce(add),
    );
  }
  return { fast, dense };
}

export const operatorCases: VerificationCase[] = [
  {
    id: 'multipole-self-integral',
    method,
    kind: 'analytical',
    source:
      'The closed form in Struve functions (Singh and Tanaka 2000), and its value for k = 1.3 and a length of 0.8',
    async run() {
      const integral = (k: number, length: number): number[] => {
        const values = new Float64Array(4);
        segmentIntegrals(Float64Array.of(0, 0, 0, 1, length / 2), [0, -k])(0, 0, 0, values, 0);
        return [values[0], values[1]];
      };
      return [
        compare('∫ G ds', integral(1.3, 0.8), [0.2193826178, 0.1955387866], 1e-9, 1),
        ...[1e-6, 1, 7, 20].map((k) => compare(`∫ G ds at kL = ${k}`, integral(k, 1), selfIntegral(k, 1), 1e-9)),
      ];
    },
  },
  {
    id: 'multipole-product',
    method,
    kind: 'manufactured',
    source: 'The dense product for rough densities on 2,048 chords of a circle, with integrals by Gauss and Struve',
    async run() {
      const agreements = await inTurn([1e-6, 5, 200], async (k) => {
        const { fast, dense } = await products(2048, k);
        return compare(`one row of each leaf, at k = ${k}`, fast, dense, 1e-7);
      });
      const counts = [2048, 8192, 32768];
      // A product reads each stored number once or a few times, so this is its cost too.
      const stored = counts.map((count) => {
        const { bytes, near } = planMultipoles({ ...chords(count), kappa: [0, -5], tolerance: 1e-7 });
        return near.reduce((sum, { targets, segments }) => sum + 32 * targets.length * segments.length, bytes);
      });
      const { computed } = observedOrder('storage', counts, stored, 1);
      return [...agreements, compare('exponent of the storage', computed, 1, 0.1)];
    },
  },
];
