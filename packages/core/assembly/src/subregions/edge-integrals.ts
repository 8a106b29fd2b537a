// Stokes' theorem turns the integral of Kelvin's traction kernel over an element into one round its edges (Liu 1998),
// which is in closed form on straight chords (Araújo and Gray 2008).
import { between, CORNERS, mapPanel, type Panel, type Point, type ReferencePoint } from '@greenbound/geometry';
import { add, cross, distance, dot, norm, scale, subtract } from '@greenbound/numerics';

/** A curved edge is halved until its pieces are shorter than this part of their distance from the source. */
const LONGEST_CHORD = 0.25;
const [FEWEST_HALVINGS, MOST_HALVINGS] = [2, 30];

/** I₁ = ∫ ds/r, I₂ = ∫ ds/r³ and I₃ = ∫ s ds/r³ for r² = d² + s², in forms that hold as d → 0 beyond the ends. */
function lineIntegrals(d: number, s1: number, s2: number, r1: number, r2: number): [number, number, number] {
  const I3 = 1 / r1 - 1 / r2;
  if (s1 < 0 && s2 > 0) return [Math.asinh(s2 / d) - Math.asinh(s1 / d), (s2 / r2 - s1 / r1) / (d * d), I3];
  const I1 = Math.abs(Math.log((Math.abs(s2) + r2) / (Math.abs(s1) + r1)));
  return [I1, ((s2 - s1) * (s2 + s1)) / (r1 * r2 * (s2 * r1 + s1 * r2)), I3];
}

/**
 * Adds `weight` times the part of the chord from `a` to `b`, both as seen from the source. With r = d + s v along it and
 * c = 1/8π(1 − ν), row k gains (c − 1/4π) I₁ eₖ × v − c (dₖ I₂ + vₖ I₃) d × v, less the solid angle over 4π of the
 * triangle that the chord makes with `apex` (Van Oosterom and Strackee 1983).
 */
function addChord(sum: Float64Array, a: Point, b: Point, apex: Point, poissonRatio: number, weight: number): void {
  const [r1, r2, length] = [norm(a), norm(b), distance(a, b)];
  const v = scale(subtract(b, a), 1 / length);
  const s1 = dot(a, v);
  const d = add(a, v, -s1);
  const [I1, I2, I3] = lineIntegrals(norm(d), s1, s1 + length, r1, r2);
  const c = weight / (8 * Math.PI * (1 - poissonRatio));
  const [skew, arm] = [(c - weight / (4 * Math.PI)) * I1, cross(d, v)];
  const angle = 2 * Math.atan2(dot(apex, cross(a, b)), r1 * r2 + dot(a, b) + dot(apex, a) * r2 + dot(apex, b) * r1);
  for (let k = 0; k < 3; k++) {
    const [next, last] = [(k + 1) % 3, (k + 2) % 3];
    for (let i = 0; i < 3; i++) sum[3 * i + k] -= c * (d[k] * I2 + v[k] * I3) * arm[i];
    sum[4 * k] -= (weight * angle) / (4 * Math.PI);
    sum[3 * next + k] -= skew * v[last];
    sum[3 * last + k] += skew * v[next];
  }
}

const frame = new Float64Array(9);

/**
 * ∫ T dS over an element whose `foot` is nearest to the `source`, for the normal that its node order gives. Entry
 * 3i + k is the traction along i of a load along k. A curved edge is cut into chords, whose error is extrapolated away.
 */
export function tractionByEdges(panel: Panel, source: Point, foot: Point, poissonRatio: number): Float64Array {
  const sum = new Float64Array(9);
  const apex = scale(subtract(foot, source), 1 / distance(foot, source));
  const seen = (at: ReferencePoint): number[] => {
    mapPanel(panel, at[0], at[1], frame);
    return [frame[0] - source[0], frame[1] - source[1], frame[2] - source[2]];
  };
  const addPiece = (from: ReferencePoint, to: ReferencePoint, a: Point, b: Point, depth: number): void => {
    const half = between(from, to, 0.5);
    const [middle, length] = [seen(half), distance(a, b)];
    const straight =
      depth === 0 && panel.terms <= 9 && norm(cross(subtract(middle, a), subtract(b, a))) <= 1e-13 * length ** 2;
    if (straight) addChord(sum, a, b, apex, poissonRatio, 1);
    else if (depth < FEWEST_HALVINGS || (depth < MOST_HALVINGS && length > LONGEST_CHORD * norm(middle))) {
      addPiece(from, half, a, middle, depth + 1);
      addPiece(half, to, middle, b, depth + 1);
    } else {
      addChord(sum, a, middle, apex, poissonRatio, 4 / 3);
      addChord(sum, middle, b, apex, poissonRatio, 4 / 3);
      addChord(sum, a, b, apex, poissonRatio, -1 / 3);
    }
  };
  const corners = CORNERS[panel.shape];
  corners.forEach((from, k) => {
    const to = corners[(k + 1) % corners.length];
    addPiece(from, to, seen(from), seen(to), 0);
  });
  return sum;
}
