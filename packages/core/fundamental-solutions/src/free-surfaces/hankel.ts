import { range } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { chebyshevNodes } from '../chebyshev-nodes.ts';
import { realBessel } from '../wavenumber/bessel.ts';
import { toPowers } from './chebyshev.ts';

// A free plate bends like ρ² ln ρ, so its amplitudes have a pole of order up to 4 at λ = 0, and their Hankel integrals
// diverge. Benitez, Lu and Rosakis subtract a/λ³ + b e^(−λ)/λ from the integrand, which gives Hadamard's finite part
// plus γb. What is dropped is a rigid motion and a uniform bending, which leave the faces free.

export const POLE_ORDER = 4;
const ORDERS = 5;
const EULER_GAMMA = 0.5772156649015329;
/** Below this wavenumber the Laurent series is integrated term by term. */
const SERIES_END = 0.5;

/** Wavenumbers on both sides of the pole, where an amplitude is still well conditioned. The next poles are at ±iπ. */
export const LAURENT_NODES: readonly number[] = chebyshevNodes(20);

let laurent: number[][] | undefined;

/** Row k takes an amplitude at {@link LAURENT_NODES} to its coefficient of λ^(k − 4). */
export function laurentWeights(): number[][] {
  laurent ??= toPowers(LAURENT_NODES.length).map((row) => row.map((w, j) => w * LAURENT_NODES[j] ** POLE_ORDER));
  return laurent;
}

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
const harmonicNumber = (n: number): number => (n > 0 ? 1 / n + harmonicNumber(n - 1) : 0);

/** ∫ λ^power Jₙ(λρ) λ dλ up to {@link SERIES_END}, from the series of Jₙ. */
function seriesMoment(power: number, n: number, rho: number): number {
  const half = (rho * SERIES_END) / 2;
  let sum = 0;
  for (let j = 0, term = half ** n / factorial(n); j < 2 || Math.abs(term) > 1e-17; j++) {
    const exponent = power + 2 + n + 2 * j;
    sum += term * (exponent === 0 ? Math.log(SERIES_END) + EULER_GAMMA : 1 / exponent);
    term *= (-half * half) / ((j + 1) * (n + j + 1));
  }
  return sum * SERIES_END ** (power + 2);
}

/** (1/2π) ∫ λ^power Jₙ(λρ) λ dλ = ρ^(−power − 2) (a + b ln ρ), for an even n − power ≥ 2. Gives a and b. */
export function transformOfPower(power: number, n: number): [number, number] {
  const j = -(n + power + 2) / 2;
  const factor = 2 ** power / Math.PI / factorial((n - power) / 2 - 1);
  if (j < 0) return [factor * factorial(-j - 1), 0];
  const residue = (2 * factor * (-1) ** j) / factorial(j);
  return [residue * (Math.LN2 + (harmonicNumber(j) + harmonicNumber(n + j)) / 2), -residue];
}

/** (1/2π) ∫ f Jₙ(λρ) λ dλ ≈ Σ weights(ρ)[n][k] · f(wavenumbers[k]). */
export interface HankelRule {
  wavenumbers: number[];
  weights(rho: number): Float64Array[];
}

/** A rule for ρ ≤ `reach` ≤ 12, and for amplitudes that are negligible beyond the wavenumber `end`. */
export function hankelRule(reach: number, end: number): HankelRule {
  const gauss = gaussLegendre(16);
  const wavenumbers = [...LAURENT_NODES];
  const measures = wavenumbers.map(() => 0);
  for (let start = SERIES_END; start < end; ) {
    const half = Math.min(start, 10 / reach);
    for (const [q, x] of gauss.points.entries()) {
      wavenumbers.push(start + half * (1 + x));
      measures.push((half * gauss.weights[q] * (start + half * (1 + x))) / (2 * Math.PI));
    }
    start += 2 * half;
  }
  const weights = (rho: number): Float64Array[] => {
    const rows = range(ORDERS).map(() => new Float64Array(wavenumbers.length));
    for (const [k, row] of laurentWeights().entries()) {
      for (let n = 0; n < ORDERS; n++) {
        const moment = seriesMoment(k - POLE_ORDER, n, rho) / (2 * Math.PI);
        for (let j = 0; j < row.length; j++) rows[n][j] += moment * row[j];
      }
    }
    const values = new Float64Array(ORDERS);
    for (let k = LAURENT_NODES.length; k < wavenumbers.length; k++) {
      realBessel(wavenumbers[k] * rho, values);
      for (let n = 0; n < ORDERS; n++) rows[n][k] = measures[k] * values[n];
    }
    return rows;
  };
  return { wavenumbers, weights };
}
