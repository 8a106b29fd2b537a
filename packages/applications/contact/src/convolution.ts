import FFT from 'fft.js';

/**
 * Linear convolution of real fields on a grid, by FFT on one padded to twice its size (Liu, Wang and Liu 2000). Two real
 * rows share each complex transform, only half of the spectrum is kept, and rows of padding are never transformed.
 */
export class Convolution {
  readonly #cells: readonly number[];
  readonly #padded: number[];
  readonly #plans: FFT[];
  /** Room for one row or column, before and after its transform. */
  readonly #rows: Float64Array[];
  readonly #column: Float64Array;
  readonly #sum: Float64Array;

  constructor(cells: readonly number[]) {
    this.#cells = cells;
    this.#padded = cells.map((n) => 2 ** Math.max(1, Math.ceil(Math.log2(2 * n - 1))));
    this.#plans = this.#padded.map((n) => new FFT(n));
    this.#rows = [0, 1].map(() => new Float64Array(2 * this.#padded[0]));
    this.#column = new Float64Array(2 * this.#padded[1]);
    this.#sum = this.emptySpectrum();
  }

  /** Complex values, along y first. */
  emptySpectrum(): Float64Array {
    return new Float64Array((this.#padded[0] + 2) * this.#padded[1]);
  }

  /** The spectrum of a kernel, from its value at each offset in cells. */
  kernel(valueAt: (i: number, j: number) => number): Float64Array {
    const [[nx, ny], [width, height]] = [this.#cells, this.#padded];
    const wrapped = new Float64Array(width * height);
    for (let j = 1 - ny; j < ny; j++)
      for (let i = 1 - nx; i < nx; i++)
        wrapped[((j + height) % height) * width + ((i + width) % width)] = valueAt(i, j) / (width * height);
    return this.transform(wrapped, this.emptySpectrum(), this.#padded);
  }

  transform(field: Float64Array, spectrum: Float64Array, [nx, ny]: readonly number[] = this.#cells): Float64Array {
    const [[width, height], [row, found], column] = [this.#padded, this.#rows, this.#column];
    row.fill(0);
    for (let j = 0; j < ny; j += 2) {
      const paired = j + 1 < ny;
      for (let i = 0, at = j * nx; i < nx; i++, at++) {
        row[2 * i] = field[at];
        row[2 * i + 1] = paired ? field[at + nx] : 0;
      }
      this.#plans[0].transform(found, row);
      for (let k = 0, at = 2 * j; k <= width; k += 2, at += 2 * height) {
        const mirror = k === 0 ? 0 : 2 * width - k;
        spectrum[at] = (found[k] + found[mirror]) / 2;
        spectrum[at + 1] = (found[k + 1] - found[mirror + 1]) / 2;
        spectrum[at + 2] = (found[k + 1] + found[mirror + 1]) / 2;
        spectrum[at + 3] = (found[mirror] - found[k]) / 2;
      }
    }
    column.fill(0);
    for (let at = 0; at < spectrum.length; at += 2 * height) {
      for (let k = 0; k < 2 * ny; k++) column[k] = spectrum[at + k];
      this.#plans[1].transform(spectrum.subarray(at, at + 2 * height), column);
    }
    return spectrum;
  }

  /** The field whose spectrum is the sum of the products of some pairs. The inverse transform is the forward one of the conjugate. */
  combine(products: readonly (readonly Float64Array[])[], field: Float64Array): void {
    const [[nx, ny], [width, height], [row, found]] = [this.#cells, this.#padded, this.#rows];
    const [column, sum] = [this.#column, this.#sum];
    for (let at = 0; at < sum.length; at += 2 * height) {
      column.fill(0);
      for (const [a, b] of products) {
        for (let k = 0, n = at; k < 2 * height; k += 2, n += 2) {
          column[k] += a[n] * b[n] - a[n + 1] * b[n + 1];
          column[k + 1] -= a[n] * b[n + 1] + a[n + 1] * b[n];
        }
      }
      this.#plans[1].transform(sum.subarray(at, at + 2 * height), column);
    }
    for (let j = 0; j < ny; j += 2) {
      for (let k = 0, at = 2 * j; k <= width; k += 2, at += 2 * height) {
        const mirror = k === 0 ? 0 : 2 * width - k;
        row[mirror] = sum[at] + sum[at + 3];
        row[mirror + 1] = sum[at + 2] - sum[at + 1];
        row[k] = sum[at] - sum[at + 3];
        row[k + 1] = sum[at + 2] + sum[at + 1];
      }
      this.#plans[0].transform(found, row);
      for (let i = 0; i < nx; i++) field[j * nx + i] = found[2 * i];
      if (j + 1 < ny) for (let i = 0; i < nx; i++) field[(j + 1) * nx + i] = found[2 * i + 1];
    }
  }
}
