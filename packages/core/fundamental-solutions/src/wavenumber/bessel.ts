// Bessel functions of a real argument, for the inner loops of Hankel integrals.

/** From here on, Hankel's expansion is as accurate as the recurrence. */
const ASYMPTOTIC_START = 30;

/** By the backward recurrence for the ratios, with J₀ + 2J₂ + 2J₄ + … = 1 and ∫J₀ = 2J₁ + 2J₃ + …. */
function byRecurrence(x: number, values: Float64Array): number {
  let ratio = 0;
  let even = 0;
  let odd = 0;
  for (let k = Math.ceil(x + 11 * Math.cbrt(x)) + 8; k > 0; k--) {
    ratio = x / (2 * k - x * ratio || Number.EPSILON);
    even = ratio * (k % 2 === 0 ? 2 + even : even);
    odd = ratio * (k % 2 === 0 ? odd : 2 + odd);
    if (k < values.length) values[k] = ratio;
  }
  values[0] = 1 / (1 + even);
  for (let k = 1; k < values.length; k++) values[k] *= values[k - 1];
  return odd * values[0];
}

/** Fills `values` with J₀(x), J₁(x), … for x ≥ 0, and returns the integral of J₀ from 0 to x. */
export function realBessel(x: number, values: Float64Array): number {
  if (x < ASYMPTOTIC_START) return byRecurrence(x, values);
  const inverse = 1 / x;
  const amplitude = Math.sqrt(inverse / Math.PI);
  const cos = amplitude * Math.cos(x);
  const sin = amplitude * Math.sin(x);
  for (let n = 0; n < 2; n++) {
    let p = 1;
    let q = 0;
    for (let k = 1, term = 1; Math.abs(term) > 1e-16; k += 2) {
      term *= ((4 * n - (2 * k - 1) ** 2) * inverse) / (8 * k);
      q += term;
      term *= (((2 * k + 1) ** 2 - 4 * n) * inverse) / (8 * k + 8);
      p += term;
    }
    values[n] = n === 0 ? p * (cos + sin) - q * (sin - cos) : p * (sin - cos) + q * (cos + sin);
  }
  for (let n = 2; n < values.length; n++) values[n] = 2 * (n - 1) * inverse * values[n - 1] - values[n - 2];
  // ∫J₀ = 1 + J₁ (1 − 1/x² + 9/x⁴ − …) − J₀ (1/x − 3/x³ + …)
  let integral = 1;
  for (let k = 1, term = 1; k < ASYMPTOTIC_START && Math.abs(term) > 1e-14; k += 2) {
    integral += term * (values[1] - k * inverse * values[0]);
    term *= -((k * inverse) ** 2);
  }
  return integral;
}
