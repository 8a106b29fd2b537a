/** A linear map on vectors; complex ones hold real and imaginary parts in turn. */
export type LinearMap = (x: Float64Array) => Promise<Float64Array> | Float64Array;

/** Options of {@link gmres}. */
export interface GmresOptions {
  complex?: boolean;
  /** An approximate inverse, applied on the right so that the residual stays the true one. */
  precondition?: LinearMap;
  /** True if `precondition` is not exactly linear. Its results are then kept too (Saad 1993). */
  flexible?: boolean;
  /** The ‖b − Ax‖/‖b‖ to reach. Default 1e-10. */
  tolerance?: number;
  /** Default 500. Every iteration keeps a vector. */
  maxIterations?: number;
  /** Hears the estimated residual after each iteration. */
  onIteration?: (residual: number) => void | Promise<void>;
}

/** An approximate solution. */
export interface Iterate {
  x: Float64Array;
  /** ‖b − Ax‖/‖b‖, computed afresh from x. */
  residual: number;
  iterations: number;
}

type Complex = [re: number, im: number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const conjugate = ([a, b]: Complex): Complex => [a, -b];
const mix = (p: number, [a, b]: Complex, q: number, [c, d]: Complex): Complex => [p * a + q * c, p * b + q * d];

/** Σ conj(a)·b. */
function inner(a: Float64Array, b: Float64Array, complex: boolean): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < a.length; i++) re += a[i] * b[i];
  if (complex) for (let i = 0; i < a.length; i += 2) im += a[i] * b[i + 1] - a[i + 1] * b[i];
  return [re, im];
}

/** y += factor · x. */
function addMultiple(y: Float64Array, x: Float64Array, [re, im]: Complex): void {
  for (let i = 0; i < y.length; i++) y[i] += re * x[i];
  for (let i = 0; im !== 0 && i < y.length; i += 2) {
    y[i] -= im * x[i + 1];
    y[i + 1] += im * x[i];
  }
}

/** The Euclidean norm. */
export const lengthOf = (x: Float64Array): number => Math.sqrt(inner(x, x, false)[0]);

/** One Arnoldi cycle: the z in the Krylov space of `residual` that brings ‖residual − apply(z)‖ below `goal`; or its image, if `apply` lists `images`. */
async function cycle(
  apply: LinearMap,
  residual: Float64Array,
  goal: number,
  steps: number,
  complex: boolean,
  hear: (left: number) => void | Promise<void>,
  images?: readonly Float64Array[],
): Promise<Float64Array> {
  const start = lengthOf(residual);
  const basis: Float64Array[] = [residual.map((value) => value / start)];
  const triangle: Complex[][] = [];
  const rotations: { cosine: number; sine: Complex }[] = [];
  const right: Complex[] = [[start, 0]];
  for (let k = 0; k < steps && Math.hypot(...right[k]) > goal; k++) {
    const next = await apply(basis[k]);
    const column = basis.map((vector) => {
      const part = inner(vector, next, complex);
      addMultiple(next, vector, [-part[0], -part[1]]);
      return part;
    });
    const below = lengthOf(next);
    basis.push(next.map((value) => value / below));
    rotations.forEach(({ cosine, sine }, i) => {
      [column[i], column[i + 1]] = [
        mix(cosine, column[i], 1, times(sine, column[i + 1])),
        mix(cosine, column[i + 1], -1, times(conjugate(sine), column[i])),
      ];
    });
    const diagonal = Math.hypot(...column[k]);
    const radius = Math.hypot(diagonal, below);
    const phase: Complex = diagonal === 0 ? [1, 0] : [column[k][0] / diagonal, column[k][1] / diagonal];
    const rotation = { cosine: diagonal / radius, sine: times(phase, [below / radius, 0]) };
    column[k] = times(phase, [radius, 0]);
    right.push(times(conjugate(rotation.sine), times(right[k], [-1, 0])));
    right[k] = times(right[k], [rotation.cosine, 0]);
    rotations.push(rotation);
    triangle.push(column);
    await hear(Math.hypot(...right[k + 1]));
  }
  const z = new Float64Array(residual.length);
  for (let k = triangle.length - 1; k >= 0; k--) {
    const pivot = triangle[k][k];
    const weight = times(times(right[k], conjugate(pivot)), [1 / (pivot[0] ** 2 + pivot[1] ** 2), 0]);
    for (let i = 0; i < k; i++) right[i] = mix(1, right[i], -1, times(triangle[k][i], weight));
    addMultiple(z, (images ?? basis)[k], weight);
  }
  return z;
}

/**
 * Solves A x = b by GMRES (Saad and Schultz 1986). It restarts only if rounding has parted the true residual from the
 * estimated one, and returns its last iterate whether or not that meets the tolerance: check `residual`.
 */
export async function gmres(
  multiply: LinearMap,
  b: Float64Array,
  {
    complex = false,
    flexible = false,
    precondition = (x) => x,
    tolerance = 1e-10,
    maxIterations = 500,
    onIteration,
  }: GmresOptions = {},
): Promise<Iterate> {
  const size = lengthOf(b);
  const result: Iterate = { x: new Float64Array(b.length), residual: size === 0 ? 0 : 1, iterations: 0 };
  const hear = (left: number): void | Promise<void> => {
    result.iterations++;
    return onIteration?.(left / size);
  };
  let rest = b;
  for (
    let before = Infinity;
    result.residual > tolerance && result.residual < before / 2 && result.iterations < maxIterations;
  ) {
    const images: Float64Array[] | undefined = flexible ? [] : undefined;
    const apply: LinearMap = async (x) => {
      const image = await precondition(x);
      images?.push(image);
      return multiply(image);
    };
    const z = await cycle(
      apply,
      rest,
      0.9 * tolerance * size,
      maxIterations - result.iterations,
      complex,
      hear,
      images,
    );
    addMultiple(result.x, flexible ? z : await precondition(z), [1, 0]);
    rest = (await multiply(result.x)).map((value, i) => b[i] - value);
    before = result.residual;
    result.residual = lengthOf(rest) / size;
  }
  return result;
}
