// With G = exp(−κr)/r in 3D and K₀(κr) in 2D, and gₙ = (−d/r dr)ⁿ G, every isotropic wave kernel follows from g₀ and g₁:
//   r² gₙ₊₁ = (2n + d − 2) gₙ + κ² gₙ₋₁.
import { besselK, Complex, dot, range } from '@greenbound/numerics';
import { chebyshevNodes } from '../chebyshev-nodes.ts';
import { toChebyshev } from '../free-surfaces/chebyshev.ts';

/**
 * Writes three complex numbers from `out[at]`: g₀, g₁, and (g₁ − r⁻ᵈ)/κ², which keeps its digits as κr → 0.
 * In 2D with κ = 0, g₀ is −ln r.
 */
export type RadialWave = (r: number, out: Float64Array, at: number) => void;

/** Below this |κr|, a 3D wave's remainder is summed as a series. */
export const SERIES_REACH = 0.25;

/** The coefficients of ((1 + z) exp(−z) − 1)/z² = Σ (−1)ᵐ⁺¹ (m + 1) zᵐ/(m + 2)! as a polynomial in t = z/`unit`. */
export function remainderSeries(unit: Complex): Complex[] {
  let term: Complex = [-0.5, 0];
  return range(12).map((m) => {
    const coefficient = Complex.scale(term, m + 1);
    term = Complex.scale(Complex.multiply(term, unit), -1 / (m + 3));
    return coefficient;
  });
}

/** 1/κ², or 0 for a static field, which has no use for it. */
export const inverseSquare = (kappa: Complex): Complex =>
  Complex.abs(kappa) > 1e-150 ? Complex.divide([1, 0], Complex.multiply(kappa, kappa)) : [0, 0];

/** Fills in the remainder by subtraction. */
function subtractStatic(out: Float64Array, at: number, statical: number, inverse: Complex): void {
  const re = out[at + 2] - statical;
  out[at + 4] = re * inverse[0] - out[at + 3] * inverse[1];
  out[at + 5] = re * inverse[1] + out[at + 3] * inverse[0];
}

function sphericalWave(kappa: Complex): RadialWave {
  const [decay, wavenumber] = kappa;
  const [size, inverse] = [Complex.abs(kappa), inverseSquare(kappa)];
  const series = Float64Array.from(remainderSeries(Complex.polar(1, Math.atan2(wavenumber, decay))).flat());
  return (r, out, at) => {
    const amplitude = Math.exp(-decay * r) / r;
    const re = amplitude * Math.cos(wavenumber * r);
    const im = -amplitude * Math.sin(wavenumber * r);
    out[at] = re;
    out[at + 1] = im;
    out[at + 2] = (re * (1 + decay * r) - im * wavenumber * r) / (r * r);
    out[at + 3] = (im * (1 + decay * r) + re * wavenumber * r) / (r * r);
    const t = size * r;
    if (t >= SERIES_REACH) return subtractStatic(out, at, 1 / (r * r * r), inverse);
    for (let part = 0; part < 2; part++) {
      let sum = 0;
      for (let k = series.length - 2 + part; k >= 0; k -= 2) sum = sum * t + series[k];
      out[at + 4 + part] = sum / r;
    }
  };
}

const EULER = 0.5772156649015329;
const TERMS = 16;
/** The octaves of |z| from 2 to 32 are interpolated; beyond them Hankel's expansion serves. */
const OCTAVES = 4;

/** The coefficients of Tₙ in a polynomial of degree below {@link TERMS}, from its values at the Chebyshev nodes. */
function chebyshevFit(values: Complex[][]): Float64Array {
  const columns = range(4).map((k) => values.map((pair) => pair[k >> 1][k & 1]));
  return Float64Array.from(toChebyshev(TERMS).flatMap((weights) => columns.map((column) => dot(weights, column))));
}

/** √t eᶻ K₀(z) and √t eᶻ K₁(z) on the ray z = t · `unit`, by Hankel's expansion. */
function farPair(unit: Complex, t: number): Complex[] {
  const step = Complex.divide([1 / (8 * t), 0], unit);
  return [0, 1].map((order) => {
    let term = Complex.divide([Math.sqrt(Math.PI / 2), 0], Complex.sqrt(unit));
    let sum = term;
    for (let k = 1; k <= TERMS; k++) {
      term = Complex.scale(Complex.multiply(term, step), (4 * order - (2 * k - 1) ** 2) / k);
      sum = Complex.add(sum, term);
    }
    return sum;
  });
}

/** By octave of t, series of that pair in 1/t. */
function octaveSeries(unit: Complex): Float64Array[] {
  return range(OCTAVES + 1).map((octave) =>
    chebyshevFit(
      chebyshevNodes(TERMS).map((x) => {
        if (octave === OCTAVES) return farPair(unit, (4 << octave) / (x + 1));
        const t = (8 << octave) / (x + 3);
        const z = Complex.scale(unit, t);
        return besselK(1, z).map((value) => Complex.multiply(value, Complex.scale(Complex.exp(z), Math.sqrt(t))));
      }),
    ),
  );
}

function cylindricalWave(kappa: Complex): RadialWave {
  const [decay, wavenumber] = kappa;
  const [size, angle, inverse] = [Complex.abs(kappa), Math.atan2(wavenumber, decay), inverseSquare(kappa)];
  const [squareRe, squareIm] = Complex.multiply(kappa, kappa);
  const shift = size > 0 ? Math.log(size / 2) + EULER : 0;
  let octaves: Float64Array[] | undefined;

  /** K₀ = Σ (Hₖ − log) (z/2)²ᵏ/k!², with the harmonic numbers Hₖ and log = ln(z/2) + γ. */
  const near: RadialWave = (r, out, at) => {
    const log = Math.log(r) + shift;
    const stepRe = 0.25 * squareRe * r * r;
    const stepIm = 0.25 * squareIm * r * r;
    let valueRe = 0;
    let valueIm = 0;
    let restRe = 0;
    let restIm = 0;
    for (let k = 1, re = 1, im = 0, harmonic = 1; Math.abs(re) + Math.abs(im) > 1e-17; ) {
      const partRe = re * (harmonic - log) + im * angle;
      const partIm = im * (harmonic - log) - re * angle;
      valueRe += partRe;
      valueIm += partIm;
      restRe += 0.25 * re - 0.5 * k * partRe;
      restIm += 0.25 * im - 0.5 * k * partIm;
      const reciprocal = 1 / ++k;
      const next = (re * stepRe - im * stepIm) * reciprocal * reciprocal;
      im = (re * stepIm + im * stepRe) * reciprocal * reciprocal;
      re = next;
      harmonic += reciprocal;
    }
    out[at] = valueRe * stepRe - valueIm * stepIm - log;
    out[at + 1] = valueRe * stepIm + valueIm * stepRe - angle;
    out[at + 2] = 1 / (r * r) + squareRe * restRe - squareIm * restIm;
    out[at + 3] = squareRe * restIm + squareIm * restRe;
    out[at + 4] = restRe;
    out[at + 5] = restIm;
  };

  return (r, out, at) => {
    const t = size * r;
    if (!(t >= 2)) return near(r, out, at);
    octaves ??= octaveSeries(Complex.polar(1, angle));
    const octave = t >= 2 << OCTAVES ? OCTAVES : 30 - Math.clz32(t);
    const series = octaves[octave];
    const x = octave === OCTAVES ? (4 << octave) / t - 1 : (8 << octave) / t - 3;
    let re0 = 0;
    let im0 = 0;
    let re1 = 0;
    let im1 = 0;
    for (let k = 0, polynomial = 1, previous = x; k < 4 * TERMS; k += 4) {
      re0 += polynomial * series[k];
      im0 += polynomial * series[k + 1];
      re1 += polynomial * series[k + 2];
      im1 += polynomial * series[k + 3];
      const next = 2 * x * polynomial - previous;
      previous = polynomial;
      polynomial = next;
    }
    const amplitude = (decay === 0 ? 1 : Math.exp(-decay * r)) / Math.sqrt(t);
    const re = amplitude * Math.cos(wavenumber * r);
    const im = -amplitude * Math.sin(wavenumber * r);
    const slopeRe = (re * decay - im * wavenumber) / r;
    const slopeIm = (re * wavenumber + im * decay) / r;
    out[at] = re * re0 - im * im0;
    out[at + 1] = re * im0 + im * re0;
    out[at + 2] = slopeRe * re1 - slopeIm * im1;
    out[at + 3] = slopeRe * im1 + slopeIm * re1;
    subtractStatic(out, at, 1 / (r * r), inverse);
  };
}

/** The outgoing solution of ∇²G = κ²G, for inner loops: it allocates nothing. */
export const radialWave = (kappa: Complex, dimension: 2 | 3): RadialWave =>
  dimension === 3 ? sphericalWave(kappa) : cylindricalWave(kappa);

/** `values[to]` = `factor` · `values[from]`, for complex numbers held as real and imaginary parts in turn. */
export function multiplyInto(values: Float64Array, to: number, factor: Complex, from: number): void {
  const re = values[from];
  const im = values[from + 1];
  values[to] = factor[0] * re - factor[1] * im;
  values[to + 1] = factor[0] * im + factor[1] * re;
}
