// Less its static part, the Green's function is a sum of plane waves (Wang and Achenbach 1994). With z = s p |n·x|,
//   3D:  −s/16π² ∮ Σ p A exp(−z) dn
//   2D:    1/8π² ∮ Σ A (R(z) − 2γ − 2 ln(s p ℓ/2)) dn,      R(z) = eᶻ E₁(z) − e⁻ᶻ Ei(z) + 2 ln z + 2γ,
// for the slowness p and amplitude A of each wave, and the radius ℓ at which the static part has zero mean.
import { Complex } from '@greenbound/numerics';

export const EULER = 0.5772156649015329;

/** Writes a wave's profile f(z), then f′ and f″, as real and imaginary parts in turn. f(0) = 0. */
export type Profile = (re: number, im: number, out: Float64Array) => void;

/** exp(−z) − 1. */
export const spatialProfile: Profile = (re, im, out) => {
  const size = Math.exp(-re);
  const half = Math.sin(im / 2);
  out[0] = Math.expm1(-re) - 2 * size * half * half;
  out[1] = out[5] = -size * Math.sin(im);
  out[4] = 1 + out[0];
  out[2] = -out[4];
  out[3] = -out[5];
};

/** eʷ E₁(w), given the branch of ln w. */
function scaledIntegral(w: Complex, log: Complex): Complex {
  const size = Complex.abs(w);
  if (size + w[0] < 4 && size < 45) {
    const sum: [number, number] = [-EULER - log[0], -log[1]];
    for (let k = 1, a = w[0], b = w[1]; k < 2.5 * size + 22; k++) {
      sum[0] += a / k;
      sum[1] += b / k;
      const next = (b * w[1] - a * w[0]) / (k + 1);
      b = -(a * w[1] + b * w[0]) / (k + 1);
      a = next;
    }
    return Complex.multiply(sum, Complex.polar(Math.exp(w[0]), w[1]));
  }
  let [re, im] = [0, 0];
  for (let k = size < 45 ? 8 + Math.ceil(170 / (size + w[0])) : 24; k >= 0; k--) {
    const a = w[0] + 2 * k + 1 - re;
    const b = w[1] - im;
    const factor = (k * k || 1) / (a * a + b * b);
    re = a * factor;
    im = -b * factor;
  }
  return [re, im];
}

/** R(z), cut along the negative real axis. */
export const planeProfile: Profile = (re, im, out) => {
  const z: Complex = [re, im];
  const log = Complex.log(z);
  const shift: Complex = [log[0] + EULER, log[1]];
  if (log[0] < 1) {
    // R and R′ are the even and odd terms of 2 Σ (H_k − γ − ln z) zᵏ/k!, from k = 1.
    const least = 1e-32 * (re * re + im * im) ** 2;
    out.fill(0, 0, 4);
    for (let k = 1, harmonic = 1, a = 2 * re, b = 2 * im; k < 30 && a * a + b * b > least; harmonic += 1 / ++k) {
      out[2 * (k & 1)] += a * (harmonic - shift[0]) + b * shift[1];
      out[2 * (k & 1) + 1] += b * (harmonic - shift[0]) - a * shift[1];
      const next = (a * re - b * im) / (k + 1);
      b = (a * im + b * re) / (k + 1);
      a = next;
    }
  } else {
    const turn = im < 0 ? -Math.PI : Math.PI;
    const first = scaledIntegral(z, log);
    const second = Complex.subtract(
      scaledIntegral([-re, -im], [log[0], log[1] - turn]),
      Complex.multiply([0, turn], Complex.polar(Math.exp(-re), -im)),
    );
    for (let part = 0; part < 2; part++) {
      out[part] = first[part] + second[part] + 2 * shift[part];
      out[2 + part] = first[part] - second[part];
    }
  }
  out[4] = out[0] - 2 * shift[0];
  out[5] = out[1] - 2 * shift[1];
};

export const profileOf = (dimension: number): Profile => (dimension === 3 ? spatialProfile : planeProfile);

/** What multiplies ∮ Σ p^(dimension − 2) A f(z) dn. */
export const strengthOf = (dimension: number, s: Complex): Complex =>
  Complex.scale(dimension === 3 ? s : [-2, 0], -1 / (16 * Math.PI ** 2));
