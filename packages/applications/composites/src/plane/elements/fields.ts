import type { State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { accumulate, add, distance, dot, range, scale, subtract } from '@greenbound/numerics';
import { type Circle, kernelRound, lastHarmonic, ruleFor } from './circle.ts';
import { addScaled, apply } from './dense.ts';
import type { Trace } from './fibre.ts';
import { sampled, valueAt } from './harmonics.ts';
import type { PlaneMedium } from './medium.ts';
import { footOn, OuterBoundary } from './outer-boundary.ts';
import type { CircleSolution } from './solve.ts';

/** A circle of a region's boundary. `sign` is 1 if the region is inside it. */
interface Contour extends Circle, Trace<Float64Array> {
  sign: number;
}

/** Nearer to a circle than this part of its radius, the state is interpolated from the circle itself. */
const SKIN = 2e-4;
/** The same for the outer boundary, as a part of half an element. */
const WALL_SKIN = 0.1;

const blend = (a: State, b: State, part: number): State => ({
  field: add(a.field, subtract(b.field, a.field), part),
  flux: a.flux.map((row, J) => add(row, subtract(b.flux[J], row), part)),
});

/**
 * The linear field that fits a layer's outer contour, and the contours without it. A stiff fibre moves far more than it
 * strains, and quadrature would turn that motion into stress.
 */
function linearPartOf(medium: PlaneMedium, contours: readonly Contour[]) {
  const { components } = medium.fundamental;
  const [outer] = contours;
  const level = range(components).map((J) => outer.field[J]);
  const gradient = level.map((_, J) => [1, 2].map((term) => outer.field[term * components + J] / outer.radius));
  const flux = medium.fluxOf(gradient);
  const firstHarmonics = (tensor: number[][]): number[] => [0, 1].flatMap((k) => tensor.map((row) => row[k]));
  const rest = contours.map((contour) => {
    const [field, traction] = [contour.field.slice(), contour.traction.slice()];
    accumulate(field, [...level, ...scale(firstHarmonics(gradient), contour.radius)], -1);
    accumulate(traction.subarray(components), firstHarmonics(flux), -1);
    return { ...contour, field, traction };
  });
  return { level, gradient, flux, rest };
}

/** The in-plane field and its own flux, without any prestress, for one combination of the loads. */
export class CircleFields {
  readonly #solution: CircleSolution;
  readonly #components: number;
  readonly #amplitudes: Float64Array;
  /** By element: its one layer. */
  readonly #densities: Float64Array[][];
  readonly #rims: Contour[];
  /** By element and layer: the outer contour, and any inner one. */
  readonly #layers: Contour[][][];
  readonly #linearParts = new Map<Contour[], ReturnType<typeof linearPartOf>>();
  readonly #samples = new Map<Float64Array, Map<number, Float64Array>>();

  constructor(solution: CircleSolution, weights: readonly number[]) {
    const { loads, elements, condensed } = solution;
    const mix = (pick: (load: (typeof loads)[number]) => Float64Array): Float64Array => {
      const sum = new Float64Array(pick(loads[0]).length);
      for (const [k, load] of loads.entries()) addScaled(sum, pick(load), weights[k]);
      return sum;
    };
    const incident = elements.map((_, k) => mix((load) => load.incident[k]));
    this.#solution = solution;
    this.#components = solution.matrix.fundamental.components;
    this.#amplitudes = mix((load) => load.amplitudes);
    this.#densities = condensed.map(({ density }, k) => [apply(density, incident[k])]);
    this.#rims = elements.map(({ centre, radius }, k) => {
      const [field, traction] = Object.values(condensed[k].rim).map((map) => apply(map, incident[k]));
      return { centre, radius, sign: -1, field, traction };
    });
    this.#layers = elements.map(({ centre, radius: outermost, fibre }, k) => {
      let [field, radius] = [apply(condensed[k].within, incident[k]), outermost];
      return condensed[k].layers.map(({ traction, inner }, layer) => {
        const given = Float64Array.from([...field, ...weights]);
        const outer = { centre, radius, sign: 1, field, traction: apply(traction, given) };
        if (!inner) return [outer];
        [field, radius] = [apply(inner.field, given), fibre.layers[layer].inner];
        return [outer, { centre, radius, sign: -1, field, traction: apply(inner.traction, given) }];
      });
    });
  }

  /** Adds `factor` times the integrals round a circle of the single layer `traction`, less the double layer `field`. */
  #addCircle(
    sums: number[][],
    medium: PlaneMedium,
    circle: Circle,
    layers: Float64Array[],
    factor: number,
    point: Point,
    tolerance: number,
  ): void {
    const components = this.#components;
    const apart = distance(circle.centre, point);
    // Near the circle, the poles of a flux kernel multiply harmonic k by k·depth, and those of a double layer by k²·depth.
    const depth = Math.abs(apart / circle.radius - 1);
    const growth = depth < 1 ? -Math.log(tolerance) : 1;
    const allowed = (tolerance / growth) * (layers.length > 1 ? Math.min(1, depth) / (2 * growth) : 1);
    const { points } = ruleFor(
      lastHarmonic(medium, circle.radius, apart, allowed),
      (layers[0].length / components) | 1,
    );
    const weight = (2 * Math.PI * circle.radius * factor) / points;
    for (let k = 0; k < 2; k++) {
      const sum = sums[k];
      if (sum.length === 0) continue;
      const { single, double, stride } = kernelRound(medium, k === 0 ? 'field' : 'flux', circle, point, points);
      for (let layer = 0; layer < layers.length; layer++) {
        const kernel = layer === 0 ? single : double;
        const values = this.#sampled(layers[layer], points);
        for (let I = 0; I < sum.length; I++) {
          let total = 0;
          for (let q = 0; q < points; q++)
            for (let J = 0; J < components; J++)
              total += kernel[q * stride + J * sum.length + I] * values[q * components + J];
          sum[I] += (layer === 0 ? weight : -weight) * total;
        }
      }
    }
  }

  #sampled(harmonics: Float64Array, count: number): Float64Array {
    const kept = this.#samples.get(harmonics) ?? new Map<number, Float64Array>();
    const values = kept.get(count) ?? sampled(harmonics, this.#components, count, count - 1);
    if (count <= 4096) this.#samples.set(harmonics, kept.set(count, values));
    return values;
  }

  /** The state at the point of a contour that is nearest to `point`. */
  #onContour(medium: PlaneMedium, { centre, radius, field, traction }: Contour, point: Point): State {
    const angle = Math.atan2(point[1] - centre[1], point[0] - centre[0]);
    const normal = [Math.cos(angle), Math.sin(angle)];
    const { value, slope } = valueAt(field, this.#components, angle);
    const gradient = slope.map((each) => scale([-normal[1], normal[0]], each / radius));
    const borne = valueAt(traction, this.#components, angle).value;
    return { field: value, flux: medium.surfaceFlux(normal, borne, gradient, { point, field: value }) };
  }

  /** The state in a region with these contours, from `integral` except within the skin of one. */
  #near(medium: PlaneMedium, contours: readonly Contour[], point: Point, integral: (point: Point) => State): State {
    for (const contour of contours) {
      const { centre, radius, sign } = contour;
      const apart = distance(centre, point);
      const depth = sign * (1 - apart / radius);
      if (depth >= SKIN) continue;
      const surface = this.#onContour(medium, contour, point);
      if (depth < 1e-7) return surface;
      const deeper = add(centre, subtract(point, centre), (radius * (1 - sign * SKIN)) / apart);
      return blend(surface, integral(deeper), depth / SKIN);
    }
    return integral(point);
  }

  #stateOf([field, flux]: number[][]): State {
    return { field, flux: range(this.#components).map((J) => flux.slice(2 * J, 2 * J + 2)) };
  }

  /** At a point of the matrix. In a lattice it lies in the cell, or beside an element itself and not beside a copy. */
  inMatrix(point: Point, tolerance: number, fluxOnly = false): State {
    const { matrix, elements, surroundings } = this.#solution;
    const integral = (at: Point): State => {
      const { field, flux } = surroundings.stateAt(at, this.#amplitudes);
      const sums = [fluxOnly ? [] : field, flux.flat()];
      for (const shift of surroundings.shifts) {
        const moved = subtract(at, shift);
        for (let k = 0; k < elements.length; k++)
          this.#addCircle(sums, matrix, elements[k], this.#densities[k], 1, moved, tolerance);
      }
      return this.#stateOf(sums);
    };
    return this.#near(matrix, this.#rims, point, (at) => {
      if (!(surroundings instanceof OuterBoundary)) return integral(at);
      // Beside the ends of discontinuous elements the integral is rough.
      const { boundary } = surroundings;
      const { foot, behind } = footOn(boundary, at);
      const skin = WALL_SKIN * boundary.panels[foot.element].radius;
      if (behind && foot.distance >= skin) return integral(at);
      const surface = surroundings.stateOn(foot, this.#amplitudes);
      if (!behind || foot.distance < 1e-6 * skin) return surface;
      const deeper = add(at, subtract(at, foot.point), skin / foot.distance - 1);
      const clear =
        footOn(boundary, deeper).foot.distance > skin / 2 &&
        elements.every(({ centre, radius }) => distance(centre, deeper) > radius * (1 + SKIN));
      return clear ? blend(surface, integral(deeper), foot.distance / skin) : surface;
    });
  }

  /** At a point of one layer of an element. */
  inLayer(element: number, layer: number, point: Point, tolerance: number, fluxOnly = false): State {
    const { medium } = this.#solution.elements[element].fibre.layers[layer];
    const contours = this.#layers[element][layer];
    return this.#near(medium, contours, point, (at) => {
      const linear = this.#linearParts.get(contours) ?? linearPartOf(medium, contours);
      this.#linearParts.set(contours, linear);
      const offset = subtract(at, contours[0].centre);
      const sums = [
        fluxOnly ? [] : linear.gradient.map((row, J) => linear.level[J] + dot(row, offset)),
        linear.flux.flat(),
      ];
      for (const contour of linear.rest)
        this.#addCircle(sums, medium, contour, [contour.traction, contour.field], contour.sign, at, tolerance);
      return this.#stateOf(sums);
    });
  }

  /** In the matrix, at a point of an element's rim. */
  onRim(element: number, point: Point): State {
    return this.#onContour(this.#solution.matrix, this.#rims[element], point);
  }

  /** ∮ u ⊗ n ds as `[J][k]`, out of the matrix on all rims, and round each layer of each element. */
  gradientIntegrals(): { rims: number[][]; layers: number[][][][] } {
    const components = this.#components;
    const round = (contours: readonly Contour[]): number[][] =>
      range(components).map((J) =>
        [1, 2].map((term) =>
          contours.reduce(
            (sum, { sign, radius, field }) => sum + sign * Math.PI * radius * field[term * components + J],
            0,
          ),
        ),
      );
    return { rims: round(this.#rims), layers: this.#layers.map((layers) => layers.map(round)) };
  }

  /** ∮ u ⊗ n ds round the outer boundary, if there is one. */
  wallIntegral(): number[][] | undefined {
    const { surroundings } = this.#solution;
    return surroundings instanceof OuterBoundary ? surroundings.gradientIntegral(this.#amplitudes) : undefined;
  }
}
