import {
  dot,
  formatNumber,
  InputError,
  range,
  refuseUnknownKeys,
  subtract,
  unitVector,
  zeros,
} from '@greenbound/numerics';
import { type Building, type BuildingMode, directionOf } from './building.ts';
import type { PlacedBay, ResponseSpectrum } from './problem.ts';
import { finite, notNegative, pair } from './values.ts';

/** The likely peaks in one storey. Lists hold x, y and the turn or torque about the floor's centre, or x alone. */
export interface StoreyResponse {
  displacement: number[];
  /** The floor's displacement less that of the point under its centre, one floor down. */
  drift: number[];
  shear: number[];
  /** For each of its placed bays: the drift, and the force in one bay. */
  bays: { drift: number; force: number }[];
}

/** The response to shaking along one direction. Each quantity is combined over the modes on its own. */
export interface SpectralResponse {
  /** Degrees from x. */
  direction: number;
  storeys: StoreyResponse[];
}

/** A spectrum that has been checked. */
export interface Shaking {
  accelerationAt(period: number): number;
  damping: number;
  directions: readonly number[];
}

/** The correlation of two equally damped modes, whose frequencies have this ratio (Der Kiureghian 1981). */
export function modalCorrelation(ratio: number, damping: number): number {
  const z2 = damping ** 2;
  return (8 * z2 * (1 + ratio) * ratio ** 1.5) / ((1 - ratio ** 2) ** 2 + 4 * z2 * ratio * (1 + ratio) ** 2);
}

function interpolation(given: readonly (readonly number[])[]): (period: number) => number {
  if (!(given?.length >= 2))
    throw new InputError('Give at least two pairs of period and acceleration.', ['acceleration']);
  const table = given.map((row, k) =>
    pair(row, 'acceleration', k).map((value, j) => notNegative(value, 'acceleration', k, j)),
  );
  const back = table.findIndex(([period], k) => k > 0 && period <= table[k - 1][0]);
  if (back > 0) throw new InputError('The periods must rise from each pair to the next.', ['acceleration', back]);
  return (period) => {
    const k = table.findIndex(([end], j) => j > 0 && end >= period);
    if (k < 0 || period < table[0][0]) {
      throw new InputError(
        `A mode has the period ${formatNumber(period)}, but the spectrum covers only ${table[0][0]} to ${table.at(-1)?.[0]}.`,
        ['acceleration'],
      );
    }
    const [[start, from], [end, to]] = [table[k - 1], table[k]];
    return from + ((to - from) * (period - start)) / (end - start);
  };
}

export function checkSpectrum(spectrum: ResponseSpectrum, { freedoms }: Building): Shaking {
  refuseUnknownKeys(spectrum, ['acceleration', 'damping', 'directions']);
  const { acceleration, damping = 0.05, directions = freedoms > 1 ? [0, 90] : [0] } = spectrum;
  if (!(damping > 0 && damping < 1))
    throw new InputError(`The damping must be between 0 and 1, such as 0.05 for 5 %, but is ${damping}.`, ['damping']);
  if (directions.length === 0) throw new InputError('Give at least one direction.', ['directions']);
  for (const [k, direction] of directions.entries()) {
    if (finite(direction, 'directions', k) !== 0 && freedoms === 1)
      throw new InputError('A plane frame can be shaken only along x, the direction 0.', ['directions', k]);
  }
  if (typeof acceleration === 'number') notNegative(acceleration, 'acceleration');
  const valueAt =
    typeof acceleration === 'function'
      ? acceleration
      : typeof acceleration === 'number'
        ? () => acceleration
        : interpolation(acceleration);
  const accelerationAt = (period: number): number => {
    const value = valueAt(period);
    if (value >= 0 && Number.isFinite(value)) return value;
    throw new InputError(`The acceleration is ${value} at the period ${formatNumber(period)}.`, ['acceleration']);
  };
  return { accelerationAt, damping, directions };
}

/** A mode peaks at Γ φ S_a/ω², and a quantity at √(Σ Σ ρ_ij r_i r_j): the complete quadratic combination. */
export function respond(
  { freedoms, masses, bays, centres, driftAlong }: Building,
  modes: readonly BuildingMode[],
  stiffnessOf: (bay: PlacedBay) => number,
  { accelerationAt, damping, directions }: Shaking,
): SpectralResponse[] {
  const correlation = modes.map((a) => modes.map((b) => modalCorrelation(b.omega / a.omega, damping)));
  const shapes = modes.map(({ shape }) => shape.flat());
  const unit = (floor: number, k: number): number[] =>
    floor < 0 ? zeros(masses.length) : unitVector(masses.length, freedoms * floor + k);
  /** The row that sums the masses' forces above a storey, or their torque about its floor's centre. */
  const above = (storey: number, k: number): number[] =>
    masses.map((mass, i) => {
      const [floor, j] = [Math.floor(i / freedoms), i % freedoms];
      const [x, y] = centres[floor].map((value, axis) => value - centres[storey][axis]);
      return floor < storey ? 0 : mass * (k < 2 ? Number(j === k) : [-y, x, 1][j]);
    });
  return directions.map((direction) => {
    const accelerations = modes.map(
      ({ participation, period }) => dot(directionOf(direction), participation) * accelerationAt(period),
    );
    const displacements = accelerations.map((value, m) => value / modes[m].omega ** 2);
    const peak = (row: number[], amplitudes = displacements): number => {
      const modal = shapes.map((shape, m) => amplitudes[m] * dot(row, shape));
      return Math.sqrt(
        Math.max(
          0,
          modal.reduce((sum, value, m) => sum + value * dot(correlation[m], modal), 0),
        ),
      );
    };
    const storeys = bays.map((placed, s): StoreyResponse => {
      return {
        displacement: range(freedoms).map((k) => peak(unit(s, k))),
        drift: range(freedoms).map((k) => peak(k < 2 ? driftAlong(s, 90 * k) : subtract(unit(s, 2), unit(s - 1, 2)))),
        shear: range(freedoms).map((k) => peak(above(s, k), accelerations)),
        bays: placed.map((bay) => {
          const drift = peak(bay.drift);
          return { drift, force: drift * stiffnessOf(bay) };
        }),
      };
    });
    return { direction, storeys };
  });
}
