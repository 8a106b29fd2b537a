import { total } from './grid.ts';
import { IncrementFailure, type Iterating } from './iteration.ts';

/** The gap is `unloaded` + A p − approach, where A is symmetric and positive. */
export interface NormalProblem {
  unloaded: Float64Array;
  /** Writes A p. */
  apply(pressure: Float64Array, opening: Float64Array): void;
  /** The size of A's diagonal. */
  own: number;
  /** The sum of the pressures, or the approach. */
  control: { sum: number } | { approach: number };
}

/** Where there is no gap there is pressure, and nowhere is either negative. */
export interface Pressure {
  pressure: Float64Array;
  gap: Float64Array;
  approach: number;
}

/** The mean of `values` over the cells that are pressed. */
function meanWhere(pressure: Float64Array, values: Float64Array): number {
  let [sum, cells] = [0, 0];
  for (let k = 0; k < pressure.length; k++) {
    if (pressure[k] <= 0) continue;
    sum += values[k];
    cells++;
  }
  return sum / cells;
}

/** The sum of the squared gaps where there is pressure, and that of the overlaps elsewhere. */
function misfits(pressure: Float64Array, gap: Float64Array): number[] {
  let [closed, overlap] = [0, 0];
  for (let k = 0; k < gap.length; k++) {
    if (pressure[k] > 0) closed += gap[k] * gap[k];
    else if (gap[k] < 0) overlap += gap[k] * gap[k];
  }
  return [closed, overlap];
}

/** The length of step along `direction` that leaves the least energy. */
function stepLength(gap: Float64Array, direction: Float64Array, opening: Float64Array): number {
  let [slope, curvature] = [0, 0];
  for (let k = 0; k < gap.length; k++) {
    slope += gap[k] * direction[k];
    curvature += opening[k] * direction[k];
  }
  return slope / curvature;
}

/**
 * Conjugate gradients on the cells in contact, with each iterate projected on p ≥ 0 (Polonsky and Keer 1999). Cells that
 * overlap join the search, which then starts afresh, once they miss by more than a part of what the others do.
 */
export async function solvePressure(
  { unloaded, apply, own, control }: NormalProblem,
  start: Float64Array,
  { tolerance, maxIterations, tick }: Iterating,
): Promise<Pressure> {
  const nearest = unloaded.reduce((least, value) => Math.min(least, value));
  const [sum, given] = 'sum' in control ? [control.sum, undefined] : [undefined, control.approach];
  if (sum === 0 || (given !== undefined && given <= nearest)) {
    const approach = given ?? nearest;
    return { pressure: start.map(() => 0), gap: unloaded.map((value) => value - approach), approach };
  }
  const pressure =
    total(start) > 0
      ? start.slice()
      : unloaded.map((value) => (given === undefined ? 1 : Math.max(0, given - value) / own));
  const [gap, direction, opening, searched] = [0, 1, 2, 3].map(() => new Float64Array(start.length));
  const size = start.length;
  let [before, moved] = [Infinity, true];
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    await tick();
    if (moved) {
      const factor = sum === undefined ? 1 : sum / total(pressure);
      for (let k = 0; k < size; k++) pressure[k] *= factor;
      apply(pressure, gap);
      for (let k = 0; k < size; k++) gap[k] += unloaded[k] - (given ?? 0);
    }
    const level = given === undefined ? meanWhere(pressure, gap) : 0;
    for (let k = 0; k < size; k++) gap[k] -= level;
    const [closed, overlap] = misfits(pressure, gap);
    if (!Number.isFinite(closed + overlap)) break;
    if (closed + overlap <= (tolerance * own) ** 2 * pressure.reduce((squares, p) => squares + p * p, 0)) {
      apply(pressure, opening);
      const approach = given ?? meanWhere(pressure, unloaded) + meanWhere(pressure, opening);
      return { pressure, gap: gap.map((value, k) => (pressure[k] > 0 ? 0 : Math.max(0, value))), approach };
    }
    const widen = overlap > 0.1 * closed;
    const memory = widen ? 0 : closed / before;
    before = widen ? closed + overlap : closed;
    for (let k = 0; k < size; k++) {
      searched[k] = pressure[k] > 0 || (widen && gap[k] < 0) ? 1 : 0;
      direction[k] = searched[k] * (gap[k] + memory * direction[k]);
    }
    const drift = given === undefined ? meanWhere(searched, direction) : 0;
    for (let k = 0; k < size; k++) direction[k] -= drift * searched[k];
    apply(direction, opening);
    const length = stepLength(gap, direction, opening);
    moved = false;
    for (let k = 0; k < size; k++) {
      pressure[k] -= length * direction[k];
      gap[k] -= length * opening[k];
      if (pressure[k] >= 0) continue;
      pressure[k] = 0;
      moved = true;
    }
  }
  throw new IncrementFailure(`the pressure did not converge in ${maxIterations} iterations`);
}
