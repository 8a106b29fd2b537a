// Materials with inertia: the kernels of each at any Laplace parameter, and what damping does to them.
import type { Medium } from '@greenbound/assembly';
import { elastodynamic, helmholtz } from '@greenbound/fundamental-solutions';
import { resolveSolid } from '@greenbound/materials';
import { Complex, InputError, refuseUnknownKeys, within } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import { anisotropicWaves } from './anisotropic.ts';
import type { Damping, DynamicMaterial } from './problem.ts';

/** Flux = `shear` ∇u for a scalar field. For a displacement, σ = `shear` (∇u + ∇uᵀ) + `lame` (∇·u) I. */
export interface IsotropicLaw {
  shear: number;
  lame?: number;
  /** The coefficient of s²u. */
  inertia: number;
}

/** A material's waves, without damping. */
interface Waves {
  /** The least wave speed. */
  slowest: number;
  at(s: Complex): Pick<Medium, 'fundamental' | 'tabulated'>;
  /** If it is isotropic. */
  law?: IsotropicLaw;
  /** If other fields travel with those of `law`: the state, at the origin, of a plane wave exp(−κ d·x). */
  planeWave?(
    s: Complex,
    wave: 'P' | 'S',
    direction: readonly number[],
    polarization: readonly number[],
  ): { kappa: Complex; field: Complex[]; flux: Complex[][] };
}

/** A material with inertia. Its `medium` is the static one. */
export interface DynamicSubstance extends statics.Substance, Waves {
  fluid: boolean;
  damping: Required<Damping>;
}

/** The waves of a scalar field: sound, or antiplane shear. */
export function scalarWaves(law: IsotropicLaw, dimension: 2 | 3): Waves {
  const slowest = Math.sqrt(law.shear / law.inertia);
  return { slowest, law, at: (s) => ({ fundamental: helmholtz(Complex.scale(s, 1 / slowest), dimension, law.shear) }) };
}

export function positive(value: number | undefined, key: string, what: string): number {
  if (value === undefined) throw new InputError(`Waves need the material's ${what}, "${key}".`, []);
  if (!(statics.finite(value, [key]) > 0))
    throw new InputError(`The ${what} ${key} must be positive, but is ${value}.`, [key]);
  return value;
}

export function readDamping(damping: Damping = {}): Required<Damping> {
  return within(['damping'], () => {
    if (typeof damping !== 'object') throw new InputError('Damping is a map, such as {lossFactor: 0.02}.', []);
    const keys = ['lossFactor', 'mass', 'stiffness'] as const;
    refuseUnknownKeys(damping, keys);
    const [lossFactor, mass, stiffness] = keys.map((key) => {
      const value = statics.finite(damping[key] ?? 0, [key]);
      if (value < 0) throw new InputError(`Damping cannot be negative, but ${key} is ${value}.`, [key]);
      return value;
    });
    return { lossFactor, mass, stiffness };
  });
}

function solidWaves(
  { constants, medium }: statics.Substance,
  density: number,
  setting: statics.Setting,
  displacements: number,
): Waves {
  const { isotropic, stiffness = [] } = constants;
  if (isotropic) {
    const { shearModulus: shear, poissonRatio: nu } = isotropic;
    if (nu >= 0.5)
      throw new InputError('With nu = 0.5, P waves would be infinitely fast. Give nu its true value, just below.', [
        'nu',
      ]);
    return {
      slowest: Math.sqrt(shear / density),
      law: { shear, lame: (2 * shear * nu) / (1 - 2 * nu), inertia: density },
      at: (s) => ({ fundamental: elastodynamic({ ...isotropic, density }, s, setting.dimension) }),
    };
  }
  if (medium.stiffness.length === 1) {
    const [[xx, xy], [, yy]] = stiffness.map(([[row]]) => row);
    if (Math.hypot(xx - yy, xy) < 1e-12 * xx) return scalarWaves({ shear: xx, inertia: density }, 2);
  }
  return anisotropicWaves(stiffness, density, displacements, setting, medium);
}

/** A static solid's physics, with inertia. */
export function withInertia(physics: statics.Physics): statics.Physics {
  return {
    ...physics,
    regionKinds: [],
    remoteLoads: [],
    substance({ damping: given, alpha, ...material }: DynamicMaterial, setting, region): DynamicSubstance {
      if ('c' in material && material.c !== undefined)
        throw new InputError(
          'A material with a speed of sound is a fluid. With no solid beside it, it needs "physics: acoustics".',
          ['c'],
        );
      const statical = physics.substance(material, setting, region);
      const density = positive(resolveSolid(material, 3).density, 'rho', 'density');
      const damping = readDamping(given);
      if (physics.scalars.length > 0 && (damping.lossFactor > 0 || damping.stiffness > 0))
        throw new InputError('A solid with electric or magnetic fields can have only the damping "mass".', ['damping']);
      return {
        ...statical,
        ...solidWaves(statical, density, setting, physics.axes(setting).length),
        damping,
        fluid: false,
      };
    },
  };
}

/** A damped material at `s` is an undamped one at `shifted`, with its whole law multiplied by `factor`. */
export function dampedAt({ damping, fluid }: DynamicSubstance, s: Complex): { shifted: Complex; factor: Complex } {
  const { lossFactor, mass, stiffness } = damping;
  const moduli = Complex.add([1, lossFactor * Math.sign(s[1])], Complex.scale(s, stiffness));
  const inertia = Complex.add([1, 0], Complex.divide([mass, 0], s));
  return {
    shifted: Complex.multiply(s, Complex.divide(Complex.sqrt(inertia), Complex.sqrt(moduli))),
    // A fluid's flux is ∇p/ρ.
    factor: fluid ? Complex.divide([1, 0], inertia) : moduli,
  };
}

/** Above this damping ratio, a hole's resonances are too weak to need null-field equations. */
const WEAK_RESONANCE = 0.25;

/** The medium at `s`. Null-field equations are placed for the frequency `nullFieldAt`, if that is given. */
export function mediumAt(substance: DynamicSubstance, s: Complex, nullFieldAt?: number): Medium {
  const { shifted, factor } = dampedAt(substance, s);
  const { law } = substance;
  const resonant = nullFieldAt ?? (shifted[0] < WEAK_RESONANCE * Math.abs(shifted[1]) ? shifted[1] : 0);
  return {
    ...substance.medium,
    tabulated: undefined,
    ...substance.at(shifted),
    modulusFactor: factor[0] === 1 && factor[1] === 0 ? undefined : factor,
    resonantWavenumber: resonant / substance.slowest,
    // A side condition is scaled by its length, which is not analytic in s.
    pressureWavenumber:
      law?.lame === undefined || substance.planeWave || nullFieldAt !== undefined
        ? undefined
        : Complex.abs(shifted) * Math.sqrt(law.inertia / (law.lame + 2 * law.shear)),
  };
}
