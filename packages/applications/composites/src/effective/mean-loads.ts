import { invertLaw, type Tensor } from '@greenbound/materials';
import { dot, InputError, range, refuseUnknownKeys, resize, scale, within, zeros } from '@greenbound/numerics';
import type { Phases } from './phases.ts';

const COMPONENTS = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'] as const;

/** A symmetric tensor by some of its components; the others are zero. */
export type TensorComponents = Partial<Record<(typeof COMPONENTS)[number], number>>;

/** A mean state of the cell, for which local fields are wanted. */
export interface MeanLoad {
  name?: string;
  /** The mean stress. Default: none. */
  stress?: TensorComponents;
  /** In its place, the mean strain. Its xy is the tensor's, half the engineering shear. */
  strain?: TensorComponents;
  /** The mean field in a piezoelectric cell. Default: none, as between shorted electrodes. */
  electricField?: readonly number[];
  temperatureGradient?: readonly number[];
}

/** The mean fields of a cell under one load. Tensors are in the order xx, yy, zz, yz, xz, xy. */
export interface MeanFields {
  meanStress?: number[];
  /** With tensor shears. */
  meanStrain?: number[];
  meanElectricField?: number[];
  meanElectricDisplacement?: number[];
  meanTemperatureGradient?: number[];
  meanHeatFlux?: number[];
}

/** A checked load. It has only the parts that it sets going. */
export interface CheckedLoad {
  name: string;
  /** Six stresses or engineering strains, then for a piezoelectric cell ∇φ. */
  mechanical?: { given: 'stress' | 'strain'; values: number[] };
  temperatureGradient?: number[];
}

function vectorOf(given: readonly number[], key: string): number[] {
  if (Array.isArray(given) && [2, 3].includes(given.length) && given.every(Number.isFinite)) return resize(given, 3);
  throw new InputError(`${key} needs a number for each axis.`, [key]);
}

function checkLoad(load: MeanLoad, name: string, { mechanics, conducts }: Phases): CheckedLoad {
  refuseUnknownKeys(load, ['name', 'stress', 'strain', 'electricField', 'temperatureGradient']);
  const { stress, strain, electricField, temperatureGradient } = load;
  const given = strain ? 'strain' : 'stress';
  if (stress && strain)
    throw new InputError('Give the mean stress or the mean strain: each follows from the other.', ['strain']);
  if ((stress || strain) && !mechanics) throw new InputError(`A mean ${given} needs the property stiffness.`, [given]);
  if (electricField && mechanics !== 'piezoelectric')
    throw new InputError('An electric field needs a piezoelectric phase.', ['electricField']);
  if (temperatureGradient && !conducts)
    throw new InputError('A temperature gradient needs the property conductivity, and k in every phase.', [
      'temperatureGradient',
    ]);
  if (!(stress || strain || electricField || temperatureGradient))
    throw new InputError('The load is empty. Give a stress, a strain, an electricField or a temperatureGradient.');
  const tensor = load[given] ?? {};
  refuseUnknownKeys(tensor, COMPONENTS, [given]);
  const values = COMPONENTS.map((key, k) => {
    const value = tensor[key] ?? 0;
    if (!Number.isFinite(value)) throw new InputError(`${key} must be a number, but is ${value}.`, [given, key]);
    return strain && k >= 3 ? 2 * value : value;
  });
  if (mechanics === 'piezoelectric')
    values.push(...(electricField ? scale(vectorOf(electricField, 'electricField'), -1) : zeros(3)));
  return {
    name,
    mechanical: stress || strain || electricField ? { given, values } : undefined,
    temperatureGradient: temperatureGradient && vectorOf(temperatureGradient, 'temperatureGradient'),
  };
}

/** Checks a cell's `loads`. The default is a unit stress along x, and a unit temperature gradient along x. */
export function checkMeanLoads(loads: readonly MeanLoad[] | undefined, phases: Phases): CheckedLoad[] {
  const defaults = [
    ...(phases.mechanics ? [{ name: 'unit stress xx', stress: { xx: 1 } }] : []),
    ...(phases.conducts ? [{ name: 'unit gradient x', temperatureGradient: [1, 0, 0] }] : []),
  ];
  return (loads ?? defaults).map((load, k) =>
    within(['loads', k], () => checkLoad(load, load.name ?? `load ${k + 1}`, phases)),
  );
}

/** The mean fields under a load, and the mean `gradient` in the rows of the effective `law`. */
export function meanFieldsOf(
  { mechanical, temperatureGradient }: CheckedLoad,
  law?: Tensor,
  conductivity?: Tensor,
): { gradient?: number[]; means: MeanFields } {
  const means: MeanFields = {};
  if (temperatureGradient && conductivity) {
    means.meanTemperatureGradient = temperatureGradient;
    means.meanHeatFlux = conductivity.map((row) => 0 - dot(row, temperatureGradient));
  }
  if (!mechanical || !law) return { means };
  const { given, values } = mechanical;
  const electric = values.slice(6);
  const elastic = range(6).map((i) => values[i] - dot(electric, law[i].slice(6)));
  const strain =
    given === 'strain'
      ? values.slice(0, 6)
      : invertLaw(law.slice(0, 6).map((row) => row.slice(0, 6))).map((row) => dot(row, elastic));
  const gradient = [...strain, ...electric];
  const flux = law.map((row) => dot(row, gradient));
  means.meanStress = given === 'stress' ? values.slice(0, 6) : flux.slice(0, 6);
  means.meanStrain = strain.map((value, k) => (k < 3 ? value : value / 2));
  if (electric.length > 0)
    [means.meanElectricField, means.meanElectricDisplacement] = [electric.map((value) => 0 - value), flux.slice(6)];
  return { gradient, means };
}
