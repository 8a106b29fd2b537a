import { radialWave } from '@greenbound/fundamental-solutions';
import { Complex } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { SEGMENT } from '@greenbound/solvers';

/**
 * Writes ∫ G ds and ∫ ∂G/∂n ds over one of `segments`, seen from (x, y), as four numbers from `out[at]`. At the
 * segment's own midpoint the second is ½, its limit from the side that the normal points to, which is the free term.
 */
export type SegmentIntegrals = (segment: number, x: number, y: number, out: Float64Array, at: number) => void;

const EULER = 0.5772156649015329;
/** The series serves up to this |κr|, where it loses one digit. */
const SERIES_REACH = 4;
/** And up to this many lengths away, since it takes the difference of two antiderivatives. */
const SERIES_LENGTHS = 1000;

/** The integrals of G = K₀(κr)/2π over straight segments, to about twelve digits. */
export function segmentIntegrals(segments: Float64Array, kappa: Complex): SegmentIntegrals {
  const size = Complex.abs(kappa);
  const angle = Math.atan2(kappa[1], kappa[0]);
  const [squareRe, squareIm] = Complex.scale(Complex.multiply(kappa, kappa), 0.25);
  const [wave, radial, sum] = [radialWave(kappa, 2), new Float64Array(6), new Float64Array(4)];

  /**
   * K₀ = Σ (κr/2)²ᵐ (Hₘ − γ − ln(κr/2))/m!², term by term. With r² = t² + h², both P = ∫ r²ᵐ dt and Q = ∫ r²ᵐ ln r dt
   * follow from those for m − 1 by parts. Lengths are in units of `unit`.
   */
  function bySeries(a: number, b: number, h: number, unit: number): void {
    const squareA = a * a + h * h;
    const squareB = b * b + h * h;
    const logA = squareA > 0 ? Math.log(squareA) / 2 : 0;
    const logB = squareB > 0 ? Math.log(squareB) / 2 : 0;
    const subtended = h === 0 ? 0 : Math.atan2(h * (b - a), h * h + a * b);
    let P = b - a;
    let Q = b * logB - a * logA - P + h * subtended;
    let shift = -Math.log((size * unit) / 2) - EULER;
    sum[0] += unit * (shift * P - Q);
    sum[1] -= unit * angle * P;
    sum[2] -= subtended;
    for (let m = 1, re = 1, im = 0, endA = a, endB = b; Math.abs(re) + Math.abs(im) > 1e-15; m++) {
      const factor = (unit * unit) / (m * m);
      const next = (re * squareRe - im * squareIm) * factor;
      im = (re * squareIm + im * squareRe) * factor;
      re = next;
      shift += 1 / m;
      const slopeRe = h * ((2 * m * shift - 1) * P - 2 * m * Q);
      const slopeIm = -2 * m * h * angle * P;
      sum[2] += re * slopeRe - im * slopeIm;
      sum[3] += re * slopeIm + im * slopeRe;
      endA *= squareA;
      endB *= squareB;
      const lower = h * h * P;
      P = (endB - endA + 2 * m * lower) / (2 * m + 1);
      Q = (endB * logB - endA * logA + 2 * m * h * h * Q - P + lower) / (2 * m + 1);
      sum[0] += unit * (re * (shift * P - Q) + im * angle * P);
      sum[1] += unit * (im * (shift * P - Q) - re * angle * P);
    }
  }

  function byGauss(a: number, b: number, h: number, distance: number): void {
    const half = (b - a) / 2;
    const count = Math.ceil(Math.max(13 / Math.log((2 * distance) / half), 3.5 + 3 * size * half));
    const { points, weights } = gaussLegendre(count);
    for (let q = 0; q < count; q++) {
      const t = a + half * (1 + points[q]);
      wave(Math.sqrt(t * t + h * h), radial, 0);
      const weight = half * weights[q];
      sum[0] += weight * radial[0];
      sum[1] += weight * radial[1];
      sum[2] -= weight * h * radial[2];
      sum[3] -= weight * h * radial[3];
    }
  }

  /** From t = a to b, along a line at the height h. */
  function integrate(a: number, b: number, h: number): void {
    const farthest = Math.sqrt(Math.max(a * a, b * b) + h * h);
    const middle = (a + b) / 2;
    const distance = Math.sqrt(middle * middle + h * h);
    if (size * farthest <= SERIES_REACH && farthest < SERIES_LENGTHS * (b - a))
      bySeries(a / farthest, b / farthest, h / farthest, farthest);
    else if (distance > 2 * (b - a) && size * (b - a) < SERIES_REACH) byGauss(a, b, h, distance);
    else {
      integrate(a, middle, h);
      integrate(middle, b, h);
    }
  }

  return (segment, x, y, out, at) => {
    const k = SEGMENT * segment;
    const dx = segments[k] - x;
    const dy = segments[k + 1] - y;
    const along = dy * segments[k + 2] - dx * segments[k + 3];
    sum[0] = sum[1] = sum[3] = 0;
    sum[2] = dx === 0 && dy === 0 ? Math.PI : 0;
    integrate(along - segments[k + 4], along + segments[k + 4], dx * segments[k + 2] + dy * segments[k + 3]);
    for (let part = 0; part < 4; part++) out[at + part] = sum[part] / (2 * Math.PI);
  };
}
