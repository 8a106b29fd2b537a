// Complex numbers, for set-up code. Inner loops keep the two parts in local variables instead.

/** A complex number, as `[re, im]`. */
export type Complex = readonly [re: number, im: number];

const abs = (a: Complex): number => Math.hypot(a[0], a[1]);

/** Arithmetic on {@link Complex} numbers. `sqrt` and `log` are the principal values. */
export const Complex = {
  from: (a: number | Complex): Complex => (typeof a === 'number' ? [a, 0] : a),
  polar: (modulus: number, angle: number): Complex => [modulus * Math.cos(angle), modulus * Math.sin(angle)],
  abs,
  conjugate: (a: Complex): Complex => [a[0], -a[1]],
  add: (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]],
  subtract: (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]],
  scale: (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor],
  multiply: (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]],
  divide(a: Complex, b: Complex): Complex {
    const size = Math.max(Math.abs(b[0]), Math.abs(b[1])); // keeps |b|² from overflowing
    const [re, im] = [b[0] / size, b[1] / size];
    const divisor = size * (re * re + im * im);
    return [(a[0] * re + a[1] * im) / divisor, (a[1] * re - a[0] * im) / divisor];
  },
  sqrt(a: Complex): Complex {
    const larger = Math.sqrt((abs(a) + Math.abs(a[0])) / 2);
    if (larger === 0) return [0, 0];
    const smaller = a[1] / (2 * larger);
    return a[0] >= 0 ? [larger, smaller] : [Math.abs(smaller), a[1] < 0 ? -larger : larger];
  },
  exp: (a: Complex): Complex => [Math.exp(a[0]) * Math.cos(a[1]), Math.exp(a[0]) * Math.sin(a[1])],
  log: (a: Complex): Complex => [Math.log(abs(a)), Math.atan2(a[1], a[0])],
};
