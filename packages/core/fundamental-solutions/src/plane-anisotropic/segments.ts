// The static kernel along a straight element (Denda, Araki and Yong 2004, eqs 55–57). There x + p y = w (ξ − u), so
// both layers follow from Q_m = ∫ ξᵐ/(ξ − u) dξ over [−1, 1].
import type { ExtendedStiffness } from '@greenbound/materials';
import { Complex, range } from '@greenbound/numerics';
import type { IntegrateSegment, Segment } from '../kernel.ts';
import { expand } from './expansion.ts';
import { sumSeries } from './series.ts';

/** ∫ ξᵐ dξ over [−1, 1]. */
export const powerIntegral = (m: number): number => (m % 2 ? 0 : 2 / (m + 1));

/** Q_0 to Q_last. With the source on the element they are finite parts. */
function cauchyIntegrals(u: Complex, last: number, onElement: boolean): Complex[] {
  const size = Complex.abs(u);
  const Q: Complex[] = [];
  if (size > 4) {
    // Far away, the recurrence is stable only downwards.
    const inverse = Complex.divide([1, 0], u);
    let value: Complex = [0, 0];
    for (let m = last + Math.ceil(37 / Math.log(size)); m >= 0; m--) {
      value = Complex.multiply([value[0] - powerIntegral(m), value[1]], inverse);
      if (m <= last) Q.unshift(value);
    }
    return Q;
  }
  const [right, left] = [1, -1].map((end) => Math.log(Math.hypot(end - u[0], u[1]) || 1));
  Q.push([right - left, onElement ? 0 : Math.atan2(2 * u[1], (u[0] - 1) * (u[0] + 1) + u[1] ** 2)]);
  for (let m = 0; m < last; m++) Q.push(Complex.add(Complex.multiply(u, Q[m]), [powerIntegral(m), 0]));
  return Q;
}

/** For each m, ∫ ξᵐ ln((x + p y)/length) dl; then for each m, ∫ ξᵐ (n_y − p n_x)/(x + p y) dl. */
function rootIntegrals({ x, y, dx, dy, sign, order, at }: Segment, [re, im]: Complex, length: number): Complex[] {
  const u: Complex = at === undefined ? Complex.divide([-x - re * y, -im * y], [dx + re * dy, im * dy]) : [at, 0];
  const Q = cauchyIntegrals(u, order + 1, at !== undefined);
  // The logarithm is continued from the further end, so that every root has the same branch.
  const end = x * dx + y * dy < 0 ? -1 : 1;
  const [endX, endY] = [(x + end * dx) / length, (y + end * dy) / length];
  const log = Complex.log([endX + re * endY, im * endY]);
  const jacobian = Math.hypot(dx, dy);
  const integrals: Complex[] = [];
  for (let m = 0; m <= order; m++) {
    const rest = Complex.subtract(Q[m + 1], Complex.scale(Q[0], (-end) ** (m + 1)));
    integrals.push(
      Complex.subtract(Complex.scale(log, jacobian * powerIntegral(m)), Complex.scale(rest, jacobian / (m + 1))),
    );
  }
  for (let m = 0; m <= order; m++) integrals.push(Complex.scale(Q[m], -sign));
  return integrals;
}

/** Taylor coefficients about a cluster of roots come from a circle of this radius in δ, with an error of 0.4³². */
const [RADIUS, SPARE_POINTS] = [0.4, 32];

/** The integrals of the field kernel of `anisotropicPlane`, whether or not its roots coincide. */
export function staticSegments(stiffness: ExtendedStiffness, length: number): IntegrateSegment {
  const { components, clusters, terms, field, stressFunction, meanField } = expand(stiffness);
  const size = components ** 2;
  const stride = size + (size & 1);
  let first = 0;
  const samples = range(clusters.length / 3).flatMap((c) => {
    const [re, im, count] = clusters.subarray(3 * c);
    const points = count > 1 ? count + SPARE_POINTS : 1;
    const term = first;
    first += count;
    return range(points).map((j) => {
      const angle = (2 * Math.PI * j) / points;
      const p = Complex.add([re, im], Complex.polar(count > 1 ? RADIUS * im : 0, angle));
      return { p, term, weights: range(count).map((m) => Complex.polar(RADIUS ** -m / points, -m * angle)) };
    });
  });
  const series: Float64Array[] = [];
  return (segment, _tolerance, single, double) => {
    const count = segment.order + 1;
    for (let k = 0; k < 2 * count; k++) series[k] = series[k]?.fill(0) ?? new Float64Array(2 * terms);
    for (const { p, term, weights } of samples) {
      rootIntegrals(segment, p, length).forEach(([re, im], k) => {
        for (let m = 0; m < weights.length; m++) {
          series[k][2 * (term + m)] += re * weights[m][0] - im * weights[m][1];
          series[k][2 * (term + m) + 1] += re * weights[m][1] + im * weights[m][0];
        }
      });
    }
    const jacobian = Math.hypot(segment.dx, segment.dy);
    for (let m = 0; m < count; m++) {
      sumSeries(field, size, series[m], single, m * stride, 1);
      sumSeries(stressFunction, size, series[count + m], double, m * stride, 1);
      for (let k = 0; k < size; k++) single[m * stride + k] -= jacobian * powerIntegral(m) * meanField[k];
    }
  };
}
