// Stokes's solution for a point force, convolved in closed form with the hat functions of equal time steps.
import type { IsotropicElasticity } from '@greenbound/materials';

/**
 * The response, at a distance and at each lag k, to a force that is 1 at k steps before now and falls linearly to 0 one
 * step to either side. With e the unit vector from the source, n the normal, i the force's direction and j the response's:
 *
 *     U_ij = A δ_ij + B e_i e_j,      T_ij = P (e·n δ_ij + n_i e_j) + Q e·n e_i e_j + R e_i n_j.
 *
 * The hats sum to 1, so the lags sum to Kelvin's solution.
 */
export class StokesLags {
  /** A, B, P, Q and R for each lag. Those from `first` to `last` are valid, and the rest stand for zero. */
  readonly values: Float64Array;
  first = 0;
  last = 0;
  /** How far P and S waves go in a step. T jumps at each multiple of these. */
  readonly strides: readonly [number, number];
  readonly #lags: number;
  readonly #shear: number;
  readonly #lame: number;
  readonly #factor: number;
  /** 4πρr (A, B)/dt² for a force that is constant over a step. */
  readonly #boxes: Float64Array | undefined;

  /** The last of the `lags` takes in all later ones. With `stepwise`, U is for a force that is 1 from k + 1 to k steps ago. */
  constructor(
    { shearModulus, poissonRatio, density }: IsotropicElasticity & { density: number },
    dt: number,
    lags: number,
    stepwise = false,
  ) {
    this.#shear = shearModulus;
    this.#lame = (2 * shearModulus * poissonRatio) / (1 - 2 * poissonRatio);
    const stride = (modulus: number): number => dt * Math.sqrt(modulus / density);
    this.strides = [stride(this.#lame + 2 * shearModulus), stride(shearModulus)];
    this.#factor = (dt * dt) / (4 * Math.PI * density);
    this.#lags = lags;
    this.#boxes = stepwise ? new Float64Array(2 * lags) : undefined;
    this.values = new Float64Array(5 * lags);
  }

  /** Adds a term of 4πρr (A, B)/dt² that is (a, b) times a function with this value and this slope in r. */
  #add(lag: number, a: number, b: number, value: number, slope: number): void {
    const at = 5 * Math.min(lag, this.#lags - 1);
    const values = this.values;
    values[at] += a * value;
    values[at + 1] += b * value;
    values[at + 2] += a * slope;
    values[at + 3] += b * slope;
  }

  #addBox(lag: number, a: number, b: number, value: number): void {
    if (!this.#boxes) return;
    const at = 2 * Math.min(lag, this.#lags - 1);
    this.#boxes[at] += a * value;
    this.#boxes[at + 1] += b * value;
  }

  /** A wave front, whose slowness is in steps for each length. */
  #addFront(r: number, slowness: number, a: number, b: number): void {
    const lag = Math.floor(r * slowness);
    const part = r * slowness - lag;
    const size = slowness * slowness;
    this.#addBox(lag, a, b, size);
    this.#add(lag, a, b, size * (1 - part), -size * slowness);
    this.#add(lag + 1, a, b, size * part, size * slowness);
  }

  /** Fills `values` for the distance r. */
  evaluate(r: number): void {
    const values = this.values;
    const fast = 1 / this.strides[0];
    const slow = 1 / this.strides[1];
    const top = this.#lags - 1;
    this.first = Math.min(Math.floor(r * fast), top);
    this.last = Math.min(Math.floor(r * slow) + 1, top);
    for (let at = 5 * this.first; at < 5 * this.last + 5; at++) values[at] = 0;
    this.#addFront(r, fast, 0, 1);
    this.#addFront(r, slow, 1, -1);
    // ∫ λ f(t − λr) dλ between the fronts, step by step, with the limits clipped to the step.
    for (let lag = this.first; lag <= top && lag < r * slow; lag++)
      this.#addBetween(lag, r, Math.max(fast, lag / r), lag === top ? slow : Math.min(slow, (lag + 1) / r));
    const factor = this.#factor / r;
    const boxes = this.#boxes;
    for (let lag = this.first, at = 5 * lag; lag <= this.last; lag++, at += 5) {
      const A = factor * values[at];
      const B = factor * values[at + 1];
      const slopeA = factor * values[at + 2] - A / r;
      const slopeB = factor * values[at + 3] - B / r;
      values[at] = boxes ? factor * boxes[2 * lag] : A;
      values[at + 1] = boxes ? factor * boxes[2 * lag + 1] : B;
      if (boxes) boxes[2 * lag] = boxes[2 * lag + 1] = 0;
      values[at + 2] = this.#shear * (slopeA + B / r);
      values[at + 3] = 2 * this.#shear * (slopeB - (2 * B) / r);
      values[at + 4] = this.#lame * (slopeA + slopeB + (2 * B) / r) + (2 * this.#shear * B) / r;
    }
  }

  #addBetween(lag: number, r: number, from: number, to: number): void {
    const second = (to * to - from * from) / 2;
    const third = (to * to * to - from * from * from) / 3;
    this.#addBox(lag, -1, 3, second);
    this.#add(lag, -1, 3, (lag + 1) * second - r * third, -third);
    this.#add(lag + 1, -1, 3, r * third - lag * second, third);
  }
}
