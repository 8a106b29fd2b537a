// What happens to the deflection where two outer edges meet.
import { SMOOTH_TURN } from './arc.ts';
import type { Holds } from './input.ts';

/** Edges of one kind that turn by less than this are treated as smooth, unless simply supported or guided. */
const SLIGHT_TURN = Math.PI / 9;

/** A corner between two edges. */
export interface Corner {
  /** `singular` where the moments may be infinite. */
  kind: 'smooth' | 'regular' | 'singular';
  /** Between two simply supported or two guided edges, w grows as r^(1 + excess). A small one converges slowly. */
  excess?: number;
}

/** The corner with the inner angle `angle`. */
export function cornerBetween(a: Holds, b: Holds, angle: number): Corner {
  const alike = a.deflection === b.deflection && a.slope === b.slope;
  const [turn, wide] = [Math.abs(angle - Math.PI), angle > Math.PI / 2 + SMOOTH_TURN];
  if (alike && turn < SMOOTH_TURN) return { kind: 'smooth' };
  if (alike && a.deflection !== a.slope && wide)
    return { kind: 'singular', excess: Math.min(turn / angle, (2 * Math.PI) / angle - 1) };
  if (alike && turn < SLIGHT_TURN) return { kind: 'smooth' };
  return { kind: angle > Math.PI || (!alike && wide) ? 'singular' : 'regular' };
}
