import {
  add,
  dot,
  extendBasis,
  InputError,
  maxAbs,
  normalize,
  range,
  refuseUnknownKeys,
  SolveError,
  scale,
  unknownName,
  within,
  zeros,
} from '@greenbound/numerics';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { PlacedBay, Storey } from './problem.ts';
import { finite, pair, positive } from './values.ts';

/** Rigid floors. Each has x, y and a turn at its centre of mass, or x alone in a plane frame. */
export interface Building {
  /** The degrees of freedom of one floor: 3 or 1. */
  freedoms: number;
  /** By degree of freedom. */
  masses: number[];
  /** By storey: each placed bay, with the row that gives its drift from all degrees of freedom. */
  bays: (PlacedBay & { drift: number[] })[][];
  /** The row that gives how far a storey drifts along a line through a point; by default, the centre of its floor. */
  driftAlong(storey: number, angle: number, at?: readonly number[]): number[];
  centres: number[][];
}

/** A natural mode of a building. */
export interface BuildingMode {
  omega: number;
  period: number;
  /** By floor: x, y and the turn in radians at its centre of mass, or x alone. Its generalized mass is 1. */
  shape: number[][];
  /** The participation factor, for shaking along x and along y. */
  participation: number[];
  /** The effective mass as a part of the whole, along x and along y. */
  effectiveMass: number[];
}

const MOST_STOREYS = 200;

export const directionOf = (degrees: number): number[] =>
  [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));

function inertiaOf({ mass, inertia, plan }: Storey): number {
  if ((inertia === undefined) === (plan === undefined))
    throw new InputError('Give the floor either its "inertia" or the sides of its "plan".');
  if (!plan) return positive(inertia, 'inertia');
  return pair(plan, 'plan').reduce((sum, side, k) => sum + (mass * positive(side, 'plan', k) ** 2) / 12, 0);
}

function checkPlaced(placed: PlacedBay, names: readonly string[], spatial: boolean): void {
  refuseUnknownKeys(placed, ['bay', 'stiffness', 'count', 'at', 'angle']);
  const { bay, stiffness, count = 1, at, angle = 0 } = placed;
  if ((bay === undefined) === (stiffness === undefined)) throw new InputError('Give either "bay" or "stiffness".');
  if (bay === undefined) positive(stiffness, 'stiffness');
  else if (!names.includes(bay)) throw new InputError(unknownName('bay', String(bay), names), ['bay']);
  positive(count, 'count');
  if (!at && (spatial || finite(angle, 'angle') !== 0))
    throw new InputError('In a building with a plan, every bay needs "at", a point of its line.');
  if (at) pair(at, 'at');
  finite(angle, 'angle');
}

/** Checks the storeys, and lays out their degrees of freedom. */
export function layOutBuilding(storeys: readonly Storey[], names: readonly string[]): Building {
  if (!(storeys.length >= 1 && storeys.length <= MOST_STOREYS))
    throw new InputError(`A building has from 1 to ${MOST_STOREYS} storeys, but this has ${storeys.length}.`);
  const spatial = storeys.some(({ bays }) => bays?.some(({ at }) => at));
  const freedoms = spatial ? 3 : 1;
  const floors = storeys.map((storey, s) =>
    within([s], () => {
      refuseUnknownKeys(storey, ['mass', 'centre', 'inertia', 'plan', 'bays']);
      const mass = positive(storey.mass, 'mass');
      if (!(storey.bays?.length > 0)) throw new InputError('A storey needs at least one bay.', ['bays']);
      for (const [k, placed] of storey.bays.entries()) within(['bays', k], () => checkPlaced(placed, names, spatial));
      if (spatial && !storey.centre)
        throw new InputError('In a building with a plan, each floor needs its "centre" of mass.');
      if (spatial) return { masses: [mass, mass, inertiaOf(storey)], centre: pair(storey.centre, 'centre') };
      const stray = (['centre', 'inertia', 'plan'] as const).find((key) => storey[key] !== undefined);
      if (stray) throw new InputError(`"${stray}" needs a plan: give each bay its place, "at".`, [stray]);
      return { masses: [mass], centre: [0, 0] };
    }),
  );
  const centres = floors.map(({ centre }) => centre);
  const motion = (floor: number, angle: number, at: readonly number[]): number[] => {
    const row = zeros(freedoms * storeys.length);
    if (floor < 0) return row;
    const [[c, s], [x, y]] = [directionOf(angle), centres[floor]];
    row.splice(freedoms * floor, freedoms, ...[c, s, (at[0] - x) * s - (at[1] - y) * c].slice(0, freedoms));
    return row;
  };
  const driftAlong = (storey: number, angle: number, at: readonly number[] = centres[storey]): number[] =>
    add(motion(storey, angle, at), motion(storey - 1, angle, at), -1);
  const bays = storeys.map((storey, s) => {
    const placed = storey.bays.map((bay) => ({ ...bay, drift: driftAlong(s, bay.angle ?? 0, bay.at) }));
    const { masses } = floors[s];
    const held = placed.map(({ drift }) =>
      normalize(masses.map((mass, k) => drift[freedoms * s + k] / Math.sqrt(mass))),
    );
    if (extendBasis([], held, 1e-6).length < freedoms) {
      throw new InputError(
        `The bays of storey ${s + 1} leave its floor free to move: they are all parallel, or their lines meet in one point.`,
        [s, 'bays'],
      );
    }
    return placed;
  });
  return { freedoms, masses: floors.flatMap(({ masses }) => masses), bays, driftAlong, centres };
}

/** K = Σ k d dᵀ over the bays, which is the inverse of the flexibility F_ij = Σ F_s over the storeys up to min(i, j). */
export function modesOf({ freedoms, masses, bays }: Building, stiffnessOf: (bay: PlacedBay) => number): BuildingMode[] {
  const roots = masses.map(Math.sqrt);
  const matrix = Matrix.zeros(masses.length, masses.length);
  for (const bay of bays.flat()) {
    const k = (bay.count ?? 1) * stiffnessOf(bay);
    const entries = bay.drift.flatMap((value, i) => (value === 0 ? [] : [[i, value / roots[i]]]));
    for (const [i, a] of entries) for (const [j, b] of entries) matrix.set(i, j, matrix.get(i, j) + k * a * b);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  if (!(realEigenvalues[0] > 1e-12 * maxAbs(realEigenvalues)))
    throw new SolveError('The lowest frequency is lost in rounding: the storeys differ too much in stiffness or mass.');
  const whole = masses.reduce((sum, mass, i) => sum + (i % freedoms === 0 ? mass : 0), 0);
  return realEigenvalues.map((square, m) => {
    const unit = eigenvectorMatrix.getColumn(m);
    const vector = scale(unit, Math.max(...unit) < maxAbs(unit) ? -1 : 1).map((value, i) => value / roots[i]);
    const participation = [0, 1].map((axis) =>
      dot(
        vector,
        masses.map((mass, i) => (i % freedoms === axis ? mass : 0)),
      ),
    );
    return {
      omega: Math.sqrt(square),
      period: (2 * Math.PI) / Math.sqrt(square),
      shape: range(bays.length).map((floor) => vector.slice(freedoms * floor, freedoms * (floor + 1))),
      participation,
      effectiveMass: participation.map((factor) => factor ** 2 / whole),
    };
  });
}
