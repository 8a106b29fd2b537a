import { dampedLayer, type FundamentalSolution, type ViscoelasticSolid } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { isotropicElasticity } from '@greenbound/materials';
import { distance, formatPoint, InputError, type InputPath, norm, range, within } from '@greenbound/numerics';
import { lossFactorsAt, mapAt, numberAt, omegasOf, soleMaterial, tripleAt } from '../input.ts';
import type { Measurement, PlateMaterial, Survey } from './problem.ts';

export const COMPONENTS = ['x', 'y', 'z'] as const;
export const SURVEY_KEYS = ['materials', 'thickness', 'analysis', 'sources', 'simultaneous', 'receivers'];

/** A checked survey. */
export interface Plate {
  solid: ViscoelasticSolid;
  /** Without damping. */
  shearModulus: number;
  shearSpeed: number;
  thickness: number;
  omega: number[];
  /** The forces that act together. */
  shots: { point: Point; force: number[] }[][];
  receivers: Point[];
}

/** Which value of one frequency a measurement is, counted from 0. */
export interface Reading {
  shot: number;
  receiver: number;
  axis: number;
}

/** A point this many thicknesses from a face is on it. */
const ON_FACE = 1e-9;
/** Below this ωh/c_s the plate's bending swamps its strains in rounding. */
const LEAST_FREQUENCY = 1e-3;
const MOST_WAVELENGTHS = 20;

function solidOf(material: PlateMaterial): Pick<Plate, 'solid' | 'shearModulus' | 'shearSpeed'> {
  const { E, nu, rho, damping } = mapAt(material, [], ['E', 'nu', 'rho', 'damping']);
  const { shearModulus } = isotropicElasticity(E, nu);
  if (nu > 0.499) throw new InputError(`The plate's nu must be at most 0.499, but is ${nu}.`, ['nu']);
  const [shearLoss, pressureLoss = shearLoss] = lossFactorsAt(damping, ['lossFactor', 'pressureLossFactor']);
  if (!shearLoss || !pressureLoss)
    throw new InputError(
      'The plate needs some damping, such as {lossFactor: 0.001}, or its guided waves never decay.',
      ['damping'],
    );
  const pressure = (2 * shearModulus * (1 - nu)) / (1 - 2 * nu);
  if (pressure * pressureLoss < (4 / 3) * shearModulus * shearLoss * (1 - 1e-12))
    throw new InputError(
      'With so little damping of pressure waves beside that of shear waves, compression would create energy.',
      ['damping'],
    );
  const density = numberAt(rho, ['rho'], 'a positive number');
  return {
    solid: {
      pressureModulus: [pressure, pressureLoss * pressure],
      shearModulus: [shearModulus, shearLoss * shearModulus],
      density,
    },
    shearModulus,
    shearSpeed: Math.sqrt(shearModulus / density),
  };
}

/** A point of the plate; one within rounding of a face is put on it. */
export function inPlate(point: Point, thickness: number, path: InputPath): Point {
  const [x, y, z] = tripleAt(point, path);
  const face = [0, thickness].find((level) => Math.abs(z - level) <= ON_FACE * thickness);
  if (face === undefined && (z < 0 || z > thickness))
    throw new InputError(`The point ${formatPoint(point)} is not in the plate 0 ≤ z ≤ ${thickness}.`, path);
  return [x, y, face ?? z];
}

export function plateOf(survey: Survey): Plate {
  const [material, path] = soleMaterial(survey.materials);
  const constants = within(path, () => solidOf(material));
  const thickness = numberAt(survey.thickness, ['thickness'], 'a positive number');
  for (const key of ['sources', 'receivers'] as const) {
    if (!(survey[key]?.length > 0)) throw new InputError(`The survey needs at least one entry under "${key}".`, [key]);
  }
  const sources = survey.sources.map((source, k) => {
    const { point, force } = mapAt(source, ['sources', k], ['point', 'force']);
    if (norm(tripleAt(force, ['sources', k, 'force'])) === 0)
      throw new InputError('The force is zero.', ['sources', k, 'force']);
    return { point: inPlate(point, thickness, ['sources', k, 'point']), force: [...force] };
  });
  const omega = omegasOf(survey.analysis);
  omega.forEach((value, k) => {
    const relative = (value * thickness) / constants.shearSpeed;
    if (omega.indexOf(value) < k) throw new InputError(`ω = ${value} is listed twice.`, ['analysis']);
    if (relative < LEAST_FREQUENCY || relative > 2 * Math.PI * MOST_WAVELENGTHS) {
      throw new InputError(
        `At ω = ${value} the plate is ${(relative / (2 * Math.PI)).toPrecision(3)} shear wavelengths thick, but must be from 0.0002 to ${MOST_WAVELENGTHS}. Check the units.`,
        ['analysis'],
      );
    }
  });
  return {
    ...constants,
    thickness,
    omega,
    shots: survey.simultaneous ? [sources] : sources.map((source) => [source]),
    receivers: survey.receivers.map((point, k) => inPlate(point, thickness, ['receivers', k])),
  };
}

export const kernelOf = ({ solid, thickness }: Plate, omega: number): FundamentalSolution =>
  dampedLayer(solid, thickness, [0, omega]);

/** Whether a receiver lies on a force of the shot, where the displacement is infinite. */
export const isUnderLoad = ({ shots, receivers, thickness }: Plate, { shot, receiver }: Reading): boolean =>
  shots[shot].some(({ point }) => distance(point, receivers[receiver]) <= ON_FACE * thickness);

/** All readings of one frequency that are finite. */
export const readingsOf = (plate: Plate, components: readonly Measurement['component'][] = COMPONENTS): Reading[] =>
  range(plate.shots.length)
    .flatMap((shot) =>
      range(plate.receivers.length).flatMap((receiver) =>
        components.map((name) => ({ shot, receiver, axis: COMPONENTS.indexOf(name) })),
      ),
    )
    .filter((reading) => !isUnderLoad(plate, reading));

export const labelOf = (omega: number, { shot, receiver, axis }: Reading): Omit<Measurement, 'displacement'> => ({
  omega,
  source: shot + 1,
  receiver: receiver + 1,
  component: COMPONENTS[axis],
});
