import type { Medium } from '@greenbound/assembly';
import { type UnsaturatedSoil, unsaturatedWaves } from '@greenbound/fundamental-solutions';
import { add, Complex, dot, scale } from '@greenbound/numerics';

const { abs, divide, multiply } = Complex;
const AXES = [0, 1];

/** What the pore pressures take off the skeleton's stress. */
export const porePressureOf = ({ fluids }: UnsaturatedSoil, field: readonly number[]): number =>
  fluids[0].stressShare * field[2] + fluids[1].stressShare * field[3];

/** Along the surface, σ = (2μ ε + ν (σₙ + p))/(1 − ν) − p, and minus a flow is k (∂p + ρs²u). */
export function surfaceLaw(soil: UnsaturatedSoil, s: Complex): Medium['surfaceFlux'] {
  const { lambda, mu, lossFactor = 0, fluids } = soil;
  const [nu, square] = [lambda / (2 * (lambda + mu)), multiply(s, s)];
  return ([nx, ny], traction, gradient, { field, turned = { field, gradient } }) => {
    const [n, t] = [
      [nx, ny],
      [-ny, nx],
    ];
    const stretchOf = (rows: readonly (readonly number[])[]): number => t[0] * dot(t, rows[0]) + t[1] * dot(t, rows[1]);
    const [normal, shear, pressure] = [dot(n, traction), dot(t, traction), porePressureOf(soil, field)];
    const stretch = stretchOf(gradient) + lossFactor * stretchOf(turned.gradient);
    const hoop = (2 * mu * stretch + nu * (normal + pressure)) / (1 - nu) - pressure;
    const acceleration = square[0] * dot(t, field) + square[1] * dot(t, turned.field);
    return [
      ...AXES.map((j) =>
        AXES.map((k) => normal * n[j] * n[k] + shear * (n[j] * t[k] + t[j] * n[k]) + hoop * t[j] * t[k]),
      ),
      ...fluids.map(({ mobility, density }, a) =>
        add(scale(n, traction[2 + a]), t, mobility * (dot(t, gradient[2 + a]) + density * acceleration)),
      ),
    ];
  };
}

/** The state, at the origin, of a wave exp(−κ d·x) of unit displacement. `P` is the compressional wave that decays least. */
export function planeWaveOf(
  soil: UnsaturatedSoil,
  s: Complex,
  wave: 'P' | 'S',
  d: readonly number[],
  polarization: readonly number[],
): { kappa: Complex; field: Complex[]; flux: Complex[][] } {
  const { lambda, mu, lossFactor = 0, fluids } = soil;
  const { shear, compressional } = unsaturatedWaves(soil, s);
  const [least] = compressional.toSorted((a, b) => a.kappa[0] / abs(a.kappa) - b.kappa[0] / abs(b.kappa));
  const kappa = wave === 'S' ? shear : least.kappa;
  const slope = Complex.scale(kappa, -1);
  const pressures = [1, 2].map(
    (row): Complex => (wave === 'S' ? [0, 0] : multiply(slope, divide(least.residue[row][0], least.residue[0][0]))),
  );
  const pore = Complex.add(
    Complex.scale(pressures[0], fluids[0].stressShare),
    Complex.scale(pressures[1], fluids[1].stressShare),
  );
  const stress = AXES.map((j) =>
    AXES.map((k) => {
      const elastic =
        mu * (polarization[j] * d[k] + polarization[k] * d[j]) + (j === k ? lambda * dot(d, polarization) : 0);
      return Complex.subtract(multiply(slope, [elastic, elastic * lossFactor]), j === k ? pore : [0, 0]);
    }),
  );
  const flows = fluids.map(({ mobility, density }, a) =>
    AXES.map((k) =>
      Complex.scale(
        Complex.add(
          Complex.scale(multiply(slope, pressures[a]), d[k]),
          Complex.scale(multiply(s, s), density * polarization[k]),
        ),
        mobility,
      ),
    ),
  );
  return { kappa, field: [...polarization.map(Complex.from), ...pressures], flux: [...stress, ...flows] };
}
