import { type GmresOptions, type Iterate, type LinearMap, lengthOf } from './gmres.ts';

/** A real linear map, and its transpose. */
export interface TwoSidedMap {
  apply: LinearMap;
  transposed: LinearMap;
}

/** y ← p · y + q · x. */
function mix(y: Float64Array, p: number, x: Float64Array, q: number): void {
  for (let i = 0; i < y.length; i++) y[i] = p * y[i] + q * x[i];
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * Solves A x = b by biconjugate gradients (Fletcher 1976), with an approximate `inverse`. It starts afresh after a breakdown, or
 * if rounding has parted the true residual from the updated one. It returns its last iterate: check `residual`.
 */
export async function bicg(
  matrix: TwoSidedMap,
  inverse: TwoSidedMap,
  b: Float64Array,
  {
    tolerance = 1e-10,
    maxIterations = 2 * b.length,
    onIteration,
  }: Pick<GmresOptions, 'tolerance' | 'maxIterations' | 'onIteration'> = {},
): Promise<Iterate> {
  const size = lengthOf(b);
  const result: Iterate = { x: new Float64Array(b.length), residual: size === 0 ? 0 : 1, iterations: 0 };
  let rest = Float64Array.from(b);
  while (result.residual > tolerance && result.iterations < maxIterations) {
    const shadow = Float64Array.from(await inverse.apply(rest));
    const [direction, shadowDirection] = [0, 1].map(() => new Float64Array(b.length));
    for (let before = 1, left = result.residual; left > 0.9 * tolerance && result.iterations < maxIterations; ) {
      result.iterations++;
      const guess = await inverse.apply(rest);
      const overlap = inner(guess, shadow);
      mix(direction, overlap / before, guess, 1);
      mix(shadowDirection, overlap / before, await inverse.transposed(shadow), 1);
      const image = await matrix.apply(direction);
      const step = overlap / inner(image, shadowDirection);
      if (!Number.isFinite(step) || step === 0) break;
      mix(result.x, 1, direction, step);
      mix(rest, 1, image, -step);
      mix(shadow, 1, await matrix.transposed(shadowDirection), -step);
      [before, left] = [overlap, lengthOf(rest) / size];
      await onIteration?.(left);
    }
    rest = (await matrix.apply(result.x)).map((value, i) => b[i] - value);
    result.residual = lengthOf(rest) / size;
  }
  return result;
}
