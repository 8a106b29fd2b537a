import { range } from '@greenbound/numerics';
import { EigenvalueDecomposition } from 'ml-matrix';

const ascending = (values: number[]): number[] => values.sort((a, b) => a - b);

/** The roots of `f` above 0 and below `most`, by bisection from a fine scan. */
export function rootsBelow(most: number, f: (x: number) => number): number[] {
  return range(2000).flatMap((k) => {
    let [low, high] = [(most * (k + 20)) / 2020, (most * (k + 21)) / 2020];
    if (!(f(low) * f(high) < 0)) return [];
    for (let turn = 0; turn < 50; turn++) {
      const middle = (low + high) / 2;
      [low, high] = f(low) * f(middle) > 0 ? [middle, high] : [low, middle];
    }
    return [low];
  });
}

/** x jₗ₊₁(x)/jₗ(x) as a fraction: jₗ and x jₗ₊₁, by Poisson's integral, less a common positive factor. */
function spherical(l: number, x: number): [value: number, next: number] {
  let [value, next] = [0, 0];
  for (let k = 0; k < 200; k++) {
    const t = (k + 0.5) / 200;
    // t = sin θ with θ = (π/2) sin(πu/2) flattens the end, so that the midpoint rule converges fast.
    const angle = (Math.PI / 2) * Math.sin((Math.PI * t) / 2);
    const weight = Math.cos(angle) ** (2 * l + 1) * Math.cos((Math.PI * t) / 2) * Math.cos(x * Math.sin(angle));
    value += weight;
    next += (weight * (x * Math.cos(angle)) ** 2) / (2 * l + 2);
  }
  return [value, next];
}

/** The values of ωa/c_S below `most` for a free sphere (Lamb 1882), each 2l + 1 times. */
export function lambFrequencies(nu: number, most: number): number[] {
  const ratio = Math.sqrt((1 - 2 * nu) / (2 - 2 * nu));
  return ascending(
    range(Math.ceil(most) + 2).flatMap((l) => {
      const torsional = (x: number): number => {
        const [j, next] = spherical(l, x);
        return (l - 1) * j - next;
      };
      // The radial and the shear traction of the P and the S wave.
      const spheroidal = (x: number): number => {
        const [[p, pNext], [s, sNext]] = [spherical(l, ratio * x), spherical(l, x)];
        const radial = (l * (l - 1) - (x * x) / 2) * p + 2 * pNext;
        const shear = (l * l - 1 - (x * x) / 2) * s + sNext;
        return l === 0 ? radial : radial * shear - l * (l + 1) * ((l - 1) * s - sNext) * ((l - 1) * p - pNext);
      };
      const roots = [...(l > 0 ? rootsBelow(most, torsional) : []), ...rootsBelow(most, spheroidal)];
      return roots.flatMap((root) => range(2 * l + 1).map(() => root));
    }),
  );
}

/** The wave vectors that fit a box, up to 12 half waves along each side. */
const lattice = (sides: readonly number[]): number[][] =>
  sides.reduce<number[][]>((all, side) => all.flatMap((k) => range(13).map((n) => [...k, (n * Math.PI) / side])), [[]]);

/** The frequencies above 0 and below `most` of a fluid in a rigid box. */
export const roomFrequencies = (sides: readonly number[], speed: number, most: number): number[] =>
  ascending(lattice(sides).map((k) => speed * Math.hypot(...k))).filter((omega) => omega > 0 && omega < most);

/** The same for an orthotropic block whose faces slide on rigid walls: u_x = sin(k_x x) cos(k_y y) cos(k_z z), and so on. */
export function slidingBlockFrequencies(sides: readonly number[], C: number[][], rho: number, most: number): number[] {
  const shear = (i: number, j: number): number => C[6 - i - j][6 - i - j];
  const all = lattice(sides).flatMap((k) => {
    const axes = range(k.length).filter((i) => k[i] > 0);
    if (axes.length === 0) return [];
    const christoffel = axes.map((i) =>
      axes.map((j) =>
        i === j
          ? axes.reduce((sum, m) => sum + (m === i ? C[i][i] : shear(i, m)) * k[m] ** 2, 0)
          : (C[i][j] + shear(i, j)) * k[i] * k[j],
      ),
    );
    const { realEigenvalues } = new EigenvalueDecomposition(christoffel, { assumeSymmetric: true });
    return realEigenvalues.map((value) => Math.sqrt(value / rho));
  });
  return ascending(all).filter((omega) => omega < most);
}
