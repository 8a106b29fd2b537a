import { add, subtract } from '@greenbound/numerics';
import { cellArea, difference, total } from './grid.ts';
import { advance, type ContactState, type Pairing, type Target } from './increment.ts';
import { IncrementFailure, type Iterating } from './iteration.ts';
import type { Step } from './steps.ts';

/** A converged increment: the part of its step that is done, and the distance slid or rolled in that step. */
export interface Reached {
  state: ContactState;
  part: number;
  distance: number;
}

/** An increment of wear may move this part of the load. */
const MOST_CHANGE = 0.1;
/** A failed increment is halved until it is this part of the one that first failed. */
const LEAST_CUT = 2 ** -6;

/** The target for the increment from the part `done` of a step to the part `to`. Loads at rest change linearly. */
function targetOf(
  { grid }: Pairing,
  start: ContactState,
  { normal, motion = { shift: start.shift }, wearing }: Step,
  done: number,
  to: number,
): Target {
  if ('slide' in motion) return { normal, wearing, motion: { slide: (to - done) * motion.slide } };
  if ('roll' in motion) return { normal, wearing, motion: { ...motion, roll: (to - done) * motion.roll } };
  const between = (from: number[], end: number[]): number[] => (to === 1 ? end : add(from, subtract(end, from), to));
  const resultant = (field: Float64Array): number => total(field) * cellArea(grid);
  return {
    wearing,
    normal:
      'load' in normal
        ? { load: between([resultant(start.pressure)], [normal.load])[0] }
        : { approach: between([start.approach], [normal.approach])[0] },
    motion:
      'force' in motion
        ? { force: between(start.traction.map(resultant), motion.force) }
        : { shift: between(start.shift, motion.shift) },
  };
}

/**
 * The converged increments of a step. One that fails is halved, and one whose wear moves the pressure too far is
 * shortened. If halving does not help, the last failure is thrown.
 */
export async function* incrementsOf(
  pairing: Pairing,
  start: ContactState,
  step: Step,
  iterating: Iterating,
): AsyncGenerator<Reached> {
  const { motion = { shift: [] }, wearing, increments } = step;
  const length = 'slide' in motion ? motion.slide : 'roll' in motion ? motion.roll : 0;
  const coefficient = wearing.reduce((sum, body) => sum + body.coefficient, 0);
  let state = start;
  if (length > 0) {
    // The load and the slip come first, with no wear.
    state = await advance(pairing, state, targetOf(pairing, start, step, 0, 0), iterating);
    yield { state, part: 0, distance: 0 };
  }
  const wears = length > 0 && coefficient > 0;
  const load = total(state.pressure);
  // Sliding by this much wears a cell as deep as its own pressure dents it.
  let size = wears && 'slide' in motion ? pairing.compliance.own / coefficient / length : 1;
  for (let [done, least] = [0, 0]; done < 1; ) {
    const mark = (Math.floor(done * increments + 1e-9) + 1) / increments;
    const to = done + size < mark - 1e-9 * size ? done + size : mark;
    const span = to - done;
    try {
      const next =
        length > 0 && !wears
          ? state
          : await advance(pairing, state, targetOf(pairing, start, step, done, to), iterating);
      const change = wears ? difference(next.pressure, state.pressure) / load || 0 : 0;
      size = Math.min(2 * Math.max(size, span), Math.max(0.1, (0.8 * MOST_CHANGE) / change) * span);
      if (change > MOST_CHANGE && span > 1e-12) continue;
      [state, done] = [next, to];
      yield { state, part: done, distance: done * length };
      if (span > least / LEAST_CUT) least = 0;
    } catch (error) {
      least ||= LEAST_CUT * span;
      if (!(error instanceof IncrementFailure) || span <= least) throw error;
      size = span / 2;
    }
  }
}
