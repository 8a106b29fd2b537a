// The cylindrical waves Rₙ(z) = Iₙ(κ|z|) exp(inθ) and Sₙ(z) = Kₙ(κ|z|) exp(inθ), for Re κ ≥ 0. With κ = ∓ik they are
// Bessel and Hankel functions. In a cell much smaller than a wavelength they would underflow and overflow, so they are
// kept as Rₙ/σ^|n| and Sₙ σ^|n|, where σ ≤ 1 is about |κ| times the cell's width.
// A list of orders −p … p holds real and imaginary parts in turn, with order n at 2 (p + n).
import { besselK, Complex } from '@greenbound/numerics';

/** Writes Iₙ(z)/σⁿ for n = 0 … `order` from `out[at]`, by Miller's recurrence and exp z = I₀ + 2 Σ Iₙ. */
export function scaledBesselI(
  order: number,
  re: number,
  im: number,
  sigma: number,
  out: Float64Array,
  at: number,
): void {
  const size = Math.sqrt(re * re + im * im);
  let ratioRe = 0;
  let ratioIm = 0;
  let sumRe = 0;
  let sumIm = 0;
  for (let n = Math.max(order + 4, Math.ceil(size + 12 * Math.cbrt(size)) + 6); n > 0; n--) {
    const belowRe = 2 * n + re * ratioRe - im * ratioIm || Number.EPSILON;
    const belowIm = re * ratioIm + im * ratioRe;
    const factor = 1 / (belowRe * belowRe + belowIm * belowIm);
    ratioRe = (re * belowRe + im * belowIm) * factor;
    ratioIm = (im * belowRe - re * belowIm) * factor;
    const next = (1 + sumRe) * ratioRe - sumIm * ratioIm;
    sumIm = (1 + sumRe) * ratioIm + sumIm * ratioRe;
    sumRe = next;
    if (n > order) continue;
    out[at + 2 * n] = ratioRe / sigma;
    out[at + 2 * n + 1] = ratioIm / sigma;
  }
  out.set(Complex.divide(Complex.exp([re, im]), [1 + 2 * sumRe, 2 * sumIm]), at);
  for (let k = at; k < at + 2 * order; k += 2) {
    const next = out[k] * out[k + 2] - out[k + 1] * out[k + 3];
    out[k + 3] = out[k] * out[k + 3] + out[k + 1] * out[k + 2];
    out[k + 2] = next;
  }
}

/** Turns radial values of orders 0 … `order`, from `out[centre]`, into waves of both signs along a unit vector. */
export function spreadRound(order: number, cosine: number, sine: number, out: Float64Array, centre: number): void {
  for (let n = 1, c = cosine, s = sine; n <= order; n++) {
    const re = out[centre + 2 * n];
    const im = out[centre + 2 * n + 1];
    out[centre + 2 * n] = re * c - im * s;
    out[centre + 2 * n + 1] = im * c + re * s;
    out[centre - 2 * n] = re * c + im * s;
    out[centre - 2 * n + 1] = im * c - re * s;
    const next = c * cosine - s * sine;
    s = s * cosine + c * sine;
    c = next;
  }
}

/** Writes the scaled Rₙ(x + iy) of orders −`order` … `order` from `out[at]`. */
export function regularWaves(
  order: number,
  kappa: Complex,
  sigma: number,
  x: number,
  y: number,
  out: Float64Array,
  at = 0,
): void {
  const r = Math.sqrt(x * x + y * y);
  scaledBesselI(order, kappa[0] * r, kappa[1] * r, sigma, out, at + 2 * order);
  spreadRound(order, r > 0 ? x / r : 1, r > 0 ? y / r : 0, out, at + 2 * order);
}

/** The scaled Sₙ(x + iy) of orders −`order` … `order`. */
export function singularWaves(order: number, kappa: Complex, sigma: number, x: number, y: number): Float64Array {
  const r = Math.hypot(x, y);
  const z = Complex.scale(kappa, r);
  const step = Complex.divide([2 * sigma, 0], z);
  const out = new Float64Array(4 * order + 2);
  let [value, next] = besselK(1, z).map((each, n) => Complex.scale(each, sigma ** n));
  for (let n = 0; n <= order; n++) {
    out.set(value, 2 * (order + n));
    [value, next] = [
      next,
      Complex.add(Complex.scale(value, sigma * sigma), Complex.scale(Complex.multiply(next, step), n + 1)),
    ];
  }
  spreadRound(order, x / r, y / r, out, 2 * order);
  return out;
}
