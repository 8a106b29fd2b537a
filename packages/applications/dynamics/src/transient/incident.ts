import { imagesOf, reflect, type State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import {
  dot,
  formatNumber,
  InputError,
  maxAbs,
  range,
  refuseUnknownKeys,
  resize,
  scale,
  unknownName,
  within,
} from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import type { PreparedDynamics } from '../harmonic/prepare.ts';
import type { IncidentPulse } from './problem.ts';
import { historyOf } from './signals.ts';
import { fluxAlong, modesAlong, nearestMode } from './speeds.ts';

/** The plane pulse u = `field` · history(t − (direction·x − contact)/speed), in the exterior `region`. */
export interface Pulse {
  region: number;
  direction: number[];
  speed: number;
  /** The least direction·x on the mesh. */
  contact: number;
  /** Its amplitude on the plane of first contact, where it is zero before t = 0. */
  history(time: number): number;
  field: number[];
  /** The flux of the gradient `field` ⊗ `direction`. */
  flux: number[][];
}

/** The motion that a pulse is to be nearest to. */
function wantedMotion({ wave, polarization }: IncidentPulse, direction: number[], axes: readonly number[]): number[] {
  const waves = axes.length === 0 ? ['P'] : axes.length === 1 ? ['S'] : ['P', 'S'];
  if (wave === undefined && waves.length > 1)
    throw new InputError('In a solid, a plane wave needs "wave: P" or "wave: S".', []);
  if (wave !== undefined && !waves.includes(wave))
    throw new InputError(unknownName('wave', String(wave), waves), ['wave']);
  if (waves.length === 1 || wave === 'P') {
    if (polarization)
      throw new InputError('This wave can have only one polarization, so leave it out.', ['polarization']);
    return waves.length === 1 ? [1] : resize(direction, axes.length);
  }
  if (!polarization) {
    if (axes.length === 2) return [-direction[1], direction[0]];
    throw new InputError('This S wave needs a "polarization", at a right angle to its direction.', []);
  }
  const given = statics.directionOf(polarization, axes, ['polarization']);
  if (Math.abs(dot(direction, given)) > 0.7)
    throw new InputError("An S wave's polarization must lie across its direction.", ['polarization']);
  return given;
}

function pulseOf(given: IncidentPulse, { body, media }: PreparedDynamics, inertias: number[], end: number): Pulse {
  refuseUnknownKeys(statics.givenIn(given), ['wave', 'direction', 'polarization', 'amplitude', 'origin']);
  const { setting, layout, boundary } = body;
  const region = body.regions.findIndex(({ exterior }) => exterior);
  if (region < 0) throw new InputError('An incident pulse needs a region with "exterior: true".', []);
  if (!given.direction || given.amplitude === undefined)
    throw new InputError('An incident pulse needs a "direction", and an "amplitude" in time.', []);
  const direction = statics.directionOf(given.direction, setting.dimension, ['direction']);
  if (setting.plane === 'axisymmetric' && (given.wave === 'S' || direction[0] !== 0))
    throw new InputError('In an axisymmetric model, a pulse must be a P wave along the axis y.', []);
  const wanted = wantedMotion(given, direction, layout.axes);
  const { speed, field } = nearestMode(modesAlong(media[region], inertias[region], wanted.length, direction), wanted);
  const reach = imagesOf(boundary.mirrors)
    .flatMap((image) => boundary.mesh.nodes.map((node) => dot(direction, reflect(image, node))))
    .reduce((least, along) => Math.min(least, along), Infinity);
  const origin = given.origin && statics.vectorOf(given.origin, setting.dimension, ['origin']);
  const contact = reach < Infinity ? reach : dot(direction, origin ?? scale(direction, 0));
  const delay = origin ? (contact - dot(direction, origin)) / speed : 0;
  const signal = historyOf(given.amplitude, ['amplitude']);
  const history = (time: number): number => signal(origin ?? scale(direction, contact), direction, time - delay);
  const largest = (from: number, to: number): number =>
    maxAbs(range(1000).map((k) => history(from + ((to - from) * k) / 1000)));
  if (delay < -1e-6 * end && largest(delay, 0) > 1e-3 * largest(0, end)) {
    throw new InputError(
      `This pulse reaches the mesh ${formatNumber(-delay, 3)} before t = 0, when all must be at rest. Delay it, move its origin back, or leave the origin out.`,
      ['origin'],
    );
  }
  return { region, direction, speed, contact, history, field, flux: fluxAlong(media[region], field, direction) };
}

export const pulsesOf = (
  incident: readonly IncidentPulse[],
  dynamics: PreparedDynamics,
  inertias: number[],
  end: number,
): Pulse[] => incident.map((given, k) => within(['incident', k], () => pulseOf(given, dynamics, inertias, end)));

/** The time that a pulse takes from its first contact to a point; negative upstream. */
export const lagOf = ({ direction, contact, speed }: Pulse, point: Point): number =>
  (dot(direction, point) - contact) / speed;

/** The state of an undamped pulse. Its rate is taken over the time `width`. */
export function pulseState(pulse: Pulse, point: Point, time: number, width: number): State {
  const { history, field, flux, speed } = pulse;
  const local = time - lagOf(pulse, point);
  const rate = (history(local + width / 2) - history(local - width / 2)) / width;
  return { field: scale(field, history(local)), flux: flux.map((row) => scale(row, -rate / speed)) };
}
