import { accumulate, add, subtract } from '@greenbound/numerics';
import type { Compliance } from './compliance.ts';
import { solveFriction } from './friction.ts';
import { type ContactGrid, cellArea, difference, emptyField, extentOf, fieldOf, total } from './grid.ts';
import { IncrementFailure, type Iterating, NEGLIGIBLE } from './iteration.ts';
import { type Pressure, solvePressure } from './pressure.ts';
import { type Abrasion, abrasionOf, type Wearing } from './wear.ts';

/** What stays the same through all steps. */
export interface Pairing {
  grid: ContactGrid;
  /** Between the unworn, unloaded surfaces. */
  separation: Float64Array;
  compliance: Compliance;
  friction: number;
  /** By axis: whether the bodies go on beyond the grid, so that the contact must keep off its edges. */
  curved: boolean[];
}

/** The contact at the end of an increment. */
export interface ContactState extends Pressure {
  /** Along x and y, on the second body. */
  traction: Float64Array[];
  /** The length of each cell's slip: in the increment, or for each unit of distance slid or rolled. */
  slip: Float64Array;
  shift: number[];
  /** By body. */
  wear: Float64Array[];
  wornVolume: number[];
}

/** What an increment leads to. */
export interface Target {
  normal: { load: number } | { approach: number };
  motion:
    | { force: number[] }
    | { shift: number[] }
    | { slide: number }
    | { roll: number; creep: number[]; spin: number };
  wearing: readonly Wearing[];
}

/** A trial state, with the wear that its pressure was solved with. */
type Trial = Pressure & Pick<ContactState, 'traction' | 'slip' | 'shift'> & { abrasions: Abrasion[] };

const MOST_PASSES = 100;
/** Rolling is steady when the tractions change by this part while the surfaces move by the contact's length. */
const STEADY = 1e-3;

const lengthsOf = ([x, y]: readonly Float64Array[]): Float64Array =>
  x.map((value, k) => Math.sqrt(value * value + y[k] * y[k]));

/** How far the pressure and the friction have changed, each as a part of its own size. */
function changeOf(a: Trial, b: Trial): number {
  const load = total(b.pressure);
  const moved = difference(a.traction[0], b.traction[0]) + difference(a.traction[1], b.traction[1]);
  return difference(a.pressure, b.pressure) / load + moved / (total(lengthsOf(b.traction)) + NEGLIGIBLE * load) || 0;
}

/** One increment of one contact. */
class Increment {
  readonly #pairing: Pairing;
  readonly #from: ContactState;
  readonly #target: Target;
  readonly #iterating: Iterating;

  constructor(pairing: Pairing, from: ContactState, target: Target, iterating: Iterating) {
    [this.#pairing, this.#from, this.#target, this.#iterating] = [pairing, from, target, iterating];
  }

  get #coupled(): boolean {
    return this.#pairing.friction > 0 && this.#pairing.compliance.coupled;
  }

  /** The pressure under the friction of `trial`, with the wear of `distance` times its slip. */
  async #press(trial: Trial, distance: number): Promise<Trial> {
    const { grid, separation, compliance } = this.#pairing;
    const { normal, wearing } = this.#target;
    const unloaded = emptyField(grid);
    if (this.#coupled) compliance.apply(trial.traction, [undefined, undefined, unloaded]);
    for (const part of [separation, ...this.#from.wear]) accumulate(unloaded, part);
    const slip = trial.slip.map((value) => value * distance);
    const abrasions = wearing.map((body) => abrasionOf(grid, body, slip, trial.pressure));
    const apply = (pressure: Float64Array, opening: Float64Array): void => {
      compliance.apply([undefined, undefined, pressure], [undefined, undefined, opening]);
      for (const abrade of abrasions) abrade(pressure, opening);
    };
    const control = 'load' in normal ? { sum: normal.load / cellArea(grid) } : normal;
    return {
      ...trial,
      ...(await solvePressure({ unloaded, apply, own: compliance.own, control }, trial.pressure, this.#iterating)),
      abrasions,
    };
  }

  /** The tangential displacement that a pressure and some tractions cause. */
  #displacement(pressure: Float64Array, traction: readonly Float64Array[] = []): Float64Array[] {
    const { grid, compliance, friction } = this.#pairing;
    const displacement = [emptyField(grid), emptyField(grid)];
    if (friction > 0) compliance.apply([traction[0], traction[1], pressure], displacement);
    return displacement;
  }

  /** The friction under the pressure of `trial`. `rigid` is the displacement for which no cell would slip. */
  async #rub(
    trial: Trial,
    rigid: readonly Float64Array[],
    force?: readonly number[],
    tolerance = this.#iterating.tolerance,
  ): Promise<Trial> {
    const { grid, compliance, friction } = this.#pairing;
    const free = this.#displacement(trial.pressure).map((field, axis) =>
      field.map((value, k) => rigid[axis][k] - value),
    );
    const problem = {
      free,
      bound: trial.pressure.map((p) => friction * p),
      compliance,
      sums: force?.map((value) => value / cellArea(grid)),
    };
    const { traction, slip, shift } = await solveFriction(problem, trial.traction, { ...this.#iterating, tolerance });
    return { ...trial, traction, slip: lengthsOf(slip), shift };
  }

  /** Pressure and friction in turn, until neither changes the other. */
  async #alternate(start: Trial, linked: boolean, pass: (trial: Trial) => Promise<Trial>): Promise<Trial> {
    let trial = start;
    for (let passes = 0; passes < MOST_PASSES; passes++) {
      const next = await pass(trial);
      if (!linked || (passes > 0 && changeOf(trial, next) <= 10 * this.#iterating.tolerance)) return next;
      trial = next;
    }
    throw new IncrementFailure(`pressure and friction did not settle in ${MOST_PASSES} passes`);
  }

  async #rest(start: Trial, motion: { force: number[] } | { shift: number[] }): Promise<Trial> {
    const from = this.#from;
    const [force, step] = 'force' in motion ? [motion.force, [0, 0]] : [undefined, subtract(motion.shift, from.shift)];
    const rigid = this.#displacement(from.pressure, from.traction).map((field, axis) =>
      field.map((value) => value + step[axis]),
    );
    const linked = this.#coupled || this.#target.wearing.some(({ coefficient }) => coefficient > 0);
    const found = await this.#alternate({ ...start, slip: start.slip.map(() => 0) }, linked, async (trial) =>
      this.#rub(await this.#press(trial, 1), rigid, force),
    );
    return { ...found, shift: add(add(from.shift, step), found.shift) };
  }

  #slide(start: Trial, distance: number): Promise<Trial> {
    return this.#alternate({ ...start, slip: start.slip.map(() => 1) }, this.#coupled, async (trial) => {
      const pressed = await this.#press(trial, distance);
      return { ...pressed, traction: [this.#pairing.friction, 0].map((part) => pressed.pressure.map((p) => part * p)) };
    });
  }

  /**
   * The surfaces move through the grid by one cell at a time, towards −x, until nothing changes. A cell's slip is the
   * creep less its displacement's change from the cell upstream: the convective derivative, upwinded.
   */
  async #roll(start: Trial, { roll, creep, spin }: { roll: number; creep: number[]; spin: number }): Promise<Trial> {
    const { grid } = this.#pairing;
    const [[nx], [dx]] = [grid.cells, grid.spacing];
    const creeping = [
      fieldOf(grid, (_, y) => dx * (creep[0] - spin * y)),
      fieldOf(grid, (x) => dx * (creep[1] + spin * (x + dx / 2))),
    ];
    let trial = await this.#press(start, roll);
    const [[first, last]] = extentOf(grid, trial.pressure);
    const steady = STEADY / Math.max(1, last - first);
    for (let march = 0, change = 1; march < 30 * nx; march++) {
      refuseSpill(this.#pairing, trial.pressure, true);
      const rigid = this.#displacement(trial.pressure, trial.traction).map((field, axis) =>
        creeping[axis].map((value, k) => value + field[k % nx === nx - 1 ? k : k + 1]),
      );
      const pressed = this.#coupled ? await this.#press({ ...trial, slip: start.slip }, roll) : trial;
      const tolerance = Math.max(this.#iterating.tolerance, Math.min(1e-2, 0.2 * change));
      const next = await this.#rub(pressed, rigid, undefined, tolerance);
      const before = change;
      change = changeOf(trial, next);
      trial = next;
      if (Math.max(change, before) <= steady)
        return { ...trial, slip: trial.slip.map((value) => value / dx), shift: start.shift };
    }
    throw new IncrementFailure('rolling did not become steady');
  }

  solve(): Promise<Trial> {
    const [{ motion }, start] = [this.#target, { ...this.#from, abrasions: [] }];
    return 'slide' in motion
      ? this.#slide(start, motion.slide)
      : 'roll' in motion
        ? this.#roll(start, motion)
        : this.#rest(start, motion);
  }
}

/** By axis: whether the contact reaches an edge of the grid. */
export const spillOf = (grid: ContactGrid, pressure: Float64Array): boolean[] =>
  extentOf(grid, pressure).map(([first, last], axis) => first === 0 || last === grid.cells[axis] - 1);

function refuseSpill({ grid, curved }: Pairing, pressure: Float64Array, rolling: boolean): void {
  const axis = spillOf(grid, pressure).findIndex((spills, k) => spills && (curved[k] || (rolling && k === 0)));
  if (axis >= 0)
    throw new IncrementFailure(`the contact reaches the edge of the grid, which must be larger along ${'xy'[axis]}`);
}

/** The state after one increment. It leaves `from` as it is, so that a failed one can be tried again. */
export async function advance(
  pairing: Pairing,
  from: ContactState,
  target: Target,
  iterating: Iterating,
): Promise<ContactState> {
  const { grid } = pairing;
  const { abrasions, ...found } = await new Increment(pairing, from, target, iterating).solve();
  refuseSpill(pairing, found.pressure, false);
  const depths = abrasions.map((abrade) => {
    const depth = emptyField(grid);
    abrade(found.pressure, depth);
    return depth;
  });
  const length = grid.cells[0] * grid.spacing[0];
  return {
    ...found,
    wear: depths.map((depth, body) => depth.map((value, k) => value + from.wear[body][k])),
    wornVolume: depths.map(
      (depth, body) =>
        from.wornVolume[body] + (total(depth) * cellArea(grid) * (target.wearing[body].track ?? length)) / length,
    ),
  };
}
