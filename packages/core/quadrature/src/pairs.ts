// Double integrals over pairs of curve elements, for symmetric Galerkin methods in the plane.
import { gaussLegendre, type LineRule } from './gauss.ts';
import { logarithmicRule } from './logarithmic.ts';

/** A smooth curve element: the point at each parameter from 0 to 1. It should turn by no more than about 45°. */
export type CurveMap = (parameter: number) => ArrayLike<number>;

/** Takes one point of a rule: the parameter on each element, and the weight, without the Jacobians. */
export type PairVisitor = (s: number, t: number, weight: number) => void;

/** How exactly a rule integrates. */
export interface CurveRuleOptions {
  /** The degree of the shape functions on each element. Default 2. */
  degree?: number;
  /** The relative error to aim for. Default 1e-9. */
  tolerance?: number;
}

/** Halvings after which a cell is integrated as it is. */
const DEEPEST = 24;

const gap = (a: ArrayLike<number>, b: ArrayLike<number>): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** The Gauss rule for a singularity `ratio` half-lengths from the middle of a cell, from its Bernstein ellipse. */
function gaussFor(ratio: number, { degree = 2, tolerance = 1e-9 }: CurveRuleOptions): LineRule {
  const far = Math.min(Math.max(ratio, 2), 50);
  return gaussLegendre(Math.ceil((degree + 1 - Math.log(tolerance) / Math.log(far + Math.sqrt(far * far - 1))) / 2));
}

function sweep({ points, weights }: LineRule, from: number, to: number, visit: (t: number, w: number) => void): void {
  const half = (to - from) / 2;
  for (let i = 0; i < points.length; i++) visit(from + half * (1 + points[i]), half * weights[i]);
}

/** Visits the points of a rule along `curve`, for a kernel that is singular at `point`, which is off the curve. */
export function visitCurveNear(
  curve: CurveMap,
  point: ArrayLike<number>,
  visit: (t: number, weight: number) => void,
  options: CurveRuleOptions = {},
): void {
  const cell = (from: number, to: number, depth: number): void => {
    const middle = (from + to) / 2;
    const ratio = (2 * gap(curve(middle), point)) / gap(curve(from), curve(to));
    if (ratio >= 2 || depth === DEEPEST) sweep(gaussFor(ratio, options), from, to, visit);
    else {
      cell(from, middle, depth + 1);
      cell(middle, to, depth + 1);
    }
  };
  cell(0, 1, 0);
}

/** Points come as (s, t) and (t, s) with one weight, so a Cauchy kernel cancels to its principal value. */
function visitCoincident(visit: PairVisitor, options: CurveRuleOptions): void {
  const along = gaussFor(8, { ...options, degree: 2 * (options.degree ?? 2) });
  logarithmicRule.points.forEach((apart, i) => {
    sweep(along, 0, 1 - apart, (t, weight) => {
      visit(t + apart, t, weight * logarithmicRule.weights[i]);
      visit(t, t + apart, weight * logarithmicRule.weights[i]);
    });
  });
}

/** Duffy's map from the common end, at the parameter 0, for the triangle t < s. Its Jacobian cancels 1/r. */
function visitWedge(first: CurveMap, second: CurveMap, visit: PairVisitor, options: CurveRuleOptions): void {
  const across = (part: number, weight: number): void =>
    logarithmicRule.points.forEach((s, i) => {
      visit(s, s * part, s * weight * logarithmicRule.weights[i]);
    });
  visitCurveNear(second, first(1), across, options);
}

function visitApart(first: CurveMap, second: CurveMap, visit: PairVisitor, options: CurveRuleOptions): void {
  const cell = (s0: number, s1: number, t0: number, t1: number, depth: number): void => {
    const [s, t] = [(s0 + s1) / 2, (t0 + t1) / 2];
    const [a, b] = [gap(first(s0), first(s1)) / 2, gap(second(t0), second(t1)) / 2];
    const apart = gap(first(s), second(t));
    if (apart >= 2 * Math.max(a, b) + Math.min(a, b) || depth === DEEPEST) {
      const inner = gaussFor((apart - a) / b, options);
      sweep(gaussFor((apart - b) / a, options), s0, s1, (u, outer) =>
        sweep(inner, t0, t1, (v, weight) => visit(u, v, outer * weight)),
      );
    } else if (a > b) {
      cell(s0, s, t0, t1, depth + 1);
      cell(s, s1, t0, t1, depth + 1);
    } else {
      cell(s0, s1, t0, t, depth + 1);
      cell(s0, s1, t, t1, depth + 1);
    }
  };
  cell(0, 1, 0, 1, 0);
}

/**
 * Visits the points of a rule for ∫∫ f(s, t) ds dt over two elements, where f may be singular as ln r or, in the sense
 * of the principal value, as 1/r. Integrate a hypersingular kernel by parts first. For an element with itself, pass the
 * same function twice. Other elements may share one end, and must not touch elsewhere.
 */
export function visitCurvePair(
  first: CurveMap,
  second: CurveMap,
  visit: PairVisitor,
  options: CurveRuleOptions = {},
): void {
  if (first === second) {
    visitCoincident(visit, options);
    return;
  }
  const touching = 1e-9 * Math.min(gap(first(0), first(1)), gap(second(0), second(1)));
  const common = [0, 1, 2, 3].find((ends) => gap(first(ends >> 1), second(ends & 1)) <= touching);
  if (common === undefined) {
    visitApart(first, second, visit, options);
    return;
  }
  const [s, t] = [common >> 1, common & 1].map((end) => (u: number) => (end ? 1 - u : u));
  const [a, b] = [(u: number) => first(s(u)), (u: number) => second(t(u))];
  visitWedge(a, b, (u, v, weight) => visit(s(u), t(v), weight), options);
  visitWedge(b, a, (v, u, weight) => visit(s(u), t(v), weight), options);
}
