import { accumulate, dot, norm, range } from '@greenbound/numerics';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** An approximate eigenvalue of a real linear map. */
export interface RitzPair {
  real: number;
  imaginary: number;
  /** |T v − μ v| for a unit vector v. */
  residual: number;
  /** Its eigenvector. Of a complex pair, one member gives the real part and the other the imaginary part. */
  vector(): Float64Array;
}

/** Arnoldi's iteration, which finds the outermost eigenvalues of a real map first. */
export class Arnoldi {
  readonly #map: (x: Float64Array) => Float64Array;
  readonly #basis: Float64Array[];
  readonly #columns: number[][] = [];

  constructor(map: (x: Float64Array) => Float64Array, size: number) {
    // A fixed start without any symmetry, put into the range of the map.
    const start = map(Float64Array.from(range(size), (i) => Math.sin((i + 1) ** 2)));
    const length = norm(start);
    this.#map = map;
    this.#basis = length > 0 ? [start.map((value) => value / length)] : [];
  }

  /** The eigenvalues in a Krylov space of `count` vectors, from the largest real part down. */
  extend(count: number): RitzPair[] {
    const [basis, columns] = [this.#basis, this.#columns];
    while (columns.length < Math.min(count, basis.length)) {
      const next = this.#map(basis[columns.length]);
      const [before, column] = [norm(next), basis.map(() => 0)];
      for (let pass = 0; pass < 2; pass++) {
        basis.forEach((unit, i) => {
          const part = dot(next, unit);
          column[i] += part;
          accumulate(next, unit, -part);
        });
      }
      const length = norm(next);
      columns.push([...column, length]);
      if (length > 1e-13 * before) basis.push(next.map((value) => value / length));
    }
    const size = columns.length;
    if (size === 0 || !columns.flat().every(Number.isFinite)) return [];
    const hessenberg = new Matrix(range(size).map((i) => columns.map((column) => column[i] ?? 0)));
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(hessenberg);
    return range(size)
      .map((k) => {
        const [imaginary, weights] = [imaginaryEigenvalues[k], eigenvectorMatrix.getColumn(k)];
        const partner = eigenvectorMatrix.getColumn(k + Math.sign(imaginary));
        const last = Math.hypot(weights[size - 1], partner[size - 1]) / Math.hypot(norm(weights), norm(partner));
        const vector = (): Float64Array => {
          const sum = new Float64Array(basis[0].length);
          for (let i = 0; i < size; i++) accumulate(sum, basis[i], weights[i]);
          return sum;
        };
        return { real: realEigenvalues[k], imaginary, residual: last * columns[size - 1][size], vector };
      })
      .sort((a, b) => b.real - a.real);
  }
}
