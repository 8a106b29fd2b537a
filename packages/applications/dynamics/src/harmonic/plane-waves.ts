import { addStates, type State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import {
  Complex,
  dot,
  InputError,
  refuseUnknownKeys,
  scale,
  subtract,
  unknownName,
  within,
} from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import { phasorOf } from './amplitudes.ts';
import { type DynamicSubstance, dampedAt, type IsotropicLaw } from './media.ts';
import type { PreparedDynamics } from './prepare.ts';
import type { PlaneWave } from './problem.ts';

/** The flux `[J][k]` of the gradient `polarization` ⊗ `direction`. */
export function fluxOfWave(
  { shear, lame }: IsotropicLaw,
  polarization: readonly number[],
  direction: readonly number[],
): number[][] {
  if (lame === undefined) return [scale(direction, shear * polarization[0])];
  const swelling = lame * dot(polarization, direction);
  return polarization.map((_, j) =>
    direction.map(
      (_, k) => shear * (polarization[j] * direction[k] + polarization[k] * direction[j]) + (j === k ? swelling : 0),
    ),
  );
}

/** The modulus of a wave, and its κ at `s`. */
export function waveAt(
  substance: DynamicSubstance,
  law: IsotropicLaw,
  longitudinal: boolean,
  s: Complex,
): { modulus: number; kappa: Complex } {
  const modulus = longitudinal ? (law.lame ?? 0) + 2 * law.shear : law.shear;
  return { modulus, kappa: Complex.scale(dampedAt(substance, s).shifted, Math.sqrt(law.inertia / modulus)) };
}

/** The exterior region, which `key` needs to be there and to be isotropic. */
export function surroundings({ body, media }: PreparedDynamics, key: string): { region: number; law: IsotropicLaw } {
  const region = body.regions.findIndex(({ exterior }) => exterior);
  if (region < 0) throw new InputError(`"${key}" needs a region with "exterior: true".`, [key]);
  const { law, planeWave: coupled } = media[region];
  if (!law || (coupled && key !== 'incident'))
    throw new InputError(`"${key}" needs the exterior region to be isotropic, and purely elastic or a fluid.`, [key]);
  return { region, law };
}

function polarizationOf(
  { wave, polarization }: PlaneWave,
  direction: number[],
  { fluid, law }: DynamicSubstance,
): number[] {
  const scalar = law?.lame === undefined;
  const waves = fluid ? ['P'] : scalar ? ['S'] : ['P', 'S'];
  if (wave === undefined && !scalar) throw new InputError('In a solid, a plane wave needs "wave: P" or "wave: S".', []);
  if (wave !== undefined && !waves.includes(wave))
    throw new InputError(unknownName('wave', String(wave), waves), ['wave']);
  if (scalar || wave === 'P') {
    if (polarization)
      throw new InputError('This wave can have only one polarization, so leave it out.', ['polarization']);
    return scalar ? [1] : direction;
  }
  if (!polarization) {
    if (direction.length === 2) return [-direction[1], direction[0]];
    throw new InputError('In 3D, an S wave needs a "polarization", at a right angle to its direction.', []);
  }
  const given = statics.directionOf(polarization, direction.length, ['polarization']);
  const slant = dot(given, direction);
  // Typed cosines are good to a few digits only.
  if (Math.abs(slant) > 0.01)
    throw new InputError("An S wave's polarization must be at a right angle to its direction.", ['polarization']);
  return scale(subtract(given, scale(direction, slant)), 1 / Math.sqrt(1 - slant * slant));
}

/** u = A q exp(−κ d·(x − origin)). */
function planeWave(
  given: PlaneWave,
  substance: DynamicSubstance,
  law: IsotropicLaw,
  dimension: number,
  s: Complex,
): (point: Point) => State {
  refuseUnknownKeys(statics.givenIn(given), ['wave', 'direction', 'polarization', 'amplitude', 'origin']);
  if (!given.direction) throw new InputError('A plane wave needs a "direction".', []);
  const direction = statics.directionOf(given.direction, dimension, ['direction']);
  const origin = statics.vectorOf(given.origin ?? {}, dimension, ['origin']);
  const polarization = polarizationOf(given, direction, substance);
  const amplitude = phasorOf(given.amplitude ?? 1, s[1], ['amplitude'])(origin, direction);
  const { kappa } = waveAt(substance, law, given.wave === 'P' && !substance.fluid, s);
  const own = substance.planeWave?.(s, given.wave ?? 'P', direction, polarization) ?? {
    kappa,
    field: polarization.map(Complex.from),
    flux: fluxOfWave(law, polarization, direction).map((row) => row.map((entry) => Complex.scale(kappa, -entry))),
  };
  return (point) => {
    const value = Complex.multiply(
      amplitude,
      Complex.exp(Complex.scale(own.kappa, dot(direction, origin) - dot(direction, point))),
    );
    const partOf = (entries: Complex[], part: number): number[] =>
      entries.map((entry) => Complex.multiply(entry, value)[part]);
    return {
      field: [0, 1].flatMap((part) => partOf(own.field, part)),
      flux: [0, 1].flatMap((part) => own.flux.map((row) => partOf(row, part))),
    };
  };
}

/** By region: the sum of the incident waves. */
export function incidentFields(prepared: PreparedDynamics, s: Complex): (((point: Point) => State) | undefined)[] {
  const { problem, body, media } = prepared;
  if (!problem.incident?.length) return [];
  const { region, law } = surroundings(prepared, 'incident');
  const waves = problem.incident.map((wave, index) =>
    within(['incident', index], () => planeWave(wave, media[region], law, body.setting.dimension, s)),
  );
  return media.map((_, index) =>
    index === region ? (point) => waves.map((wave) => wave(point)).reduce(addStates) : undefined,
  );
}
