import { Complex, InputError, range } from '@greenbound/numerics';
import type { FundamentalSolution } from '../kernel.ts';
import { type RadialWave, radialWave } from '../waves/radial.ts';
import { alongNormal, derivative, type Expression, evaluatorOf, multiple, termOf } from './potentials.ts';
import { moduliOf, type UnsaturatedSoil, unsaturatedWaves } from './soil.ts';

export { type CompressionalWave, type PoreFluid, type UnsaturatedSoil, unsaturatedWaves } from './soil.ts';

const { abs, divide, multiply, scale } = Complex;
const ZERO: Complex = [0, 0];
const AXES = [0, 1];

/** The field `[I][J]` of unit sources, from the residues of each wave. The first wave also carries the shear. */
function pointSources(residues: readonly Complex[][][], compliance: Complex): Expression[][] {
  const weightsOf = (i: number, j: number): Complex[] => residues.map((residue) => residue[i][j]);
  const shear = termOf({ weights: residues.map((_, wave) => (wave === 0 ? compliance : ZERO)) });
  const potentials = range(3).map((i) =>
    range(3).map((j) => {
      const weights = weightsOf(i, j).map((weight, wave) =>
        i + j + wave === 0 ? Complex.subtract(weight, compliance) : weight,
      );
      return weights.some((weight) => abs(weight) > 0) ? termOf({ weights, integrated: i === 0 }) : [];
    }),
  );
  return range(4).map((I) =>
    range(4).map((J) => {
      const terms = [I, J]
        .filter((index) => index < 2)
        .reduce(derivative, potentials[Math.max(0, I - 1)][Math.max(0, J - 1)]);
      return I === J && I < 2 ? [...terms, ...shear] : terms;
    }),
  );
}

/** The skeleton's stress `[j][k]`, plus `pressure` on the diagonal. `sign` is −1 for derivatives at the field point. */
function stressOf(
  u: readonly Expression[],
  [lambda, mu]: Complex[],
  sign: number,
  pressure: Expression,
): Expression[][] {
  const swelling = multiple(
    AXES.flatMap((k) => derivative(u[k], k)),
    scale(lambda, sign),
  );
  return AXES.map((j) =>
    AXES.map((k) => [
      ...multiple([...derivative(u[j], k), ...derivative(u[k], j)], scale(mu, sign)),
      ...(j === k ? [...swelling, ...pressure] : []),
    ]),
  );
}

/** Total stress, and minus each Darcy flow k (∇p + ρs²u), as rows I · 2 + k. */
function fluxOf(soil: UnsaturatedSoil, s: Complex, field: readonly Expression[]): Expression[] {
  const pressure = soil.fluids.flatMap(({ stressShare }, a) => multiple(field[2 + a], -stressShare));
  const flows = soil.fluids.flatMap(({ mobility, density }, a) =>
    AXES.map((k) =>
      multiple([...derivative(field[2 + a], k), ...multiple(field[k], scale(multiply(s, s), density))], mobility),
    ),
  );
  return [...stressOf(field, moduliOf(soil), 1, pressure).flat(), ...flows];
}

/** What multiplies each component of the field on the boundary, for a solution of the adjoint equations. */
function adjointTraction(soil: UnsaturatedSoil, s: Complex, adjoint: readonly Expression[]): Expression[] {
  const pressure = soil.fluids.flatMap(({ saturation }, a) => multiple(adjoint[2 + a], scale(s, saturation)));
  const flows = soil.fluids.map(({ mobility }, a) =>
    AXES.map((k) => multiple(derivative(adjoint[2 + a], k), -mobility)),
  );
  return [...stressOf(adjoint, moduliOf(soil), -1, pressure), ...flows].map((row) => row.flatMap(alongNormal));
}

function solutionOf(
  soil: UnsaturatedSoil,
  s: Complex,
  waves: { kappa: Complex; radial: RadialWave; residue: Complex[][] }[],
  complex: boolean,
): FundamentalSolution {
  const U = pointSources(
    waves.map(({ residue }) => residue),
    divide([1, 0], moduliOf(soil)[1]),
  );
  const fluxes = range(4).map((J) =>
    fluxOf(
      soil,
      s,
      U.map((row) => row[J]),
    ),
  );
  const D = range(8).map((row) => fluxes.map((column) => column[row]));
  const [field, flux] = [U, D].map((single, k) => ({
    rows: single.length,
    singularity: 1 + k,
    evaluate: evaluatorOf(waves, [single, single.map((row) => adjointTraction(soil, s, row))], complex),
  }));
  return { dimension: 2, components: 4, complex, field, flux };
}

const diagonal = (values: readonly number[]): Complex[][] =>
  values.map((value, i) => values.map((_, j) => [i === j ? value : 0, 0]));

/** Kelvin's solution for the drained skeleton, beside Laplace's for each fluid. */
function uncoupled(soil: UnsaturatedSoil): FundamentalSolution {
  const [water, gas] = soil.fluids.map((fluid) => ({ ...fluid, stressShare: 0 }));
  const residue = diagonal([soil.lambda + 2 * soil.mu, water.mobility, gas.mobility].map((value) => 1 / value));
  return solutionOf(
    { ...soil, lossFactor: 0, fluids: [water, gas] },
    ZERO,
    [{ kappa: ZERO, radial: radialWave(ZERO, 2), residue }],
    false,
  );
}

/**
 * Plane strain of an unsaturated soil (Maghoul, Gatmiri and Duhamel), for sources that vary as exp(st). The field is
 * (u_x, u_y, p_w, p_g); its flux is the total stress and minus the Darcy flows, so a fluid's traction is its inflow. As
 * a function of the field point, each row of U solves the adjoint equations.
 */
export function unsaturatedSoil(soil: UnsaturatedSoil, s: Complex): FundamentalSolution {
  if (!(s[0] >= 0 && abs(s) > 0)) throw new InputError('An unsaturated soil needs Re s ≥ 0 and s ≠ 0.', ['s']);
  const { shear, compressional } = unsaturatedWaves(soil, s);
  const waves = [{ kappa: shear, residue: diagonal([0, 0, 0]) }, ...compressional].map((wave) => ({
    ...wave,
    radial: radialWave(wave.kappa, 2),
  }));
  // A wave that dies within a wavelength matters only near the source, where the singular rule is graded for it.
  const travelling = waves.filter(({ kappa }) => kappa[0] < 0.4 * abs(kappa));
  const shortest = 1 / Math.max(...waves.map(({ kappa }) => abs(kappa)));
  return {
    ...solutionOf(soil, s, waves, true),
    staticPart: uncoupled(soil),
    wavenumber: Math.max(...[{ kappa: shear }, ...travelling].map(({ kappa }) => abs(kappa))),
    imageDistance: () => shortest,
    recipe: { module: import.meta.url, name: 'unsaturatedSoil', parameters: [soil, s] },
  };
}
