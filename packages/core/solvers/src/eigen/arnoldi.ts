import { Complex, norm, range, SolveError, seededRandom } from '@greenbound/numerics';
import type { LinearMap } from '../gmres.ts';
import { addMultiple, combination, SchurForm } from './schur.ts';

/** An eigenvalue and its vector, which holds real and imaginary parts in turn. */
export interface Eigenpair {
  value: Complex;
  vector: Float64Array;
}

/** A start vector counts as free of an eigenvector below this part of its expected share. The odds are its square. */
const UNLIKELY = 1e-3;
/** Steps between looks at the Ritz values. */
const STRIDE = 4;
const MOST_STEPS = 5000;

/** Σ conj(a) b. */
function inner(a: Float64Array, b: Float64Array): Complex {
  let re = 0;
  let im = 0;
  for (let k = 0; k < a.length; k += 2) {
    re += a[k] * b[k] + a[k + 1] * b[k + 1];
    im += a[k] * b[k + 1] - a[k + 1] * b[k];
  }
  return [re, im];
}

/** A V = V H + v hᵀ, with orthonormal vectors (Stewart 2001). The first `locked` span an invariant subspace. */
class Decomposition {
  locked = 0;
  /** V, and then v. */
  basis: Float64Array[] = [];
  /** The columns of H with h below it. What is left off their ends is zero. */
  columns: Float64Array[] = [];

  /** Appends the part of `vector` that is new. Returns its coordinates, of which the last is real. */
  append(vector: Float64Array): Float64Array {
    const column = new Float64Array(2 * this.basis.length + 2);
    let length = norm(vector);
    for (let pass = 0, before = Infinity; pass < 3 && length < 0.1 * before; pass++) {
      this.basis.forEach((known, j) => {
        const [re, im] = inner(known, vector);
        addMultiple(vector, known, [-re, -im]);
        column[2 * j] += re;
        column[2 * j + 1] += im;
      });
      [before, length] = [length, norm(vector)];
    }
    if (!Number.isFinite(length)) throw new SolveError('The eigenproblem is singular at its shift.');
    column[column.length - 2] = length;
    for (let k = 0; length > 0 && k < vector.length; k++) vector[k] /= length;
    this.basis.push(vector);
    return column;
  }

  /** The Schur form of H from row and column `first` on. */
  schur(first: number): SchurForm {
    const size = this.columns.length - first;
    const block = new Float64Array(2 * size * size);
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < 2 * size; k++)
        block[2 * i * size + k] = this.columns[first + (k >> 1)][2 * (first + i) + (k & 1)] ?? 0;
    }
    return new SchurForm(size, block);
  }

  /** The entry of h for the jth Schur vector of the part that is not locked. */
  residual(schur: SchurForm, j: number): Complex {
    const [last, z] = [this.columns[this.columns.length - 1], schur.schurVector(j)];
    return Complex.scale([z[z.length - 2], z[z.length - 1]], last[last.length - 2]);
  }

  /** Keeps the leading Schur vectors only: as the start of more steps, or to `lock` them. */
  truncate(schur: SchurForm, count: number, lock: boolean): void {
    const { locked, basis, columns } = this;
    const above = columns.slice(locked).map((column) => column.subarray(0, 2 * locked));
    const kept = range(count).map((j) =>
      Float64Array.from([
        ...combination(above, schur.schurVector(j)),
        ...range(count).flatMap((i) => schur.entry(i, j)),
        ...(lock ? [] : this.residual(schur, j)),
      ]),
    );
    const vectors = range(count).map((j) => combination(basis.slice(locked), schur.schurVector(j)));
    this.columns = [...columns.slice(0, locked), ...kept];
    this.basis = [...basis.slice(0, locked), ...vectors, ...(lock ? [] : basis.slice(-1))];
    if (lock) this.locked += count;
  }
}

/** The least ln Π|μ − root| on the circle |μ| = `radius`. */
function leastLogarithm(roots: readonly Complex[], radius: number): number {
  const angles = [...range(32).map((k) => (Math.PI * k) / 16), ...roots.map(([re, im]) => Math.atan2(im, re))];
  return Math.min(
    ...angles.map((angle) => {
      const [x, y] = Complex.polar(radius, angle);
      return roots.reduce((sum, root) => sum + Math.log((x - root[0]) ** 2 + (y - root[1]) ** 2) / 2, 0);
    }),
  );
}

/**
 * Every eigenpair of a complex map whose value exceeds `threshold` in modulus, with its multiplicity, by implicitly
 * restarted Arnoldi in Krylov–Schur form. What converges is locked, and the search begins again from a new random vector.
 * It ends with a proof that this vector held next to nothing of any such eigenvector: the latest Arnoldi vector is
 * χ(A) v/Πh for the polynomial χ of all Ritz values and shifts, so that share is at most Πh/|χ(μ)|.
 */
export async function dominantEigenpairs(
  apply: LinearMap,
  size: number,
  threshold: number,
  tolerance: number,
): Promise<Eigenpair[]> {
  const [krylov, random] = [new Decomposition(), seededRandom(size)];
  let steps = 0;
  const search = async (): Promise<boolean> => {
    krylov.append(new Float64Array(2 * size).map(() => random() - 0.5));
    const shifts: Complex[] = [];
    for (let growth = 0; steps < MOST_STEPS; ) {
      let exhausted = false;
      for (let k = 0; k < STRIDE + (krylov.columns.length - krylov.locked) / 8 && !exhausted; k++, steps++) {
        const column = krylov.append(await apply(krylov.basis[krylov.basis.length - 1]));
        const length = column[column.length - 2];
        exhausted = krylov.columns.push(column) === size || length <= 1e-14 * threshold;
        growth += Math.log(length);
      }
      const schur = krylov.schur(krylov.locked);
      schur.sort();
      const values = range(schur.size).map((j) => schur.eigenvalue(j));
      const [sizes, errors] = [values.map(Complex.abs), values.map((_, j) => Complex.abs(krylov.residual(schur, j)))];
      const wanted = sizes.filter((value) => value > threshold).length;
      const settled = exhausted ? schur.size : [...errors, Infinity].findIndex((e, j) => !(e <= tolerance * sizes[j]));
      const share = (): number => Math.exp(growth - leastLogarithm([...shifts, ...values], threshold));
      if (wanted === 0 && (exhausted || share() < UNLIKELY / Math.sqrt(size))) return false;
      if (
        wanted > 0 &&
        settled >= wanted &&
        (exhausted || sizes[wanted] + errors[wanted] < threshold || settled > wanted)
      ) {
        krylov.truncate(schur, settled, true);
        return krylov.locked < size;
      }
      if (schur.size < 2 * wanted + 32) continue;
      shifts.push(...values.slice(wanted + 12));
      krylov.truncate(schur, wanted + 12, false);
    }
    throw new SolveError(`The Arnoldi iteration for the eigenvalues did not converge in ${MOST_STEPS} steps.`);
  };
  while (await search());
  krylov.columns.length = krylov.locked;
  const schur = krylov.schur(0);
  return range(krylov.locked)
    .filter((j) => Complex.abs(schur.eigenvalue(j)) > threshold)
    .map((j) => ({ value: schur.eigenvalue(j), vector: combination(krylov.basis, schur.eigenvector(j)) }));
}
