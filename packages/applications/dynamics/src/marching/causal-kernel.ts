// Cole's (1980) algebra of causal convolutions, on equal elements round a circle or along a periodic line.
import { antiplaneSegment } from '@greenbound/fundamental-solutions';
import { range } from '@greenbound/numerics';
import { fourier } from '../transient/convolution/fourier.ts';

/** Σ a[k] b[n − k] for k from `first` to n, for complex series with their parts in turn. */
function convolved(a: Float64Array, b: Float64Array, n: number, first: number): [number, number] {
  let [re, im] = [0, 0];
  for (let k = 2 * first, other = 2 * (n - first); other >= 0; k += 2, other -= 2) {
    re += a[k] * b[other] - a[k + 1] * b[other + 1];
    im += a[k] * b[other + 1] + a[k + 1] * b[other];
  }
  return [re, im];
}

/** A kernel, or a field, by element offset and time lag. An FFT along the elements leaves a series for each wavenumber. */
export class CausalKernel {
  readonly #series: Float64Array[];

  private constructor(series: Float64Array[]) {
    this.#series = series;
  }

  /** From real values by offset, then lag. */
  static of(values: readonly ArrayLike<number>[]): CausalKernel {
    const complex = values.map((lags) => new Float64Array(2 * lags.length).map((_, k) => (k % 2 ? 0 : lags[k / 2])));
    return new CausalKernel(fourier(complex, -1));
  }

  /** By offset, then lag. */
  values(): Float64Array[] {
    return fourier(this.#series, 1).map((lags) =>
      lags.filter((_, k) => k % 2 === 0).map((v) => v / this.#series.length),
    );
  }

  /** The kernel that changes nothing. */
  identity(): CausalKernel {
    return new CausalKernel(this.#series.map((own) => own.map((_, k) => (k === 0 ? 1 : 0))));
  }

  plus(other: CausalKernel, factor = 1): CausalKernel {
    return new CausalKernel(this.#series.map((own, j) => own.map((value, k) => value + factor * other.#series[j][k])));
  }

  /** The convolution in space and time, which commutes. */
  times(other: CausalKernel): CausalKernel {
    return this.#byLag((own, _, n, j) => convolved(own, other.#series[j], n, 0));
  }

  /** The causal inverse, lag by lag. */
  inverse(): CausalKernel {
    return this.#byLag((own, found, n) => {
      const [re, im] = n === 0 ? [-1, 0] : convolved(own, found, n, 1);
      const square = own[0] ** 2 + own[1] ** 2;
      return [-(re * own[0] + im * own[1]) / square, (re * own[1] - im * own[0]) / square];
    });
  }

  /** Values are real, so the series of opposite wavenumbers are conjugate. */
  #byLag(term: (own: Float64Array, found: Float64Array, lag: number, wavenumber: number) => number[]): CausalKernel {
    const series: Float64Array[] = [];
    for (const [j, own] of this.#series.entries()) {
      const opposite = series[this.#series.length - j];
      const found = opposite?.map((value, k) => (k % 2 ? -value : value)) ?? new Float64Array(own.length);
      if (!opposite) for (let n = 0; 2 * n < own.length; n++) [found[2 * n], found[2 * n + 1]] = term(own, found, n, j);
      series.push(found);
    }
    return new CausalKernel(series);
  }
}

/** Equal elements along a line that repeats after `cells` of them, and equal steps. */
export interface LineGrid {
  cells: number;
  length: number;
  dt: number;
  lags: number;
}

/** A material in antiplane shear. */
export interface ShearMedium {
  shear: number;
  speed: number;
}

/** DG and DK of u = DG ∗ τ − DK ∗ u, from a line to a parallel one that lies `depth` into the material. */
export function lineKernels(
  { cells, length, dt, lags }: LineGrid,
  { shear, speed }: ShearMedium,
  depth = 0,
): CausalKernel[] {
  const stride = speed * dt;
  const [single, double] = [0, 1].map(() => range(cells).map(() => new Float64Array(lags)));
  const farthest = Math.ceil((stride * lags) / length);
  for (let offset = -farthest; offset <= farthest; offset++) {
    const segment = { from: (offset - 0.5) * length, to: (offset + 0.5) * length, height: depth };
    const responses = range(lags + 2).map((k) => antiplaneSegment(segment, (k - 1) * stride));
    const cell = ((offset % cells) + cells) % cells;
    for (let lag = 0; lag < lags; lag++) {
      const [before, now, after] = [responses[lag], responses[lag + 1], responses[lag + 2]];
      single[cell][lag] += (2 * (after[0] - now[0])) / shear;
      double[cell][lag] += (2 * (after[1] - 2 * now[1] + before[1])) / stride;
    }
  }
  return [CausalKernel.of(single), CausalKernel.of(double)];
}
