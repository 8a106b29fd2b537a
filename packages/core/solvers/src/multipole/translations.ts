// Moments Mₙ about c give the field Σ Mₙ S₋ₙ(x − c), and local coefficients Lₙ about d give Σ Lₙ R₋ₙ(d − x).
// By Graf's theorem each translation is then a convolution, outᵢ = Σ Wᵢ₋ⱼ inⱼ:
//   M2M: W = R(child − parent).    M2L: W = S(d − c).    L2L: W = R(parent − child).
import { Complex, maxAbs } from '@greenbound/numerics';
import FFT from 'fft.js';
import { OVERHANG } from './quadtree.ts';
import { regularWaves, singularWaves } from './waves.ts';

/** The expansions of the cells of one size. */
export interface Level {
  width: number;
  /** They run from −order to order. */
  order: number;
  /** The σ that scales their waves. */
  sigma: number;
  /** Whether its convolutions may go through the Fourier transform, whose rounding falls on all orders alike. */
  spectral: boolean;
}

/** Adds the translation of the list at `from[start]` to that at `to[end]`. */
export type Translation = (from: Float64Array, start: number, to: Float64Array, end: number) => void;

const RADIUS = Math.SQRT1_2 + OVERHANG;
/** Below this order, transforms cost more than they save. */
const SPECTRAL_FROM = 24;

/** Beyond |κ| times the cell's radius, the terms fall away; at low frequencies, by a constant ratio. */
function orderFor(size: number, digits: number, apart = 2): number {
  const x = size * RADIUS;
  const slow = digits / Math.log10((apart - 0.5) / 0.62);
  return Math.ceil(Math.max(slow + 0.6 * x, x + 1.1 * digits ** (2 / 3) * Math.cbrt(x) + 0.5 * digits));
}

/** The levels 0 … `depth` of a tree. Those above `top` have no expansions. */
export function levelsOf(rootWidth: number, top: number, depth: number, kappa: Complex, digits: number): Level[] {
  let spectral = true;
  return Array.from({ length: depth + 1 }, (_, level) => {
    const width = rootWidth / 2 ** level;
    if (level < top) return { width, order: 0, sigma: 1, spectral: false };
    const size = Complex.abs(kappa) * width;
    const [order, sigma] = [orderFor(size, digits), Math.min(1, size)];
    spectral &&= sigma === 1 && order >= SPECTRAL_FROM;
    spectral &&=
      maxAbs(singularWaves(2 * order, kappa, 1, 2 * width, 0)) * Math.exp(2 * RADIUS * kappa[0] * width) <
      10 ** (14 - digits);
    return { width, order, sigma, spectral };
  });
}

/** Row i of the matrix starts at `first + i · stride`, so a convolution needs no more than its reversed W. */
function byMatrix(values: Float64Array, first: number, stride: number, rows: number, columns: number): Translation {
  return (from, start, to, end) => {
    for (let i = 0; i < rows; i++) {
      let re = 0;
      let im = 0;
      for (let j = start, k = first + i * stride, last = start + 2 * columns; j < last; j += 2, k += 2) {
        re += values[k] * from[j] - values[k + 1] * from[j + 1];
        im += values[k] * from[j + 1] + values[k + 1] * from[j];
      }
      to[end + 2 * i] += re;
      to[end + 2 * i + 1] += im;
    }
  };
}

/** The translations of one thread, made as they are needed. */
export class Translations {
  readonly #levels: readonly Level[];
  readonly #kappa: Complex;
  readonly #digits: number;
  readonly #made = new Map<number, Translation>();
  readonly #transforms = new Map<number, { fft: FFT; a: Float64Array; b: Float64Array }>();

  constructor(levels: readonly Level[], kappa: Complex, digits: number) {
    this.#levels = levels;
    this.#kappa = kappa;
    this.#digits = digits;
  }

  /** M2M, from a cell of `level` that lies (x, y) from its parent's centre. */
  upward(level: number, x: number, y: number): Translation {
    return this.#cached(0, level, Math.sign(x), Math.sign(y), () => this.#shift(level, x, y, true));
  }

  /** L2L, to such a cell. */
  downward(level: number, x: number, y: number): Translation {
    return this.#cached(1, level, Math.sign(x), Math.sign(y), () => this.#shift(level, -x, -y, false));
  }

  /** M2L, to a cell that lies (x, y) from the source. */
  across(level: number, x: number, y: number): Translation {
    const { width, order, sigma, spectral } = this.#levels[level];
    const [i, j] = [Math.round(x / width), Math.round(y / width)];
    return this.#cached(2, level, i, j, () => {
      const kept = orderFor(Complex.abs(this.#kappa) * width, this.#digits, Math.hypot(i, j));
      const waves = singularWaves(2 * kept, this.#kappa, sigma, i * width, j * width);
      const scale = (a: number, b: number): number => sigma ** (Math.abs(a) + Math.abs(b) - Math.abs(a - b));
      const translate = this.#convolution(waves, kept, kept, spectral, sigma < 1 ? scale : undefined);
      const skipped = 2 * (order - kept);
      return (from, start, to, end) => translate(from, start + skipped, to, end + skipped);
    });
  }

  #cached(kind: number, level: number, i: number, j: number, make: () => Translation): Translation {
    const key = ((3 * level + kind) * 8 + i + 4) * 8 + j + 4;
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key) as Translation;
  }

  #shift(level: number, x: number, y: number, up: boolean): Translation {
    const [parent, child] = this.#levels.slice(level - 1);
    const waves = new Float64Array(4 * (parent.order + child.order) + 2);
    const step = child.width / 2;
    regularWaves(
      parent.order + child.order,
      this.#kappa,
      parent.sigma,
      Math.sign(x) * step,
      Math.sign(y) * step,
      waves,
    );
    const scale = (large: number, small: number): number =>
      parent.sigma ** (Math.abs(large - small) + Math.abs(small) - Math.abs(large)) *
      (child.sigma / parent.sigma) ** Math.abs(small);
    const scaled = child.sigma < 1;
    return up
      ? this.#convolution(waves, parent.order, child.order, parent.spectral, scaled ? scale : undefined)
      : this.#convolution(
          waves,
          child.order,
          parent.order,
          parent.spectral,
          scaled ? (i, j) => scale(j, i) : undefined,
        );
  }

  /** From orders up to `q` to orders up to `p`. `waves` runs to p + q. */
  #convolution(
    waves: Float64Array,
    p: number,
    q: number,
    spectral: boolean,
    scale?: (i: number, j: number) => number,
  ): Translation {
    const [rows, columns] = [2 * p + 1, 2 * q + 1];
    if (scale) {
      const values = new Float64Array(2 * rows * columns);
      for (let i = -p, k = 0; i <= p; i++) {
        for (let j = -q; j <= q; j++, k += 2) {
          const factor = scale(i, j);
          values[k] = factor * waves[2 * (p + q + i - j)];
          values[k + 1] = factor * waves[2 * (p + q + i - j) + 1];
        }
      }
      return byMatrix(values, 0, 2 * columns, rows, columns);
    }
    if (spectral) return this.#byTransform(waves, rows, columns);
    const reversed = waves.map((_, k) => waves[waves.length - 2 - k + 2 * (k & 1)]);
    return byMatrix(reversed, 4 * p, -2, rows, columns);
  }

  #byTransform(waves: Float64Array, rows: number, columns: number): Translation {
    const size = 2 ** Math.ceil(Math.log2(rows + columns - 1));
    const work = this.#transforms.get(size) ?? {
      fft: new FFT(size),
      a: new Float64Array(2 * size),
      b: new Float64Array(2 * size),
    };
    this.#transforms.set(size, work);
    const { fft, a, b } = work;
    const spectrum = new Float64Array(2 * size);
    a.fill(0).set(waves);
    fft.transform(spectrum, a);
    return (from, start, to, end) => {
      a.fill(0, 2 * columns).set(from.subarray(start, start + 2 * columns));
      fft.transform(b, a);
      for (let k = 0; k < 2 * size; k += 2) {
        const re = b[k] * spectrum[k] - b[k + 1] * spectrum[k + 1];
        b[k + 1] = b[k] * spectrum[k + 1] + b[k + 1] * spectrum[k];
        b[k] = re;
      }
      fft.inverseTransform(a, b);
      for (let k = 0; k < 2 * rows; k++) to[end + k] += a[2 * (columns - 1) + k];
    };
  }
}
