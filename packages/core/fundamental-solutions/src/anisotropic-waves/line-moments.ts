// One plane wave along a straight element, in closed form (Denda, Araki and Yong 2004, eqs 65–67). Its profile is
// Φ_0(t) = R(i|t|), and the dth integral of that is
//
//     Φ_d(t) = −2 t^(d+2) Σ_j (H_k − γ − ln|t| − iπ/2) (−t²)ʲ/k!,      k = d + 2 + 2j,
//
// with the harmonic numbers H_k. Summed, these are the paper's sine and cosine integrals with its logarithmic terms.
import { range } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { EULER, planeProfile } from './profile.ts';

/** Up to this |t| the series keeps ten digits. */
const SERIES_REACH = 14;
const INVERSE_FACTORIALS = new Float64Array(80).fill(1);
/** H_k/k!. */
const HARMONIC_TERMS = new Float64Array(80);
for (let k = 1; k < 80; k++) {
  INVERSE_FACTORIALS[k] = INVERSE_FACTORIALS[k - 1] / k;
  HARMONIC_TERMS[k] = (HARMONIC_TERMS[k - 1] + INVERSE_FACTORIALS[k]) / k;
}

const [upper, lower, profile] = range(3).map(() => new Float64Array(16));

/** Writes Φ_−1 to Φ_last, as real and imaginary parts in turn. */
function antiderivatives(t: number, last: number, out: Float64Array): void {
  const size = Math.abs(t);
  const log = EULER + Math.log(size || 1);
  if (size < SERIES_REACH) {
    const square = -t * t;
    // Horner's rule, for odd and even k together. Its last partial sums are those of each Φ_d.
    let plain = 0;
    let harmonic = 0;
    let nextPlain = 0;
    let nextHarmonic = 0;
    for (let k = last + 16 + Math.ceil(3 * size); k > 0; k--) {
      const a = INVERSE_FACTORIALS[k] + square * nextPlain;
      const b = HARMONIC_TERMS[k] + square * nextHarmonic;
      nextPlain = plain;
      nextHarmonic = harmonic;
      plain = a;
      harmonic = b;
      if (k > last + 2) continue;
      out[2 * k - 2] = 2 * (log * a - b);
      out[2 * k - 1] = Math.PI * a;
    }
    for (let k = 0, power = t; k <= last + 1; k++, power *= t) {
      out[2 * k] *= power;
      out[2 * k + 1] *= power;
    }
    return;
  }
  planeProfile(0, size, profile);
  out[0] = -Math.sign(t) * profile[3];
  out[1] = Math.sign(t) * profile[2];
  out[2] = profile[0];
  out[3] = profile[1];
  for (let d = 1, power = t; d <= last; d++, power *= t) {
    out[2 * d + 2] = 2 * power * (log * INVERSE_FACTORIALS[d] - HARMONIC_TERMS[d]) - out[2 * d - 2];
    out[2 * d + 3] = Math.PI * power * INVERSE_FACTORIALS[d] - out[2 * d - 1];
  }
}

/**
 * For each m up to `order`, writes ∫ ξᵐ Φ_−1(t) dξ and then ∫ ξᵐ Φ_0(t) dξ over [−1, 1], where t = middle + slope ξ.
 * Each is a real and an imaginary part.
 */
export function lineMoments(middle: number, slope: number, order: number, out: Float64Array): void {
  if (Math.abs(slope) <= 0.01 * Math.max(1, order) * Math.abs(middle)) {
    // The wave front nearly lies along the element, and the closed form tends to 0/0.
    const { points, weights } = gaussLegendre(3 + order + Math.ceil(2 * Math.abs(slope)));
    out.fill(0);
    for (let q = 0; q < points.length; q++) {
      antiderivatives(middle + slope * points[q], 0, upper);
      for (let m = 0, weight = weights[q]; m <= order; m++, weight *= points[q])
        for (let k = 0; k < 4; k++) out[4 * m + k] += weight * upper[k];
    }
    return;
  }
  antiderivatives(middle + slope, order + 1, upper);
  antiderivatives(middle - slope, order + 1, lower);
  // By parts: ∫ ξᵐ Φ_d dξ = ([ξᵐ Φ_d+1] − m ∫ ξᵐ⁻¹ Φ_d+1 dξ)/slope.
  const inverse = 1 / slope;
  for (let m = 0, parity = 1; m <= order; m++, parity = -parity) {
    for (let k = 0; k < 2 * (order + 2 - m); k++)
      profile[k] = (upper[k + 2] - parity * lower[k + 2] - m * profile[k + 2]) * inverse;
    for (let k = 0; k < 4; k++) out[4 * m + k] = profile[k];
  }
}
