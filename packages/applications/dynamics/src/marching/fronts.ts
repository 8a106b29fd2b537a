// Quadrature whose pieces end at the wavefronts, so that each has a smooth integrand.
import {
  CORNERS,
  mapPanel,
  nearestOnPanel,
  type Panel,
  type Point,
  type ReferencePoint,
  surfacePoint,
} from '@greenbound/geometry';
import { distance, dot, subtract } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';

/** The spheres about a source on which a kernel jumps: the first `count` multiples of each stride. */
export interface Fronts {
  strides: readonly number[];
  count: number;
}

/** The radii between `near` and `far` at which to cut: the fronts, and enough others to follow a power of 1/r. */
export function cutRadii({ strides, count }: Fronts, near: number, far: number): number[] {
  const radii: number[] = [];
  for (const stride of strides)
    for (let k = Math.floor(near / stride) + 1; k <= count && k * stride < far; k++) radii.push(k * stride);
  if (near > 0) for (let r = 1.5 * near; 1.2 * r < far; r *= 2) radii.push(r);
  return radii;
}

const frame = new Float64Array(9);

/** The parts, between 0 and 1, of the way from `a` to `b` on a panel at which it is one of `radii` from `source`. */
export function crossings(
  panel: Panel,
  a: ReferencePoint,
  b: ReferencePoint,
  source: Point,
  radii: readonly number[],
): number[] {
  if (radii.length === 0) return [];
  const squareAt = (s: number): number => {
    mapPanel(panel, a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]), frame);
    return (frame[0] - source[0]) ** 2 + (frame[1] - source[1]) ** 2 + (frame[2] - source[2]) ** 2;
  };
  // r² is a parabola along a straight line, and nearly one along a curve.
  const start = squareAt(0);
  const end = squareAt(1);
  const bend = 2 * (start + end - 2 * squareAt(0.5));
  const slope = end - start - bend;
  const parts: number[] = [];
  for (const radius of radii) {
    const rise = radius * radius - start;
    const root = Math.sqrt(slope * slope + 4 * bend * rise);
    for (let sign = -1; sign <= 1; sign += 2) {
      let s = (2 * rise) / (slope + sign * root);
      if (!(s > 0 && s < 1)) continue;
      if (panel.distortion > 1e-9) for (let k = 0; k < 2; k++) s += (radius * radius - squareAt(s)) / (sign * root);
      if (s > 0 && s < 1) parts.push(s);
    }
  }
  return parts;
}

/** Gauss points of `order` on each piece into which `cuts` divide the interval from 0 to `end`. */
export function visitPieces(
  cuts: number[],
  end: number,
  order: number,
  visit: (s: number, weight: number) => void,
): void {
  const { points, weights } = gaussLegendre(order);
  cuts.sort((a, b) => a - b).push(end);
  let from = 0;
  for (const to of cuts) {
    const half = (to - from) / 2;
    if (half < 1e-12 * end) continue;
    for (let q = 0; q < order; q++) visit(from + half * (1 + points[q]), half * weights[q]);
    from = to;
  }
}

/** The point of a panel that is nearest to `source`, and how far it is: 0 if the source is on the panel. */
export function footOn(panel: Panel, source: Point): { at: ReferencePoint; point: number[]; gap: number } {
  const { at, point } = nearestOnPanel(panel, source);
  const gap = distance(point, source);
  return { at, point, gap: gap < 1e-7 * panel.radius ? 0 : gap };
}

/**
 * Quadrature over a surface panel, by reference area. The panel is split into triangles at the point nearest to the
 * source, whose rays take away the singularity 1/r and are cut at the fronts.
 */
export function visitFan(
  panel: Panel,
  source: Point,
  fronts: Fronts,
  visit: (xi: number, eta: number, weight: number) => void,
): void {
  const { at: apex, point, gap } = footOn(panel, source);
  const corners = CORNERS[panel.shape];
  const points = corners.map((corner) => surfacePoint(panel, corner).point);
  const near = gap < panel.radius;
  const radii = cutRadii(fronts, gap, 1.05 * Math.max(...points.map((corner) => distance(corner, source))));
  corners.forEach((a, k) => {
    const next = (k + 1) % corners.length;
    const b = corners[next];
    const area = (a[0] - apex[0]) * (b[1] - apex[1]) - (a[1] - apex[1]) * (b[0] - apex[0]);
    if (area < 1e-7) return;
    // Rays crowd, as a sinh, about the point of the edge that is nearest to the apex.
    const edge = subtract(points[next], points[k]);
    const centre = dot(subtract(point, points[k]), edge) / dot(edge, edge);
    const width = Math.sqrt((distance(point, points[k]) ** 2 + gap * gap) / dot(edge, edge) - centre * centre + 1e-12);
    const [from, to] = [Math.asinh(-centre / width), Math.asinh((1 - centre) / width)];
    const rays = gaussLegendre(near ? 6 + Math.ceil(1.5 * (to - from)) : 4);
    rays.points.forEach((x, q) => {
      const angle = from + ((to - from) * (1 + x)) / 2;
      const along = centre + width * Math.sinh(angle);
      const share = (area * width * Math.cosh(angle) * rays.weights[q] * (to - from)) / 2;
      const end: ReferencePoint = [a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])];
      visitPieces(crossings(panel, apex, end, source, radii), 1, near ? 4 : 3, (s, weight) =>
        visit(apex[0] + s * (end[0] - apex[0]), apex[1] + s * (end[1] - apex[1]), share * s * weight),
      );
    });
  });
}
