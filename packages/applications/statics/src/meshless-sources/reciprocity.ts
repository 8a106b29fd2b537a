import type { Point } from '@greenbound/geometry';
import type { IsotropicElasticity } from '@greenbound/materials';
import { accumulate, distance, maxAbs, norm, range, zeros } from '@greenbound/numerics';
import type { Field } from '../physics.ts';
import { dampedLeastSquares } from './damped-qr.ts';

// With the Galerkin vector β G, where ∇⁴G = f, the body force −(1 − ν) β f is carried by
//   2μ u_i = 2(1 − ν) β_i ∇²G − β_j G,ij,     σ_ik = ν δ_ik β_j ∇²G,j + (1 − ν)(β_i ∇²G,k + β_k ∇²G,i) − β_j G,ijk.

/** A function f, and the derivatives of its G: xx, xy, yy, then xxx, xxy, xyy, yyy. */
interface Term {
  value(x: number, y: number): number;
  derivatives(x: number, y: number): number[];
}

/** r^m (a ln r + c). */
type Radial = [m: number, a: number, c: number];
/** c x^p y^q. */
type Monomial = [c: number, p: number, q: number];

/** (1/r) d/dr. */
const lowered = ([m, a, c]: Radial): Radial => [m - 2, m * a, m * c + a];
const radialPotential = ([m, a, c]: Radial): Radial => [
  m + 2,
  a / (m + 2) ** 2,
  (c - (2 * a) / (m + 2)) / (m + 2) ** 2,
];

/** The polyharmonic spline r²ⁿ ln r about a centre. */
function spline(n: number, [centreX, centreY]: Point): Term {
  const own: Radial = [2 * n, 1, 0];
  const first = lowered(radialPotential(radialPotential(own)));
  const [second, third] = [lowered(first), lowered(lowered(first))];
  const at = ([m, a, c]: Radial, square: number): number =>
    square === 0 ? 0 : square ** (m / 2) * ((a * Math.log(square)) / 2 + c);
  return {
    value: (x, y) => at(own, (x - centreX) ** 2 + (y - centreY) ** 2),
    derivatives(fromX, fromY) {
      const [x, y] = [fromX - centreX, fromY - centreY];
      const square = x * x + y * y;
      const [g1, g2, g3] = [at(first, square), at(second, square), at(third, square)];
      return [
        g1 + g2 * x * x,
        g2 * x * y,
        g1 + g2 * y * y,
        x * (3 * g2 + g3 * x * x),
        y * (g2 + g3 * x * x),
        x * (g2 + g3 * y * y),
        y * (3 * g2 + g3 * y * y),
      ];
    },
  };
}

/** A polynomial whose Laplacian is the monomial. */
function potential([c, p, q]: Monomial): Monomial[] {
  const leading = c / ((p + 1) * (p + 2));
  return [[leading, p + 2, q], ...(q < 2 ? [] : potential([-leading * q * (q - 1), p + 2, q - 2]))];
}

function monomial(p: number, q: number): Term {
  const parts = potential([1, p, q]).flatMap(potential);
  const derivative = (x: number, power: number, order: number): number =>
    order === 0 ? x ** power : power === 0 ? 0 : power * derivative(x, power - 1, order - 1);
  const orders = [2, 3].flatMap((order) => range(order + 1).map((k) => [order - k, k]));
  return {
    value: (x, y) => x ** p * y ** q,
    derivatives: (x, y) =>
      orders.map(([i, j]) => parts.reduce((sum, [c, a, b]) => sum + c * derivative(x, a, i) * derivative(y, b, j), 0)),
  };
}

/** The points of a domain at which a body force is fitted and checked. */
export interface FitPoints {
  centres: Point[];
  checks: Point[];
  middle: Point;
  radius: number;
}

/** A fit by polynomials alone that misses by less than this part needs no splines. */
const EXACT = 1e-11;

/**
 * A particular solution by dual reciprocity: the body force is interpolated by splines and by polynomials of the same
 * degree n, each of which has a known solution. `misfit` is the largest error of the fit, as a part of the largest force.
 */
export function reciprocalField(
  force: (point: Point) => number[],
  { shearModulus: mu, poissonRatio: nu }: IsotropicElasticity,
  { centres, checks, middle, radius }: FitPoints,
  degree: number,
): { field: Field; misfit: number } {
  const local = (point: Point): [number, number] => [(point[0] - middle[0]) / radius, (point[1] - middle[1]) / radius];
  const [places, given, wanted] = [centres.map(local), centres.map(force), checks.map(force)];
  const largest = maxAbs([...given, ...wanted].map(norm));
  const polynomials = range(degree + 1).flatMap((p) => range(degree + 1 - p).map((q) => monomial(p, q)));
  const fit = (splines: Term[]) => {
    const terms = [...splines, ...polynomials];
    // The splines' weights are orthogonal to the polynomials.
    const columns = terms.map((term, j) =>
      Float64Array.from([
        ...places.map((place) => term.value(...place)),
        ...polynomials.map(({ value }) => (j < splines.length ? value(...places[j]) : 0)),
      ]),
    );
    const weights = dampedLeastSquares(
      columns,
      [0, 1].map((k) => given.map((value) => value[k])),
    );
    const misses = checks.map((point, q) => {
      const values = terms.map(({ value }) => value(...local(point)));
      return distance(
        wanted[q],
        weights.map((along) => values.reduce((sum, value, j) => sum + value * along[j], 0)),
      );
    });
    return { terms, weights, misfit: maxAbs(misses) / largest || 0 };
  };
  const plain = fit([]);
  const { terms, weights, misfit } = plain.misfit < EXACT ? plain : fit(places.map((place) => spline(degree, place)));
  const field: Field = (point) => {
    // By component of β: the derivatives of β G.
    const [g, [x, y]] = [[zeros(7), zeros(7)], local(point)];
    terms.forEach(({ derivatives }, j) => {
      const values = derivatives(x, y);
      for (const k of [0, 1]) accumulate(g[k], values, -weights[k][j] / (1 - nu));
    });
    const slope = (i: number, k: number): number => g[i][3 + k] + g[i][5 + k];
    const stress = (i: number, k: number): number =>
      (i === k ? nu * (slope(0, 0) + slope(1, 1)) : 0) +
      (1 - nu) * (slope(i, k) + slope(k, i)) -
      g[0][3 + i + k] -
      g[1][4 + i + k];
    return {
      field: [0, 1].map((i) => (radius ** 2 * (2 * (1 - nu) * (g[i][0] + g[i][2]) - g[0][i] - g[1][1 + i])) / (2 * mu)),
      flux: [0, 1].map((i) => [0, 1].map((k) => radius * stress(i, k))),
    };
  };
  return { field, misfit };
}
