// Kernels that are sums of derivatives of radial potentials, in the plane. They are written down as lists of terms, and
// differentiated as such, once for each material and frequency.
import { Complex, range } from '@greenbound/numerics';
import type { EvaluateKernel } from '../kernel.ts';
import type { RadialWave } from '../waves/radial.ts';

/** Σ weights · K₀(κr)/2π over the waves or, if `integrated`, the function of which that is the Laplacian. */
export interface Potential {
  weights: readonly Complex[];
  integrated?: boolean;
}

/** factor · ∂ₓᵃ ∂ᵧᵇ potential, with respect to the source, and times one component of the normal if `normal` is set. */
export interface Term {
  potential: Potential;
  orders: readonly [number, number];
  factor: Complex;
  normal?: number;
}

export type Expression = readonly Term[];

export const termOf = (potential: Potential): Expression => [{ potential, orders: [0, 0], factor: [1, 0] }];

export const multiple = (terms: Expression, factor: number | Complex): Expression =>
  terms.map((term) => ({ ...term, factor: Complex.multiply(term.factor, Complex.from(factor)) }));

export const derivative = (terms: Expression, axis: number): Expression =>
  terms.map((term) => ({ ...term, orders: [term.orders[0] + 1 - axis, term.orders[1] + axis] }));

export const alongNormal = (terms: Expression, normal: number): Expression =>
  terms.map((term) => ({ ...term, normal }));

/** With D = (1/r) d/dr, ∂ₓᵃ f = Σ HERMITE[a][i] x^(a − 2i) D^(a − i) f. */
const HERMITE = [[1], [1], [1, 1], [1, 3], [1, 6, 3]];
const POWERS = HERMITE.length;

/** One product of a factor, a monomial, a component of (n_x, n_y, 1) and a Dⁿ potential, in flat arrays. */
interface Program {
  count: number;
  targets: Int32Array;
  monomials: Int32Array;
  radials: Int32Array;
  factors: Float64Array;
}

function compile(table: readonly (readonly Expression[])[], potentials: readonly Potential[], parts: number): Program {
  const products = new Map<string, { target: number; monomial: number; radial: number; factor: Complex }>();
  for (const [row, entries] of table.entries()) {
    for (const [column, terms] of entries.entries()) {
      for (const {
        potential,
        orders: [a, b],
        factor,
        normal = 2,
      } of terms) {
        for (const [i, j] of range(HERMITE[a].length).flatMap((i) => range(HERMITE[b].length).map((j) => [i, j]))) {
          const target = parts * column * table.length + row;
          const monomial = (normal * POWERS + a - 2 * i) * POWERS + b - 2 * j;
          const radial = 2 * (potentials.indexOf(potential) * POWERS + a + b - i - j);
          const key = `${target} ${monomial} ${radial}`;
          const sum = Complex.add(
            products.get(key)?.factor ?? [0, 0],
            Complex.scale(factor, HERMITE[a][i] * HERMITE[b][j]),
          );
          products.set(key, { target, monomial, radial, factor: sum });
        }
      }
    }
  }
  const all = [...products.values()];
  return {
    count: all.length,
    targets: Int32Array.from(all, ({ target }) => target),
    monomials: Int32Array.from(all, ({ monomial }) => monomial),
    radials: Int32Array.from(all, ({ radial }) => radial),
    factors: Float64Array.from(all.flatMap(({ factor }) => factor)),
  };
}

/** Gives Dⁿ of each potential for n ≤ `highest`, by Dⁿ∇²f = (2n + 2) Dⁿ⁺¹f + r² Dⁿ⁺²f. */
function radialDerivatives(
  waves: readonly { kappa: Complex; radial: RadialWave }[],
  potentials: readonly Potential[],
  highest: number,
): (r: number) => Float64Array {
  const squares = Float64Array.from(waves.flatMap(({ kappa }) => Complex.multiply(kappa, kappa)));
  const weights = Float64Array.from(
    potentials.flatMap((potential) => potential.weights.flat()),
    (weight) => weight / (2 * Math.PI),
  );
  const [first, g, h] = [6, 2 * POWERS, 2 * POWERS].map((length) => new Float64Array(length));
  const sums = new Float64Array(2 * POWERS * potentials.length);
  return (r) => {
    sums.fill(0);
    const inverse = 1 / (r * r);
    for (let w = 0; w < waves.length; w++) {
      waves[w].radial(r, first, 0);
      for (let part = 0; part < 2; part++) {
        g[part] = first[part];
        g[2 + part] = -first[2 + part];
        h[2 + part] = -first[4 + part];
      }
      for (let at = 0; at + 4 <= 2 * highest; at += 2) {
        g[at + 4] = inverse * (squares[2 * w] * g[at] - squares[2 * w + 1] * g[at + 1] - (at + 2) * g[at + 2]);
        g[at + 5] = inverse * (squares[2 * w] * g[at + 1] + squares[2 * w + 1] * g[at] - (at + 2) * g[at + 3]);
        h[at + 4] = inverse * (g[at] - (at + 2) * h[at + 2]);
        h[at + 5] = inverse * (g[at + 1] - (at + 2) * h[at + 3]);
      }
      for (let p = 0; p < potentials.length; p++) {
        const re = weights[2 * (p * waves.length + w)];
        const im = weights[2 * (p * waves.length + w) + 1];
        const f = potentials[p].integrated ? h : g;
        for (let at = 0, to = 2 * POWERS * p; at <= 2 * highest; at += 2, to += 2) {
          sums[to] += re * f[at] - im * f[at + 1];
          sums[to + 1] += re * f[at + 1] + im * f[at];
        }
      }
    }
    return sums;
  };
}

/** Evaluates two layers, given as `[row][column]`. If not `complex`, only the real parts are kept. */
export function evaluatorOf(
  waves: readonly { kappa: Complex; radial: RadialWave }[],
  layers: readonly (readonly (readonly Expression[])[])[],
  complex: boolean,
): EvaluateKernel {
  const terms = layers.flat(3);
  const potentials = [...new Set(terms.map(({ potential }) => potential))];
  const highest = Math.max(...terms.map(({ orders }) => orders[0] + orders[1]));
  const derivativesAt = radialDerivatives(waves, potentials, highest);
  const [rows, parts] = [layers[0].length, complex ? 2 : 1];
  const stride = parts * rows * layers[0][0].length;
  const [singles, doubles] = layers.map((table) => compile(table, potentials, parts));
  const products = new Float64Array(3 * POWERS * POWERS);
  const run = (
    { count, targets, monomials, radials, factors }: Program,
    sums: Float64Array,
    out: Float64Array,
    v: number,
  ): void => {
    out.fill(0, v, v + stride);
    for (let k = 0; k < count; k++) {
      const re = products[monomials[k]] * sums[radials[k]];
      const im = products[monomials[k]] * sums[radials[k] + 1];
      out[v + targets[k]] += factors[2 * k] * re - factors[2 * k + 1] * im;
      if (complex) out[v + targets[k] + rows] += factors[2 * k] * im + factors[2 * k + 1] * re;
    }
  };
  return (source, points, count, single, double) => {
    for (let q = 0, p = 0; q < count; q++, p += 6) {
      const x = source[0] - points[p];
      const y = source[1] - points[p + 1];
      for (let a = 0, power = 1; a <= highest; a++, power *= x) {
        for (let b = 0, at = a * POWERS, monomial = power; a + b <= highest; b++, at++, monomial *= y) {
          products[at] = monomial * points[p + 3];
          products[at + POWERS * POWERS] = monomial * points[p + 4];
          products[at + 2 * POWERS * POWERS] = monomial;
        }
      }
      const sums = derivativesAt(Math.sqrt(x * x + y * y));
      if (single) run(singles, sums, single, q * stride);
      run(doubles, sums, double, q * stride);
    }
  };
}
