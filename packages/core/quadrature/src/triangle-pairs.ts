// Double integrals over pairs of triangles, for symmetric Galerkin methods in space.
import { gaussLegendre } from './gauss.ts';
import { triangleRule } from './surface.ts';

/** For each point: its barycentric coordinates in the first triangle and in the second, and a weight. Weights sum to 1. */
export type TrianglePairRule = Float64Array;

/** Two points of 0 ≤ x₂ ≤ x₁ ≤ 1 and a Jacobian, each still to be multiplied by ξ and ξ³. */
type Piece = readonly [x1: number, x2: number, y1: number, y2: number, jacobian: number];

const bothWays = (pieces: Piece[]): Piece[] =>
  pieces.flatMap(([a, b, c, d, w]): Piece[] => [
    [a, b, c, d, w],
    [c, d, a, b, w],
  ]);

/** The maps of Sauter and Schwab (2011), section 5.2, by the number of common corners less one. */
const PIECES: ((a: number, b: number, c: number) => Piece[])[] = [
  (a, b, c) => bothWays([[1, a, b, b * c, b]]),
  (a, b, c) => [
    [1, a * c, 1 - a * b, a * (1 - b), a * a],
    ...bothWays([[1, a, 1 - a * b * c, a * b * (1 - c), a * a * b]]),
    [1 - a * b, a * (1 - b), 1, a * b * c, a * a * b],
    [1 - a * b * c, a * (1 - b * c), 1, a * b, a * a * b],
  ],
  (a, b, c) =>
    bothWays([
      [1, 1 - a + a * b, 1 - a * b * c, 1 - a, a * a * b],
      [1, a * (1 - b + b * c), 1 - a * b, a * (1 - b), a * a * b],
      [1 - a * b * c, a * (1 - b * c), 1, a * (1 - b), a * a * b],
    ]),
];

/**
 * A rule for two triangles whose first `common` corners are the same, in the same order. If there are any, it cancels a
 * singularity 1/r, with `order` Gauss points each way. If there are none, it is exact to the degree `order` on each.
 */
export function trianglePairRule(common: 0 | 1 | 2 | 3, order: number): TrianglePairRule {
  if (common === 0) {
    const rule = triangleRule(order);
    const own = Array.from({ length: rule.length / 3 }, (_, q) => [...rule.subarray(3 * q, 3 * q + 3)]);
    return Float64Array.from(
      own.flatMap(([a, b, v]) => own.flatMap(([c, d, w]) => [1 - a - b, a, b, 1 - c - d, c, d, 4 * v * w])),
    );
  }
  const { points, weights } = gaussLegendre(order);
  const line = [...points].map((x, k) => [(1 + x) / 2, weights[k] / 2]);
  const rule: number[] = [];
  for (const [xi, w0] of line)
    for (const [a, w1] of line)
      for (const [b, w2] of line)
        for (const [c, w3] of line)
          for (const [x1, x2, y1, y2, jacobian] of PIECES[common - 1](a, b, c))
            rule.push(
              1 - xi * x1,
              xi * (x1 - x2),
              xi * x2,
              1 - xi * y1,
              xi * (y1 - y2),
              xi * y2,
              4 * xi ** 3 * jacobian * w0 * w1 * w2 * w3,
            );
  return Float64Array.from(rule);
}
