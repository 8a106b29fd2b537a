import type { IsotropicElasticity } from '@greenbound/materials';

// The axes are x, y, and the normal into each body. The second body takes the traction and the first its opposite, and
// tangential displacements are those of the second less those of the first.

/** The sums over the bodies of (1 − ν)/2πG and of ν/2πG, and the difference of (1 − 2ν)/4πG. */
export interface HalfSpaces {
  direct: number;
  lateral: number;
  coupling: number;
}

/** A rigid body is left undefined. */
export function halfSpacesOf(solids: readonly (IsotropicElasticity | undefined)[]): HalfSpaces {
  const [first, second] = solids.map((solid) => {
    const [unit, nu] = solid ? [1 / (2 * Math.PI * solid.shearModulus), solid.poissonRatio] : [0, 0];
    return [(1 - nu) * unit, nu * unit, (0.5 - nu) * unit];
  });
  return { direct: first[0] + second[0], lateral: first[1] + second[1], coupling: second[2] - first[2] };
}

/** The displacement along axis i at the offset (x, y) from a unit force along j, after Boussinesq and Cerruti. */
export function pointInfluence(
  { direct, lateral, coupling }: HalfSpaces,
  i: number,
  j: number,
  offset: readonly number[],
): number {
  const r = Math.hypot(offset[0], offset[1]);
  if (i < 2 && j < 2) return (i === j ? direct / r : 0) + (lateral * offset[i] * offset[j]) / r ** 3;
  return i === j ? direct / r : (coupling * (i === 2 ? offset[j] : -offset[i])) / r ** 2;
}

/** A function whose mixed derivative is the {@link pointInfluence}. */
function primitive({ direct, lateral, coupling }: HalfSpaces, i: number, j: number): (x: number, y: number) => number {
  const spread = (x: number, y: number): number => y * Math.asinh(x / Math.abs(y));
  const radial = (x: number, y: number): number => (y * Math.log(x * x + y * y)) / 2 + x * Math.atan(y / x);
  if (i === j)
    return (x, y) =>
      (direct + (i === 0 ? lateral : 0)) * spread(x, y) + (direct + (i === 1 ? lateral : 0)) * spread(y, x);
  if (i + j === 1) return (x, y) => -lateral * Math.hypot(x, y);
  const factor = i === 2 ? coupling : -coupling;
  return Math.min(i, j) === 0 ? (x, y) => factor * radial(x, y) : (x, y) => factor * radial(y, x);
}

/** The same for a unit traction on one cell, at the centre of a cell that is (a, b) cells away (Love 1929). */
export function cellInfluence(
  constants: HalfSpaces,
  i: number,
  j: number,
  { cells: [nx, ny], spacing: [dx, dy] }: { cells: readonly number[]; spacing: readonly number[] },
): (a: number, b: number) => number {
  const [at, width] = [primitive(constants, i, j), nx + 1];
  const corners = new Float64Array(width * (ny + 1)).map((_, k) =>
    at(((k % width) - 0.5) * dx, (Math.floor(k / width) - 0.5) * dy),
  );
  const [oddInX, oddInY] = [0, 1].map((axis) => (i === axis) !== (j === axis));
  return (a, b) => {
    const k = Math.abs(b) * width + Math.abs(a);
    const sign = (oddInX && a < 0) !== (oddInY && b < 0) ? -1 : 1;
    return sign * (corners[k + width + 1] - corners[k + width] - corners[k + 1] + corners[k]);
  };
}
