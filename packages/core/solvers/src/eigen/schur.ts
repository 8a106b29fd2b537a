import { Complex, maxAbs, SolveError } from '@greenbound/numerics';

/** The rotation [[c, s], [−s̄, c]]. */
type Rotation = readonly [c: number, re: number, im: number];

/** The rotation that takes (a, b) to (r, 0). */
function givens(a: Complex, b: Complex): Rotation {
  const first = Math.sqrt(a[0] * a[0] + a[1] * a[1]);
  const length = Math.sqrt(first * first + b[0] * b[0] + b[1] * b[1]);
  if (length === 0) return [1, 0, 0];
  const re = first > 0 ? a[0] / first : 1;
  const im = first > 0 ? a[1] / first : 0;
  return [first / length, (re * b[0] + im * b[1]) / length, (im * b[0] - re * b[1]) / length];
}

/** Turns `count` pairs of entries, from the doubles `x` and `y` on, `step` doubles apart. */
function rotate(m: Float64Array, x: number, y: number, step: number, count: number, rotation: Rotation): void {
  const [c, re, im] = rotation;
  for (let k = 0; k < count; k++, x += step, y += step) {
    const xRe = m[x];
    const xIm = m[x + 1];
    const yRe = m[y];
    const yIm = m[y + 1];
    m[x] = c * xRe + re * yRe - im * yIm;
    m[x + 1] = c * xIm + re * yIm + im * yRe;
    m[y] = c * yRe - re * xRe - im * xIm;
    m[y + 1] = c * yIm - re * xIm + im * xRe;
  }
}

/** target += factor · source, for complex vectors. */
export function addMultiple(target: Float64Array, source: Float64Array, factor: Complex): void {
  const [re, im] = factor;
  for (let k = 0; k < source.length; k += 2) {
    target[k] += re * source[k] - im * source[k + 1];
    target[k + 1] += re * source[k + 1] + im * source[k];
  }
}

/** Σ weights[j] · vectors[j], for complex weights and vectors. */
export function combination(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (let j = 0; 2 * j < weights.length; j++) addMultiple(sum, vectors[j], [weights[2 * j], weights[2 * j + 1]]);
  return sum;
}

/** Eigenvalues this close, as a part of their size, are one multiple eigenvalue with independent vectors. */
const COINCIDENT = 1e-7;
const MOST_SWEEPS = 100;

/**
 * The complex Schur form of A by the QR algorithm, or of the pencil A − μB by QZ (Moler and Stewart 1973), for a B that
 * is not singular. Matrices are given row by row, with real and imaginary parts in turn, and are overwritten.
 */
export class SchurForm {
  readonly size: number;
  readonly #a: Float64Array;
  readonly #b: Float64Array | undefined;
  /** Row j is the jth right Schur vector. */
  readonly #z: Float64Array;

  constructor(size: number, a: Float64Array, b?: Float64Array) {
    this.size = size;
    this.#a = a;
    this.#b = b;
    this.#z = new Float64Array(2 * size * size);
    for (let j = 0; j < size; j++) this.#z[2 * j * (size + 1)] = 1;
    for (let j = 0; b && j < size; j++) {
      for (let i = size - 2; i >= j; i--) {
        const rotation = givens(this.#of(b, i, j), this.#of(b, i + 1, j));
        this.#turnRows(a, i, 0, rotation);
        this.#turnRows(b, i, j, rotation);
      }
    }
    for (let j = 0; j < size; j++) for (let i = size - 2; i > j; i--) this.#annihilate(i, j, size);
    this.#iterate();
  }

  /** An entry of the triangle that A has become. */
  entry(i: number, j: number): Complex {
    return this.#of(this.#a, i, j);
  }

  eigenvalue(j: number): Complex {
    return this.#b ? Complex.divide(this.entry(j, j), this.#of(this.#b, j, j)) : this.entry(j, j);
  }

  schurVector(j: number): Float64Array {
    return this.#z.subarray(2 * j * this.size, 2 * (j + 1) * this.size);
  }

  eigenvector(j: number): Float64Array {
    const value = this.eigenvalue(j);
    const pencil = (i: number, k: number): Complex =>
      Complex.subtract(this.entry(i, k), Complex.multiply(value, this.#ofB(i, k)));
    const weights: Complex[] = [];
    weights[j] = [1, 0];
    const vector = this.schurVector(j).slice();
    for (let i = j - 1; i >= 0; i--) {
      let sum: Complex = [0, 0];
      for (let k = i + 1; k <= j; k++) sum = Complex.subtract(sum, Complex.multiply(pencil(i, k), weights[k]));
      const apart = Complex.abs(Complex.subtract(this.eigenvalue(i), value)) > COINCIDENT * Complex.abs(value);
      weights[i] = apart ? Complex.divide(sum, pencil(i, i)) : [0, 0];
      addMultiple(vector, this.schurVector(i), weights[i]);
    }
    return vector;
  }

  /** Puts the eigenvalues of a single matrix in order of falling modulus. */
  sort(): void {
    for (let j = 1; j < this.size; j++) {
      for (let i = j - 1; i >= 0 && Complex.abs(this.entry(i, i)) < Complex.abs(this.entry(i + 1, i + 1)); i--) {
        const gap = Complex.subtract(this.entry(i + 1, i + 1), this.entry(i, i));
        this.#turn(i, i, i + 2, givens(this.entry(i, i + 1), gap));
        this.#clear(i + 1, i);
      }
    }
  }

  #of(m: Float64Array, i: number, j: number): Complex {
    return [m[2 * (i * this.size + j)], m[2 * (i * this.size + j) + 1]];
  }

  #ofB(i: number, j: number): Complex {
    return this.#b ? this.#of(this.#b, i, j) : [Number(i === j), 0];
  }

  #clear(i: number, j: number): void {
    this.#a[2 * (i * this.size + j)] = this.#a[2 * (i * this.size + j) + 1] = 0;
  }

  #turnRows(m: Float64Array, i: number, first: number, rotation: Rotation): void {
    rotate(m, 2 * (i * this.size + first), 2 * ((i + 1) * this.size + first), 2, this.size - first, rotation);
  }

  /** Turns rows i and i + 1 from column `first` on, then `height` rows of those columns, to keep B triangular. */
  #turn(i: number, first: number, height: number, left: Rotation): void {
    const [b, pitch] = [this.#b, 2 * this.size];
    this.#turnRows(this.#a, i, first, left);
    if (b) this.#turnRows(b, i, i, left);
    const right: Rotation = b
      ? givens(this.#of(b, i + 1, i + 1), this.#of(b, i + 1, i))
      : [left[0], -left[1], -left[2]];
    rotate(this.#a, 2 * i + 2, 2 * i, pitch, height, right);
    if (b) rotate(b, 2 * i + 2, 2 * i, pitch, i + 2, right);
    rotate(this.#z, pitch * (i + 1), pitch * i, 2, this.size, right);
  }

  /** Zeroes the entry of A in row i + 1 and column j. */
  #annihilate(i: number, j: number, height: number): void {
    const entry = this.entry(i + 1, j);
    if (entry[0] === 0 && entry[1] === 0) return;
    this.#turn(i, j, height, givens(this.entry(i, j), entry));
    this.#clear(i + 1, j);
  }

  /** Wilkinson's shift: the eigenvalue of the 2×2 block that ends at j which is nearer to its last entry. */
  #shift(j: number): Complex {
    const { add, subtract, multiply, divide, scale, abs, sqrt } = Complex;
    const [first, lower] = [this.eigenvalue(j - 1), divide(this.entry(j, j - 1), this.#ofB(j - 1, j - 1))];
    const coupling = divide(this.#ofB(j - 1, j), this.#ofB(j, j));
    const upper = subtract(divide(this.entry(j - 1, j), this.#ofB(j, j)), multiply(first, coupling));
    const last = subtract(this.eigenvalue(j), multiply(lower, coupling));
    const half = scale(subtract(first, last), 0.5);
    const root = sqrt(add(multiply(half, half), multiply(upper, lower)));
    const [plus, minus] = [add(half, root), subtract(half, root)];
    return add(last, abs(plus) < abs(minus) ? plus : minus);
  }

  #iterate(): void {
    const negligible = Number.EPSILON * maxAbs(this.#a);
    for (let last = this.size - 1, sweeps = 0; last > 0; ) {
      let first = last;
      while (first > 0 && Complex.abs(this.entry(first, first - 1)) > negligible) first--;
      if (first > 0) this.#clear(first, first - 1);
      if (first === last) {
        [last, sweeps] = [last - 1, 0];
        continue;
      }
      if (++sweeps > MOST_SWEEPS) throw new SolveError('The QR iteration for the eigenvalues did not converge.');
      // Now and then another shift breaks a cycle.
      const kick = Complex.divide(this.entry(last, last - 1), this.#ofB(last - 1, last - 1));
      const shift = Complex.add(this.#shift(last), Complex.multiply(kick, sweeps % 10 === 0 ? [0.7, 0.3] : [0, 0]));
      const top = Complex.subtract(this.entry(first, first), Complex.multiply(shift, this.#ofB(first, first)));
      this.#turn(first, first, Math.min(first + 3, last + 1), givens(top, this.entry(first + 1, first)));
      for (let i = first + 1; i < last; i++) this.#annihilate(i, i - 1, Math.min(i + 3, last + 1));
    }
  }
}
