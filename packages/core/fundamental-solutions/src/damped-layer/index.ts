import { Complex, InputError } from '@greenbound/numerics';
import { kelvin } from '../kelvin.ts';
import type { FundamentalSolution, Kernel } from '../kernel.ts';
import { elastodynamic } from '../waves/elastodynamic.ts';
import { withReflections } from './layers.ts';
import { layerSpectrum } from './spectrum.ts';
import { ReflectionTable } from './table.ts';

const { divide, scale, subtract } = Complex;

/** An isotropic solid whose two moduli may be damped differently. */
export interface ViscoelasticSolid {
  /** λ + 2μ. */
  pressureModulus: number | Complex;
  shearModulus: number | Complex;
  density: number;
}

/**
 * A point force that varies as exp(st), in the plate 0 ≤ z ≤ `thickness` with free faces: the full-space solution plus
 * Hankel integrals of what the faces reflect, which are tabulated as they are needed. Both points may lie anywhere in
 * the plate, its faces included. For s = iω the solid must be damped.
 *
 * Its static part is the full space's, so the elements that it is integrated over must not touch a face.
 */
export function dampedLayer(solid: ViscoelasticSolid, thickness: number, s: Complex): FundamentalSolution {
  const [pressure, mu] = [solid.pressureModulus, solid.shearModulus].map(Complex.from);
  const { density } = solid;
  for (const [name, value] of Object.entries({
    thickness,
    density,
    shearModulus: mu[0],
    pressureModulus: pressure[0],
  })) {
    if (!(Number.isFinite(value) && value > 0))
      throw new InputError(`A layer's ${name} must be a positive number, but is ${value}.`, [name]);
  }
  if (!(s[0] > 0 || (s[0] === 0 && mu[1] * s[1] > 0 && pressure[1] * s[1] > 0)))
    throw new InputError(
      'A layer needs Re s > 0, or damping of both moduli and ω ≠ 0: otherwise its guided waves never decay.',
      ['s'],
    );
  const lambda = subtract(pressure, scale(mu, 2));
  const ratio = divide(lambda, scale(subtract(pressure, mu), 2));
  const poissonRatio = Math.abs(ratio[1]) < 1e-14 ? ratio[0] : ratio;
  const full = elastodynamic({ shearModulus: mu, poissonRatio, density }, s, 3);
  const spectrum = layerSpectrum(
    { c11: pressure, c13: lambda, c33: pressure, c44: mu, c66: mu, density },
    thickness,
    s,
  );
  const table = new ReflectionTable(spectrum, thickness);
  const [field, flux] = (['field', 'flux'] as const).map((kind): Kernel => {
    const { rows, singularity, evaluate } = full[kind];
    return { rows, singularity, evaluate: withReflections(kind, evaluate, table, [lambda, mu]) };
  });
  return {
    dimension: 3,
    components: 3,
    complex: true,
    field,
    flux,
    // One damping of both moduli leaves Kelvin's tractions real.
    staticPart: typeof poissonRatio === 'number' ? kelvin({ shearModulus: mu[0], poissonRatio }, 3) : full.staticPart,
    wavenumber: full.wavenumber,
    imageDistance: (source) => 2 * Math.min(source[2], thickness - source[2]),
    recipe: { module: import.meta.url, name: 'dampedLayer', parameters: [solid, thickness, s] },
  };
}
