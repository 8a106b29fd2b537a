// The equations of Maghoul, Gatmiri and Duhamel, with Biot's sign for the pressures, for one dimensionless soil.
import type { Point } from '@greenbound/geometry';
import { Complex, dot, range } from '@greenbound/numerics';

const { add, divide, exp, multiply, scale, sqrt, subtract } = Complex;

export const S: Complex = [1, 2];
export const [LAMBDA, MU, RHO, POROSITY, SLOPE] = [1, 1, 2, 0.4, -0.1];
export const FLUIDS = [
  { saturation: 0.7, density: 1, bulkModulus: 10, mobility: 0.1, stressShare: 0.6 },
  { saturation: 0.3, density: 0.01, bulkModulus: 0.5, mobility: 0.5, stressShare: 0.4 },
] as const;

/** κ² of the shear wave and of the three compressional ones, from the plane-wave determinant. */
export const SQUARES: Complex[] = [
  [-6, 8],
  [-0.1987801588057789, 0.7272614292396297],
  [0.5095212456622398, 1.359013869583167],
  [1.0132589131435372, 5.215058034510534],
];

const sum = (...terms: Complex[]): Complex => terms.reduce(add);
/** sθ and sC. */
const coupling = FLUIDS.map(({ saturation, density, mobility }) =>
  multiply(S, subtract([saturation, 0], scale(S, density * mobility))),
);
const storage = FLUIDS.map(({ saturation, bulkModulus }, a) =>
  range(2).map((b) => scale(S, POROSITY * (a === b ? SLOPE - saturation / bulkModulus : -SLOPE))),
);

/** (u_x, u_y, p_w, p_g) of wave number `index`, travelling along the unit vector `d`. */
export function planeWave(index: number, d: readonly number[]): (point: Point) => Complex[] {
  const kappa = sqrt(SQUARES[index]);
  const [ww, gg] = FLUIDS.map(({ mobility }, a) => add(scale(SQUARES[index], mobility), storage[a][a]));
  const [[w, g], wg] = [coupling.map((each) => multiply(each, kappa)), storage[0][1]];
  const determinant = subtract(multiply(ww, gg), multiply(wg, wg));
  const pressures = [subtract(multiply(wg, g), multiply(gg, w)), subtract(multiply(wg, w), multiply(ww, g))].map(
    (each) => divide(each, determinant),
  );
  const amplitudes = (index === 0 ? [-d[1], d[0], 0, 0] : [...d, ...pressures]).map(Complex.from);
  return (point) => amplitudes.map((amplitude) => multiply(amplitude, exp(scale(kappa, -dot(d, point)))));
}

/** A derivative by central differences of fourth order. */
const derivative =
  (field: (point: Point) => Complex[], axis: number, step = 2e-3) =>
  (point: Point): Complex[] => {
    const [far, near, next, last] = [-2, -1, 1, 2].map((k) => field(point.with(axis, point[axis] + k * step)));
    return far.map((_, j) =>
      scale(add(subtract(far[j], last[j]), scale(subtract(next[j], near[j]), 8)), 1 / (12 * step)),
    );
  };

/** The total stress xx, yy, xy and the Darcy flows of a field. */
export function fluxesOf(field: (point: Point) => Complex[], point: Point): { stress: Complex[]; flows: Complex[][] } {
  const [values, slopes] = [field(point), range(2).map((axis) => derivative(field, axis)(point))];
  const mean = sum(
    scale(add(slopes[0][0], slopes[1][1]), LAMBDA),
    ...FLUIDS.map(({ stressShare }, a) => scale(values[2 + a], -stressShare)),
  );
  return {
    stress: [
      ...range(2).map((k) => add(mean, scale(slopes[k][k], 2 * MU))),
      scale(add(slopes[0][1], slopes[1][0]), MU),
    ],
    flows: FLUIDS.map(({ mobility, density }, a) =>
      range(2).map((k) => scale(add(slopes[k][2 + a], scale(multiply(multiply(S, S), values[k]), density)), -mobility)),
    ),
  };
}

/** The largest residual of the four adjoint equations, each as a part of its largest term. */
export function adjointResidual(field: (point: Point) => Complex[], point: Point): number {
  const [v, first] = [field(point), range(2).map((k) => derivative(field, k)(point))];
  const second = range(2).map((k) => range(2).map((l) => derivative(derivative(field, k), l)(point)));
  const laplacian = (j: number): Complex => add(second[0][0][j], second[1][1][j]);
  const momentum = range(2).map((k) => [
    scale(laplacian(k), MU),
    scale(add(second[k][0][0], second[k][1][1]), LAMBDA + MU),
    scale(multiply(multiply(S, S), v[k]), -RHO),
    ...coupling.map((each, a) => multiply(each, first[k][2 + a])),
  ]);
  const mass = FLUIDS.map(({ mobility, stressShare }, a) => [
    scale(add(first[0][0], first[1][1]), stressShare),
    scale(laplacian(2 + a), mobility),
    ...storage[a].map((each, b) => multiply(each, v[2 + b])),
  ]);
  return Math.max(
    ...[...momentum, ...mass].map((terms) => Complex.abs(sum(...terms)) / Math.max(...terms.map(Complex.abs))),
  );
}
