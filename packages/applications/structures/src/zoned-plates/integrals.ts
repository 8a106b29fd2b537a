// The Galerkin integrals of a zone of unit stiffness, with the fundamental solution
//   G = (r² ln(r²/R²) − r² + R²) / 16π,
// which is positive definite on a zone no wider than R. Inside the zone, w = F(G) − Φ, where F is the work of the edge
// forces and, after integration by parts with θ = ∇w and θ′ = dθ/ds,
//   Φ = ∮ (∇²G ∂w/∂n − w ∂∇²G/∂n + (1 − ν) θ′ × ∇G) ds.
import type { Point } from '@greenbound/geometry';
import { distance, range } from '@greenbound/numerics';
import { logarithmicRule, visitCurveNear, visitCurvePair } from '@greenbound/quadrature';
import { DISPLACEMENTS, type Shapes, type Side, TRACTIONS, type Trace } from './shapes.ts';

/** The constants of a zone's kernels. */
export interface Kernel {
  nu: number;
  /** R. */
  reach: number;
}

/** The functions of an element: its tractions, then its displacements. */
export const LOCAL = TRACTIONS + DISPLACEMENTS;
const RULE = { degree: 3, tolerance: 1e-9 };
const EIGHT_PI = 8 * Math.PI;

export function fundamental({ reach }: Kernel, r: number): number {
  return ((r > 0 ? r * r * (2 * Math.log(r / reach) - 1) : 0) + reach * reach) / (2 * EIGHT_PI);
}

/**
 * The block of the symmetric matrix [[−V, B], [Bᵀ, W]] that joins two elements, less the jump term of B. V is the
 * single layer, B tests ∇Φ with tractions, and W = −(1 − ν) ∮∮ θ′ · ((1 + ν) ∇²G I + (1 − ν) ∇∇G) θ′ is the energy of Φ.
 */
export function pairBlock({ nu, reach }: Kernel, first: Side, second: Side): Float64Array {
  const block = new Float64Array(LOCAL * LOCAL);
  const [jacobian, inverse] = [first.arc.length * second.arc.length, 1 / (reach * reach)];
  // What the functions of the second element give at a point of the first: x and y of a gradient, then of W's kernel.
  const sums = range(4).map(() => new Float64Array(LOCAL));
  const [gradientX, gradientY, energyX, energyY] = sums;
  const [slopeX, slopeY] = [new Float64Array(TRACTIONS), new Float64Array(TRACTIONS)];
  let [here, a] = [Number.NaN, first.at(0)];
  const flush = (): void => {
    for (let i = 0; i < TRACTIONS; i++)
      for (let j = 0; j < LOCAL; j++)
        block[i * LOCAL + j] += a.tractionX[i] * gradientX[j] + a.tractionY[i] * gradientY[j];
    for (let i = 0; i < DISPLACEMENTS; i++) {
      const row = (TRACTIONS + i) * LOCAL;
      for (let j = 0; j < LOCAL; j++) block[row + j] += a.bendX[i] * energyX[j] + a.bendY[i] * energyY[j];
      for (let j = 0; j < TRACTIONS; j++) block[row + j] += a.across[i] * slopeX[j] + a.along[i] * slopeY[j];
    }
    for (const sum of sums) sum.fill(0);
    slopeX.fill(0);
    slopeY.fill(0);
  };
  const visit = (s: number, t: number, weight: number): void => {
    if (s !== here) {
      flush();
      here = s;
      a = first.at(s);
    }
    const b = second.at(t);
    const rx = b.x - a.x;
    const ry = b.y - a.y;
    const r2 = rx * rx + ry * ry;
    const factor = (weight * jacobian) / EIGHT_PI;
    const log = factor * Math.log(r2 * inverse);
    const radial = (2 * factor) / r2;
    const gxx = log + radial * rx * rx;
    const gyy = log + radial * ry * ry;
    const gxy = radial * rx * ry;
    const lx = 2 * radial * rx;
    const ly = 2 * radial * ry;
    const trace = (1 + nu) * (gxx + gyy);
    for (let j = 0; j < TRACTIONS; j++) {
      const tx = b.tractionX[j];
      const ty = b.tractionY[j];
      const hx = gxx * tx + gxy * ty;
      const hy = gxy * tx + gyy * ty;
      gradientX[j] += hx;
      gradientY[j] += hy;
      energyX[j] -= (1 - nu) * hy;
      energyY[j] += (1 - nu) * hx;
      slopeX[j] += lx * tx + ly * ty;
      slopeY[j] += lx * ty - ly * tx;
    }
    for (let j = 0; j < DISPLACEMENTS; j++) {
      const bx = (1 - nu) * b.bendX[j];
      const by = (1 - nu) * b.bendY[j];
      gradientX[TRACTIONS + j] += ly * b.along[j] - lx * b.across[j] - bx * gxy + by * gxx;
      gradientY[TRACTIONS + j] += -lx * b.along[j] - ly * b.across[j] - bx * gyy + by * gxy;
      energyX[TRACTIONS + j] -= trace * bx + (1 - nu) * (gxx * bx + gxy * by);
      energyY[TRACTIONS + j] -= trace * by + (1 - nu) * (gxy * bx + gyy * by);
    }
  };
  visitCurvePair(first.arc.at, second.arc.at, visit, RULE);
  flush();
  return block;
}

/** Visits an element for a kernel that is singular at `point`, which is off it or at one of its ends. */
function visitFrom(side: Trace, point: Point, visit: (shapes: Shapes, weight: number) => void): void {
  const { from, to, at, length } = side.arc;
  const take = (t: number, weight: number): void => visit(side.at(t), weight * length);
  if (point !== from && point !== to) visitCurveNear(at, point, take, RULE);
  else
    for (const [k, t] of logarithmicRule.points.entries()) take(point === from ? t : 1 - t, logarithmicRule.weights[k]);
}

/** The same block between a force at `point` and an element, then ∫ ∂∇²G/∂n ds, for the jump term. */
export function pointBlock({ nu, reach }: Kernel, point: Point, side: Side): Float64Array {
  const row = new Float64Array(LOCAL + 1);
  visitFrom(side, point, (b, weight) => {
    const [rx, ry] = [b.x - point[0], b.y - point[1]];
    const [r2, factor] = [rx * rx + ry * ry, weight / EIGHT_PI];
    const log = factor * Math.log(r2 / (reach * reach));
    const [laplacian, flux] = [2 * (log + factor), (4 * factor * (rx * b.nx + ry * b.ny)) / r2];
    for (let j = 0; j < TRACTIONS; j++) row[j] -= log * (rx * b.tractionX[j] + ry * b.tractionY[j]);
    for (let j = 0; j < DISPLACEMENTS; j++)
      row[TRACTIONS + j] +=
        laplacian * b.across[j] - flux * b.w[j] + (1 - nu) * log * (b.bendX[j] * ry - b.bendY[j] * rx);
    row[LOCAL] += flux;
  });
  return row;
}

/** Adds to `field` (w; x, y; xx, yy, xy) what the traction and displacement of an element give at an inner point. */
export function addElementField({ nu, reach }: Kernel, point: Point, side: Trace, field: number[]): void {
  visitFrom(side, point, (b, weight) => {
    const rx = b.x - point[0];
    const ry = b.y - point[1];
    const r2 = rx * rx + ry * ry;
    const factor = weight / EIGHT_PI;
    const log = factor * Math.log(r2 / (reach * reach));
    const radial = (2 * factor) / r2;
    const across = b.across[0];
    const along = b.along[0];
    const bx = b.bendX[0];
    const by = b.bendY[0];
    // The tractions and the last term of Φ both act through ∇G.
    const tx = b.tractionX[0] + (1 - nu) * by;
    const ty = b.tractionY[0] - (1 - nu) * bx;
    const tr = tx * rx + ty * ry;
    const lx = 2 * radial * rx;
    const ly = 2 * radial * ry;
    const third = (2 * tr) / r2;
    field[0] += log * tr - 2 * (log + factor) * across + (lx * b.nx + ly * b.ny) * b.w[0];
    field[1] += lx * across - ly * along - log * tx - radial * tr * rx;
    field[2] += ly * across + lx * along - log * ty - radial * tr * ry;
    field[3] += radial * (tr + 2 * tx * rx - third * rx * rx) - (bx * ly + by * lx);
    field[4] += radial * (tr + 2 * ty * ry - third * ry * ry) + (bx * ly + by * lx);
    field[5] += radial * (tx * ry + ty * rx - third * rx * ry) + (bx * lx - by * ly);
  });
}

/** Adds the field of a force at `source`. */
export function addForceField(kernel: Kernel, point: Point, source: Point, force: number, field: number[]): void {
  const [rx, ry, r] = [point[0] - source[0], point[1] - source[1], distance(point, source)];
  field[0] += force * fundamental(kernel, r);
  if (r === 0) return;
  const [log, radial] = [2 * Math.log(r / kernel.reach), 2 / (r * r)];
  const parts = [log * rx, log * ry, log + radial * rx * rx, log + radial * ry * ry, radial * rx * ry];
  for (let k = 0; k < 5; k++) field[k + 1] += (force * parts[k]) / EIGHT_PI;
}
