import type { IntegrateSegment, Kernel } from '@greenbound/fundamental-solutions';
import { POWERS } from '@greenbound/geometry';
import type { Vector } from '@greenbound/numerics';
import { DEFAULT_TOLERANCE, type QuadratureOptions } from './order.ts';
import type { SlottedElement } from './slotted-element.ts';

/** Meshers place midside nodes to about 1e-12. */
const MOST_DISTORTION = 1e-9;

/** Regular and singular integrals over straight, evenly divided line elements, by the kernel's own closed forms. */
export class Segments {
  /** Elements integrated so far. */
  lines = 0;
  readonly #elements: readonly SlottedElement[];
  readonly #integrate: IntegrateSegment;
  readonly #tolerance: number;
  readonly #stride: number;
  readonly #single: Float64Array;
  readonly #double: Float64Array;

  private constructor(
    elements: readonly SlottedElement[],
    integrate: IntegrateSegment,
    tolerance: number,
    stride: number,
  ) {
    this.#elements = elements;
    this.#integrate = integrate;
    this.#tolerance = tolerance;
    this.#stride = stride;
    [this.#single, this.#double] = [0, 1].map(() => new Float64Array(4 * stride));
  }

  /** The rule for `kernel`, if it has closed forms and the scheme is left open. */
  static of(
    elements: readonly SlottedElement[],
    { alongSegment }: Kernel,
    stride: number,
    { scheme = 'auto', tolerance = DEFAULT_TOLERANCE }: QuadratureOptions,
  ): Segments | undefined {
    return alongSegment && scheme === 'auto' ? new Segments(elements, alongSegment, tolerance, stride) : undefined;
  }

  serves(e: number): boolean {
    const { shape, distortion } = this.#elements[e].panel;
    return shape === 'line' && distortion <= MOST_DISTORTION;
  }

  /** Adds element `e` to its slots. If the source lies on it, `at` is its ξ. */
  add(e: number, source: Vector, at: number | undefined, slots: Float64Array): void {
    const { panel, sign, basis, singleSlots, doubleSlots } = this.#elements[e];
    const [x, y, , dx, dy] = panel.coefficients;
    const segment = { x: x - source[0], y: y - source[1], dx, dy, sign, order: basis.order, at };
    this.#integrate(segment, this.#tolerance, this.#single, this.#double);
    this.#spread(basis.coefficients, this.#single, singleSlots, slots);
    this.#spread(basis.coefficients, this.#double, doubleSlots, slots);
    this.lines++;
  }

  /** From the powers of ξ to the shape functions. */
  #spread(coefficients: number[][], moments: Float64Array, targets: readonly number[], slots: Float64Array): void {
    const stride = this.#stride;
    coefficients.forEach((row, m) => {
      const first = POWERS[m][0] * stride;
      for (let a = 0; a < targets.length; a++)
        for (let k = 0; row[a] !== 0 && k < stride; k++) slots[targets[a] * stride + k] += row[a] * moments[first + k];
    });
  }
}
