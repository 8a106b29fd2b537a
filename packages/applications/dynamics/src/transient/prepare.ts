import { resolveSolid } from '@greenbound/materials';
import { distance, InputError, range, refuseUnknownKeys, resize } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import { type PreparedDynamics, prepareDynamics } from '../harmonic/prepare.ts';
import type { DynamicProblem } from '../harmonic/problem.ts';
import { type Pulse, pulsesOf } from './incident.ts';
import type { TransientProblem } from './problem.ts';
import { prepareRevolved } from './revolved.ts';
import type { Scheme } from './scheme.ts';
import { historyOf, withAmplitudes } from './signals.ts';
import type { TimeStep } from './solution.ts';
import { fastestSpeed } from './speeds.ts';
import { crossingTime, timeStepOf } from './time-step.ts';

const PROBLEM_KEYS = [
  ...['physics', 'analysis', 'mesh', 'plane', 'materials', 'regions', 'symmetry', 'conditions', 'pointLoads'],
  ...['lineLoads', 'incident', 'probes', 'fieldPoints', 'elements', 'quadrature', 'solver', 'method'],
];

/** A checked problem, as every scheme is given it. */
export interface PreparedTransient extends TimeStep {
  problem: TransientProblem;
  /** The body, its media and its probes. Its loads are those at t = 0. */
  dynamics: PreparedDynamics;
  /** By region: the greatest wave speed. */
  fastest: number[];
  pulses: Pulse[];
  /** The steps at which whole fields are kept, rising. */
  frames: number[];
}

/** The body, with the loads that act at one time as real amplitudes. */
export const loadsAt = (problem: TransientProblem, time: number): DynamicProblem =>
  withAmplitudes(problem, (signal, path) => {
    const history = historyOf(signal, path);
    return (point, normal) => history(point, normal, time);
  });

/** Refuses what has a meaning only in a steady vibration. */
function refuseSteady({ materials, conditions = [], physics, plane }: TransientProblem): void {
  if (
    (physics as string) === 'unsaturated-waves' ||
    (plane === 'axisymmetric' && (physics ?? 'elasticity') !== 'elasticity')
  )
    throw new InputError(`The physics "${physics}" has no ${plane === 'axisymmetric' ? plane : 'transient'} form.`, [
      'physics',
    ]);
  for (const [name, material] of Object.entries(materials ?? {})) {
    if (!material?.damping?.lossFactor) continue;
    throw new InputError(
      'A loss factor would make the response start before its load. Use the damping "mass" and "stiffness": at the frequency ω, a stiffness of lossFactor/ω damps as much.',
      ['materials', name, 'damping', 'lossFactor'],
    );
  }
  conditions.forEach((condition, k) => {
    if (condition.impedance !== undefined) statics.finite(condition.impedance, ['conditions', k, 'impedance']);
    if ('charge' in statics.givenIn(condition))
      throw new InputError('In time, give a charge as "normalElectricDisplacement".', ['conditions', k, 'charge']);
  });
}

function framesOf(steps: number, fields = 40): number[] {
  if (!Number.isInteger(fields) || fields < 0)
    throw new InputError(`fields must be a whole number from 0, but is ${fields}.`, ['analysis', 'fields']);
  const count = Math.min(fields, steps);
  return count === 0 ? [] : range(count + 1).map((k) => Math.round((k * steps) / count));
}

export function prepareTransient(problem: TransientProblem, scheme: Scheme): PreparedTransient {
  refuseUnknownKeys(statics.givenIn(problem), PROBLEM_KEYS);
  const { analysis = {}, incident = [], pointLoads = [] } = problem;
  const keys = ['type', 'dt', 'steps', 'duration', 'fields', ...scheme.keys];
  refuseUnknownKeys(statics.givenIn(analysis), keys, ['analysis']);
  refuseSteady(problem);
  const dynamics = (problem.plane === 'axisymmetric' ? prepareRevolved : prepareDynamics)(loadsAt(problem, 0));
  const { body, media } = dynamics;
  const inertias = body.regions.map(
    ({ material }, region) => media[region].law?.inertia ?? resolveSolid(problem.materials[material], 3).density ?? 0,
  );
  const moving = Math.max(1, body.layout.axes.length);
  const fastest = media.map((medium, region) => fastestSpeed(medium, inertias[region], moving, body.setting.dimension));
  const step = timeStepOf(analysis, scheme, crossingTime(dynamics, fastest));
  const fieldPlaces = dynamics.fieldPlaces.map((place, k) => {
    const here = resize(problem.fieldPoints?.[k] ?? [], 3);
    return pointLoads.some(({ point }) => distance(resize(point, 3), here) <= 1e-12 * body.boundary.size)
      ? undefined
      : place;
  });
  return {
    ...step,
    problem,
    dynamics: { ...dynamics, fieldPlaces },
    fastest,
    pulses: pulsesOf(incident, dynamics, inertias, step.steps * step.dt),
    frames: framesOf(step.steps, analysis.fields),
  };
}
