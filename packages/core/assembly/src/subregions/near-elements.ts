// Kelvin's kernels over the elements on and near a source, after Araújo and Gray (2008).
import type { EvaluateKernel } from '@greenbound/fundamental-solutions';
import {
  between,
  CORNERS,
  mapPanel,
  monomials,
  nearestOnPanel,
  type Point,
  type ReferencePoint,
  shapeValues,
  surfacePoint,
} from '@greenbound/geometry';
import { add, cross, distance, dot, norm, scale, subtract } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import type { SlottedElement } from '@greenbound/regularization';
import { tractionByEdges } from './edge-integrals.ts';

/** Gauss points along and across the rays of a triangle. The cubic triples the degree along them: 8 would leave 3e-4. */
const [ALONG, ACROSS] = [16, 8];
/** Doubles that the values of Kelvin's kernel take at one point. */
const STRIDE = 10;
/** The widest step in asinh(s/h), for a base at the height h, that one triangle may span. */
const WIDEST = 2.5;

/** An element is near a source within this many of its radii from its centre. */
export const NEAR = 1.3;

/** Integrates over single elements, into slots laid out as an `Integrator`'s. */
export class NearElements {
  readonly #evaluate: EvaluateKernel;
  readonly #poissonRatio: number;
  readonly #source = new Float64Array(3);
  readonly #frame = new Float64Array(9);
  readonly #powers = new Float64Array(16);
  readonly #points = new Float64Array(6 * ALONG);
  readonly #weighted = new Float64Array(16 * ALONG);
  readonly #values = [0, 1].map(() => new Float64Array(STRIDE * (ALONG + 1)));
  /** For T and for U: the integral against each monomial. */
  readonly #moments = [0, 1].map(() => new Float64Array(9 * 16));

  constructor(evaluate: EvaluateKernel, poissonRatio: number) {
    this.#evaluate = evaluate;
    this.#poissonRatio = poissonRatio;
  }

  /** One ray from the apex to the point `end` of an edge. Telles' cubic, centred on the apex, is ρ = t³. */
  #addRay(
    { panel, sign, basis, singleSlots }: SlottedElement,
    apex: ReferencePoint,
    end: ReferencePoint,
    weight: number,
  ): void {
    const { points: abscissae, weights } = gaussLegendre(ALONG);
    const [f, points, weighted, { terms }] = [this.#frame, this.#points, this.#weighted, basis];
    for (let q = 0; q < ALONG; q++) {
      const t = (1 + abscissae[q]) / 2;
      const rho = t * t * t;
      const xi = apex[0] + rho * (end[0] - apex[0]);
      const eta = apex[1] + rho * (end[1] - apex[1]);
      mapPanel(panel, xi, eta, f);
      const nx = f[4] * f[8] - f[5] * f[7];
      const ny = f[5] * f[6] - f[3] * f[8];
      const nz = f[3] * f[7] - f[4] * f[6];
      const jacobian = Math.sqrt(nx * nx + ny * ny + nz * nz);
      for (let k = 0; k < 3; k++) points[6 * q + k] = f[k];
      points[6 * q + 3] = (sign * nx) / jacobian;
      points[6 * q + 4] = (sign * ny) / jacobian;
      points[6 * q + 5] = (sign * nz) / jacobian;
      monomials(xi, eta, terms, this.#powers);
      const area = weight * weights[q] * 1.5 * t * t * rho * jacobian;
      for (let m = 0; m < terms; m++) weighted[ALONG * m + q] = area * this.#powers[m];
    }
    const layers = singleSlots.length > 0 ? 2 : 1;
    this.#evaluate(this.#source, points, ALONG, layers > 1 ? this.#values[1] : null, this.#values[0]);
    for (let layer = 0; layer < layers; layer++) {
      const [values, moments] = [this.#values[layer], this.#moments[layer]];
      for (let m = 0; m < terms; m++) {
        for (let k = 0; k < 9; k++) {
          let sum = 0;
          for (let q = 0; q < ALONG; q++) sum += weighted[ALONG * m + q] * values[STRIDE * q + k];
          moments[9 * m + k] += sum;
        }
      }
    }
  }

  /** The triangles between the apex and each edge. One that is low and wide is split, since its rays are not graded sideways. */
  #addTriangles(element: SlottedElement, apex: ReferencePoint, gap: number): void {
    const { tangents } = surfacePoint(element.panel, apex);
    const inPlane = ([xi, eta]: ReferencePoint): number[] =>
      add(scale(tangents[0], xi - apex[0]), tangents[1], eta - apex[1]);
    const { points, weights } = gaussLegendre(ACROSS);
    const corners = CORNERS[element.panel.shape];
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % corners.length];
      const doubleArea = (from[0] - apex[0]) * (to[1] - apex[1]) - (from[1] - apex[1]) * (to[0] - apex[0]);
      if (doubleArea < 1e-9) return;
      const [a, side] = [inPlane(from), subtract(inPlane(to), inPlane(from))];
      const length = norm(side);
      const [start, height] = [dot(a, side) / length, Math.hypot(norm(cross(a, side)) / length, gap)];
      const [low, high] = [start, start + length].map((s) => Math.asinh(s / height));
      const pieces = Math.ceil((high - low) / WIDEST);
      const cut = (piece: number): number =>
        (height * Math.sinh(low + ((high - low) * piece) / pieces) - start) / length;
      for (let piece = 0; piece < pieces; piece++) {
        const [first, half] = [cut(piece), (cut(piece + 1) - cut(piece)) / 2];
        for (let q = 0; q < ACROSS; q++)
          this.#addRay(
            element,
            apex,
            between(from, to, first + half * (1 + points[q])),
            doubleArea * half * weights[q],
          );
      }
    });
  }

  /**
   * Adds ∫ U N dS, and ∫ T (N − N(p)) dS + N(p) ∫ T dS, where p is the element's point nearest to the source. The last
   * integral is taken round the edges; it is left to rigid translation if the source lies on the element, at `host`.
   */
  add(element: SlottedElement, source: Point, host: ReferencePoint | undefined, slots: Float64Array): void {
    const { panel, sign, basis, doubleSlots, singleSlots } = element;
    const foot = host ? { at: host, point: source } : nearestOnPanel(panel, source);
    this.#source.set(source);
    for (const moments of this.#moments) moments.fill(0);
    this.#addTriangles(element, foot.at, distance(foot.point, source));
    [doubleSlots, singleSlots].forEach((targets, layer) => {
      const moments = this.#moments[layer];
      for (let a = 0; a < targets.length; a++) {
        for (let m = 0; m < basis.terms; m++) {
          const coefficient = basis.coefficients[m][a];
          for (let k = 0; k < 9 && coefficient !== 0; k++)
            slots[STRIDE * targets[a] + k] += coefficient * moments[9 * m + k];
        }
      }
    });
    const exact = host ? undefined : tractionByEdges(panel, source, foot.point, this.#poissonRatio);
    shapeValues(basis, foot.at).forEach((shape, a) => {
      for (let k = 0; k < 9; k++)
        slots[STRIDE * doubleSlots[a] + k] += shape * (sign * (exact?.[k] ?? 0) - this.#moments[0][k]);
    });
  }
}
