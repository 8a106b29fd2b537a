import { dot, maxAbs, SolveError } from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';

/** What a point of a joint does. */
export type JointState = 'open' | 'stuck' | 'slipping';

/** A slipping node is known by the sign of its shear. */
type Status = 'open' | 'stuck' | 1 | -1;

/** A spring of this part of a node's own stiffness holds a wall that, for one iteration, touches too little. */
export const TETHER = 1e-11;
const MOST_ITERATIONS = 400;
/** The most by which a node may break its law, as a part of the largest traction of the bonded bay. */
const MOST_SLACK = 1e-4;

/** The jumps for which each node meets the two equations of its status. */
function jumpsFor(
  stiffness: readonly Float64Array[],
  bonded: Float64Array,
  friction: readonly number[],
  statuses: readonly Status[],
): Float64Array {
  const free = statuses.flatMap((status, i) =>
    status === 'open' ? [2 * i, 2 * i + 1] : status === 'stuck' ? [] : [2 * i + 1],
  );
  const jumps = new Float64Array(bonded.length);
  if (free.length === 0) return jumps;
  const system = new SmallSystem(free.length);
  const rightSide = free.map((k, r) => {
    const status = statuses[k >> 1];
    // t_s = ±μ p, where the pressure p is −t_n.
    const drag = typeof status === 'number' ? status * friction[k >> 1] : 0;
    const [row, own, normal, size] = [system.rows[r], stiffness[k], stiffness[k & ~1], Math.abs(stiffness[k][k])];
    for (let c = 0; c < free.length; c++) row[c] = (own[free[c]] + drag * normal[free[c]]) / size;
    row[r] += TETHER;
    return (bonded[k] + drag * bonded[k & ~1]) / size;
  });
  const found = system.solve(rightSide);
  system.release();
  for (const [r, k] of free.entries()) jumps[k] = found[r];
  return jumps;
}

/**
 * The opening and slip w of joints that carry no tension and obey Coulomb's law, whose traction is t = bonded − K w,
 * normal and tangential in turn. The slip is the total one, which is exact for loads that grow in proportion.
 *
 * All nodes that break their status change it at once. If that returns to an earlier set, one alone does, and the
 * slack grows: a piece of wall that carries nothing has tractions of mere noise. Every other time, the nodes around
 * it are opened instead, which frees a wedge that can neither stick nor slip.
 */
export function settleJoints(
  stiffness: readonly Float64Array[],
  bonded: Float64Array,
  friction: readonly number[],
): { jumps: Float64Array; tractions: Float64Array; states: JointState[] } {
  const closed = (i: number): Status => (friction[i] > 0 ? 'stuck' : 1);
  let statuses = friction.map((_, i) => closed(i));
  const visits = new Map<string, number>();
  let slack = 1e-9 * maxAbs(bonded);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const jumps = jumpsFor(stiffness, bonded, friction, statuses);
    const tractions = bonded.map(
      (t, k) => t - dot(stiffness[k], jumps) - TETHER * Math.abs(stiffness[k][k]) * jumps[k],
    );
    if (!tractions.every(Number.isFinite)) break;
    const wanted = statuses.map((status, i): Status => {
      const [pressure, shear] = [-tractions[2 * i], tractions[2 * i + 1]];
      const [opening, slip] = [2 * i, 2 * i + 1].map((k) => jumps[k] * Math.abs(stiffness[k][k]));
      const sliding = (along: number): Status => (along < 0 && friction[i] > 0 ? -1 : 1);
      if (status === 'open')
        return opening >= -slack ? status : Math.abs(slip) < -friction[i] * opening ? 'stuck' : sliding(slip);
      if (pressure < -slack) return 'open';
      if (status === 'stuck') return Math.abs(shear) > friction[i] * pressure + slack ? sliding(shear) : status;
      return status * slip < -slack ? closed(i) : status;
    });
    const broken = [...wanted.keys()].filter((i) => wanted[i] !== statuses[i]);
    if (broken.length === 0)
      return { jumps, tractions, states: statuses.map((status) => (typeof status === 'number' ? 'slipping' : status)) };
    const visit = visits.get(String(statuses)) ?? 0;
    visits.set(String(statuses), visit + 1);
    if (visit > 0) slack = Math.min(3 * slack, MOST_SLACK * maxAbs(bonded));
    const node = broken[visit % broken.length];
    if (visit === 0) statuses = wanted;
    else if (visit % 2 === 1) statuses = statuses.with(node, wanted[node]);
    else statuses = statuses.map((status, i) => (Math.abs(i - node) < visit / 2 ? 'open' : status));
  }
  throw new SolveError(
    'The joints do not settle into open, stuck and slipping parts. A part that rests on joints alone may tip or slide under this load; if not, try less friction or another mesh.',
  );
}
