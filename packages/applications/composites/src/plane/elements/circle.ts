// The integrals of a kernel times each harmonic round a circle, whose normal points away from its centre. The trapezoidal
// rule converges geometrically, at a rate that the distance of the source fixes.
import { evaluateAt, valueStride } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';
import { blank, type Rows } from './dense.ts';
import { onLadder, unitCircle } from './harmonics.ts';
import type { PlaneMedium } from './medium.ts';

export interface Circle {
  centre: Point;
  radius: number;
}

/** The nodes of a circle. */
export function nodesOn({ centre, radius }: Circle, count: number): number[][] {
  const table = unitCircle(count);
  return range(count).map((q) => [centre[0] + radius * table[2 * q], centre[1] + radius * table[2 * q + 1]]);
}

/** The last harmonic of a kernel round a circle that exceeds `tolerance`, from a point `apart` from the centre. */
export function lastHarmonic({ roundness }: PlaneMedium, radius: number, apart: number, tolerance: number): number {
  const terms = (depth: number): number => Math.ceil(-Math.log(tolerance) / Math.log1p(roundness * depth));
  if (apart > radius) return 1 + terms(apart / radius - 1);
  // Even from the centre, a kernel has a few harmonics, and an anisotropic one has them all.
  return 4 + terms(Math.min(radius / apart - 1, 1 / (1 - roundness ** 2)));
}

/** How many of a density's `terms` matter against such a kernel, and how many points integrate their product. */
export function ruleFor(last: number, terms: number): { terms: number; points: number } {
  const kept = Math.min(terms, 2 * last + 1);
  return { terms: kept, points: onLadder(last + (kept >> 1) + 1) };
}

let [points, single, double] = [0, 0, 0].map(() => new Float64Array(0));
const source = new Float64Array(3);

/** A kernel's two layers from `point` at `count` points of a circle, the first at the angle `phase`. Valid until the next call. */
export function kernelRound(
  { fundamental }: PlaneMedium,
  which: 'field' | 'flux',
  { centre, radius }: Circle,
  point: Point,
  count: number,
  phase = 0,
): { single: Float64Array; double: Float64Array; stride: number } {
  const stride = valueStride(fundamental, fundamental[which]);
  if (points.length < 6 * (count + 1)) points = new Float64Array(12 * (count + 1));
  if (single.length < stride * (count + 1))
    [single, double] = [0, 1].map(() => new Float64Array(2 * stride * (count + 1)));
  const table = unitCircle(count);
  const cosine = Math.cos(phase);
  const sine = Math.sin(phase);
  for (let q = 0, p = 0; q < count; q++, p += 6) {
    points[p + 3] = table[2 * q] * cosine - table[2 * q + 1] * sine;
    points[p + 4] = table[2 * q] * sine + table[2 * q + 1] * cosine;
    points[p] = radius * points[p + 3];
    points[p + 1] = radius * points[p + 4];
  }
  source[0] = point[0] - centre[0];
  source[1] = point[1] - centre[1];
  fundamental[which].evaluate(source, points, count, single, double);
  return { single, double, stride };
}

/** Adds to the rows of one source, from `first`, `weight` times the sum of the values times each of `terms` harmonics. */
function addMoments(
  matrix: Rows,
  first: number,
  components: number,
  values: Float64Array,
  { terms, points: count }: { terms: number; points: number },
  weight: number,
  phase = 0,
): void {
  const table = unitCircle(count);
  const stride = components * components + (components & 1);
  for (let k = 0; 2 * k <= terms; k++) {
    const cosine = phase === 0 ? weight : weight * Math.cos(k * phase);
    const sine = phase === 0 ? 0 : weight * Math.sin(k * phase);
    for (let J = 0, entry = 0; J < components; J++) {
      for (let I = 0; I < components; I++, entry++) {
        let even = 0;
        let odd = 0;
        for (let q = 0, at = 0, v = entry; q < count; q++, v += stride) {
          even += values[v] * table[at];
          odd += values[v] * table[at + 1];
          at += 2 * k;
          if (at >= table.length) at -= table.length;
        }
        const row = matrix[first + I];
        row[(k === 0 ? 0 : 2 * k - 1) * components + J] += even * cosine - odd * sine;
        if (k > 0 && 2 * k < terms) row[2 * k * components + J] += odd * cosine + even * sine;
      }
    }
  }
}

/** ∮ U φ ds and ∮ T φ ds: a row for each source and component, a column for each harmonic φ and component. */
export interface Layers {
  single: Rows;
  double?: Rows;
}

/** Adds `factor` times the integrals round a circle, from sources that are off it. */
export function addLayers(
  layers: Layers,
  medium: PlaneMedium,
  circle: Circle,
  sources: readonly Point[],
  tolerance: number,
  factor = 1,
): void {
  const { components } = medium.fundamental;
  const { centre, radius } = circle;
  for (let s = 0; s < sources.length; s++) {
    const apart = Math.sqrt((sources[s][0] - centre[0]) ** 2 + (sources[s][1] - centre[1]) ** 2);
    const rule = ruleFor(lastHarmonic(medium, radius, apart, tolerance), layers.single[0].length / components);
    const values = kernelRound(medium, 'field', circle, sources[s], rule.points);
    const weight = (2 * Math.PI * radius * factor) / rule.points;
    addMoments(layers.single, s * components, components, values.single, rule, weight);
    if (layers.double) addMoments(layers.double, s * components, components, values.double, rule, weight);
  }
}

/**
 * The integrals from a circle's own nodes. Points placed symmetrically about the source cancel the pole of T, which gives
 * its principal value. The part A ln|2 sin(s/2)| of U is integrated exactly, by the weights of Kress (1991).
 */
export function ownLayers(medium: PlaneMedium, radius: number, nodes: number): Required<Layers> {
  const { fundamental, roundness } = medium;
  const { components } = fundamental;
  const count = onLadder(nodes + 8 + 64 / Math.log((1 + roundness) / Math.max(1e-9, 1 - roundness)));
  const [near, far] = [1, Math.E].map(
    (x) => evaluateAt(fundamental, fundamental.field, [0, 0], [x * radius, 0]).single,
  );
  const slopes = range(components).flatMap((J) => range(components).map((I) => far[I][J] - near[I][J]));
  const corrections = range(count).map((q) => {
    const angle = (Math.PI * (2 * q + 1)) / count;
    const series = range(count / 2 - 1).reduce((sum, k) => sum - Math.cos((k + 1) * angle) / (k + 1), 0);
    return series - Math.log(2 * Math.sin(angle / 2));
  });
  const circle = { centre: [0, 0], radius };
  const [single, double] = [0, 1].map(() => blank(nodes * components, nodes * components));
  nodesOn(circle, nodes).forEach((node, i) => {
    const phase = (2 * Math.PI * i) / nodes + Math.PI / count;
    const values = kernelRound(medium, 'field', circle, node, count, phase);
    for (let q = 0; q < count; q++)
      for (let e = 0; e < slopes.length; e++) values.single[q * values.stride + e] += corrections[q] * slopes[e];
    const [rule, weight] = [{ terms: nodes, points: count }, (2 * Math.PI * radius) / count];
    addMoments(single, i * components, components, values.single, rule, weight, phase);
    addMoments(double, i * components, components, values.double, rule, weight, phase);
  });
  return { single, double };
}
