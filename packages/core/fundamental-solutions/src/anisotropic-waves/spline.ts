import { range } from '@greenbound/numerics';

/** The quintic B-splines that do not vanish in a cell. Cell c has the nodes c − 2 to c + 3. */
export const SUPPORT = 6;

/** 120 times their coefficients, in ascending powers of the place in the cell. */
export const PIECES = [
  [1, -5, 10, -10, 5, -1],
  [26, -50, 20, 20, -20, 5],
  [66, 0, -60, 0, 30, -10],
  [26, 50, 20, -20, -20, 10],
  [1, 5, 10, 10, 5, -5],
  [0, 0, 0, 0, 0, 1],
];

/** Writes the six weights at `x` from 0 to 1, then their first and their second derivatives. */
export function splineWeights(x: number, out: Float64Array): void {
  for (let j = 0; j < SUPPORT; j++) {
    let value = 0;
    let slope = 0;
    let bend = 0;
    for (let power = 5; power >= 0; power--) {
      bend = bend * x + 2 * slope;
      slope = slope * x + value;
      value = value * x + PIECES[j][power] / 120;
    }
    out[j] = value;
    out[SUPPORT + j] = slope;
    out[2 * SUPPORT + j] = bend;
  }
}

/** How many samples beyond a node its coefficient depends on. */
export const MARGIN = 5;

/** The series of 1/(1 + δ²/4 + δ⁴/120) in the central difference δ, which turns samples into coefficients. */
const FILTER = ((): number[] => {
  const series = [1, -1 / 4];
  for (let k = 2; k <= MARGIN; k++) series.push(-series[k - 1] / 4 - series[k - 2] / 120);
  return series.reduceRight(
    (sum, term) => sum.map((v, j) => (sum[j - 1] ?? 0) - 2 * v + (sum[j + 1] ?? 0) + (j === MARGIN ? term : 0)),
    range(2 * MARGIN + 1).fill(0),
  );
})();

/** The coefficients, node by node, of the splines on the cells 0 to `cells` − 1 that fit the functions `sample`. */
export function splineCoefficients(cells: number, sample: (at: number) => Float64Array): Float64Array[] {
  const samples = range(cells + SUPPORT - 1 + 2 * MARGIN).map((j) => sample(j - 2 - MARGIN));
  return range(cells + SUPPORT - 1).map((node) => {
    const sum = new Float64Array(samples[0].length);
    for (let j = 0; j < FILTER.length; j++) {
      const [weight, values] = [FILTER[j], samples[node + j]];
      for (let k = 0; k < sum.length; k++) sum[k] += weight * values[k];
    }
    return sum;
  });
}

/** The relative error in the slope of a wave that turns by `phase` in a cell. */
export const slopeError = (phase: number): number => (phase < Math.PI ? (phase / (2 * Math.PI - phase)) ** 5 : 1);
