// Bessel functions of integer order and complex argument, on the principal branch −π < arg z ≤ π.
// All follow from K₀ and K₁ in the right half-plane, and from the ratios of I.
import { Complex } from './complex.ts';

const { add, subtract, multiply, divide, scale } = Complex;
const EULER = 0.5772156649015329;
/** The ascending series serves up to this |z|, and the asymptotic one from the next. */
const SERIES_END = 2;
const ASYMPTOTIC_START = 19;

/** K₀ = Σ (Hₖ − ln(z/2) − γ) (z/2)²ᵏ / k!², with the harmonic numbers Hₖ, and K₁ = −K₀′. */
function ascending(z: Complex): [Complex, Complex] {
  const log = add(Complex.log(scale(z, 0.5)), [EULER, 0]);
  const quarter = scale(multiply(z, z), 0.25);
  let [term, value, slope]: Complex[] = [[1, 0], scale(log, -1), [1, 0]];
  for (let k = 1, harmonic = 1; Complex.abs(term) > 1e-18; k++, harmonic += 1 / k) {
    term = scale(multiply(term, quarter), 1 / (k * k));
    const part = multiply(term, [harmonic - log[0], -log[1]]);
    value = add(value, part);
    slope = add(slope, subtract(term, scale(part, 2 * k)));
  }
  return [value, divide(slope, z)];
}

/** √(2z/π) eᶻ K_order(z), by Hankel's expansion. */
function asymptotic(order: number, z: Complex): Complex {
  const step = divide([1 / 8, 0], z);
  let [term, sum]: Complex[] = [
    [1, 0],
    [1, 0],
  ];
  for (let k = 1; k < 2 * ASYMPTOTIC_START && Math.abs(term[0]) + Math.abs(term[1]) > 1e-17; k++) {
    term = scale(multiply(term, step), (4 * order * order - (2 * k - 1) ** 2) / k);
    sum = add(sum, term);
  }
  return sum;
}

/** √(2z/π) eᶻ times K₀ and K₁, by the backward recurrence for Tricomi's U(k + ½, 1, 2z) (Temme 1975). */
function byRecurrence(z: Complex): [Complex, Complex] {
  let [ratioRe, ratioIm, sumRe, sumIm] = [0, 0, 1, 0];
  for (let k = Math.ceil(12 + 380 / (Complex.abs(z) + z[0])); k > 0; k--) {
    const re = 2 * (k + z[0]) - (k + 1) * ratioRe;
    const im = 2 * z[1] - (k + 1) * ratioIm;
    const factor = (k - 0.5) ** 2 / (k * (re * re + im * im));
    ratioRe = factor * re;
    ratioIm = -factor * im;
    const next = 1 + ratioRe * sumRe - ratioIm * sumIm;
    sumIm = ratioRe * sumIm + ratioIm * sumRe;
    sumRe = next;
  }
  const first = divide([1, 0], [sumRe, sumIm]);
  return [first, multiply(first, divide([z[0] + 0.5 - ratioRe, z[1] - ratioIm], z))];
}

/** eᶻ K₀(z) and eᶻ K₁(z), for Re z ≥ 0. */
function scaledPair(z: Complex): Complex[] {
  const size = Complex.abs(z);
  if (size <= SERIES_END) return ascending(z).map((value) => multiply(value, Complex.exp(z)));
  const root = Complex.sqrt(divide([Math.PI / 2, 0], z));
  const pair = size < ASYMPTOTIC_START ? byRecurrence(z) : [asymptotic(0, z), asymptotic(1, z)];
  return pair.map((value) => multiply(value, root));
}

/** Multiplies entry n by iⁿ to the power `turn`, and all by `factor`. */
function turned(values: readonly Complex[], turn: 1 | -1 | 2, factor: Complex = [1, 0]): Complex[] {
  let next = factor;
  return values.map((value) => {
    const product = multiply(value, next);
    next = multiply(next, turn === 2 ? [-1, 0] : [0, turn]);
    return product;
  });
}

/** The modified Bessel functions I₀(z) … I_highest(z). */
export function besselI(highest: number, argument: number | Complex): Complex[] {
  const z = Complex.from(argument);
  if (z[0] < 0) return turned(besselI(highest, scale(z, -1)), 2);
  const size = Complex.abs(z);
  const values = Array.from({ length: highest + 1 }, (_, n): Complex => [n === 0 ? 1 : 0, 0]);
  if (size === 0) return values;
  let ratio: Complex = [0, 0];
  for (let n = Math.ceil(Math.max(highest, size) + 8 * Math.cbrt(size)) + 12; n > 0; n--) {
    const divisor = add([2 * n, 0], multiply(z, ratio));
    ratio = divide(z, divisor[0] === 0 && divisor[1] === 0 ? [Number.EPSILON, 0] : divisor);
    if (n <= highest) values[n] = ratio;
  }
  // The Wronskian: I₀ K₁ + I₁ K₀ = 1/z.
  const [k0, k1] = scaledPair(z);
  values[0] = divide(Complex.exp(z), multiply(z, add(k1, multiply(ratio, k0))));
  for (let n = 1; n <= highest; n++) values[n] = multiply(values[n], values[n - 1]);
  return values;
}

/** The modified Bessel functions K₀(z) … K_highest(z). */
export function besselK(highest: number, argument: number | Complex): Complex[] {
  const z = Complex.from(argument);
  if (z[0] < 0) {
    const regular = besselI(highest, scale(z, -1));
    const jump: Complex = [0, z[1] < 0 ? Math.PI : -Math.PI];
    return turned(besselK(highest, scale(z, -1)), 2).map((value, n) => add(value, multiply(jump, regular[n])));
  }
  const decay = Complex.exp(scale(z, -1));
  const values = scaledPair(z).map((value) => multiply(value, decay));
  const inverse = divide([2, 0], z);
  for (let n = 1; n < highest; n++) values.push(add(values[n - 1], scale(multiply(values[n], inverse), n)));
  return values.slice(0, highest + 1);
}

/** The Bessel functions J₀(z) … J_highest(z). */
export function besselJ(highest: number, argument: number | Complex): Complex[] {
  const [re, im] = Complex.from(argument);
  return turned(besselI(highest, [im, -re]), 1);
}

/** The Hankel functions of the second kind, J − iY, of orders 0 … highest: outgoing waves for the factor exp(+iωt). */
export function hankel2(highest: number, argument: number | Complex): Complex[] {
  const [re, im] = Complex.from(argument);
  if (re >= 0 || im < 0) return turned(besselK(highest, [-im, re]), 1, [0, 2 / Math.PI]);
  const first = hankel1(highest, argument);
  return besselJ(highest, argument).map((value, n) => subtract(scale(value, 2), first[n]));
}

/** The Hankel functions of the first kind, J + iY, of orders 0 … highest. */
export function hankel1(highest: number, argument: number | Complex): Complex[] {
  const [re, im] = Complex.from(argument);
  if (re >= 0 || im >= 0) return turned(besselK(highest, [im, -re]), -1, [0, -2 / Math.PI]);
  return hankel2(highest, [re, -im]).map(Complex.conjugate);
}

/** The Bessel functions of the second kind Y₀(z) … Y_highest(z). */
export function besselY(highest: number, argument: number | Complex): Complex[] {
  const second = hankel2(highest, argument);
  return hankel1(highest, argument).map((value, n) => multiply(subtract(value, second[n]), [0, -0.5]));
}
