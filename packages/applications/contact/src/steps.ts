import { formatNumber, InputError, norm, refuseUnknownKeys, within } from '@greenbound/numerics';
import type { Body } from './bodies.ts';
import { count, finite, notNegative, pair, positive } from './checks.ts';
import type { Target } from './increment.ts';
import type { ContactProblem, ContactStep } from './problem.ts';
import type { Wearing } from './wear.ts';

/** A step that has been checked, as the target at its end. Without a `motion`, the shift stays. */
export interface Step extends Omit<Target, 'motion'> {
  motion?: Target['motion'];
  increments: number;
}

const KEYS = ['load', 'approach', 'force', 'shift', 'slide', 'roll', 'creep', 'spin', 'increments'];
const MOST_INCREMENTS = 100_000;

function soleKey<Key extends keyof ContactStep>(step: ContactStep, keys: readonly Key[]): Key | undefined {
  const [first, second] = keys.filter((key) => step[key] !== undefined);
  if (second) throw new InputError(`A step takes "${first}" or "${second}", not both.`, [second]);
  return first;
}

function motionOf(step: ContactStep): Step['motion'] {
  const key = soleKey(step, ['force', 'shift', 'slide', 'roll']);
  const stray = (['creep', 'spin'] as const).find((each) => step[each] !== undefined);
  if (stray && key !== 'roll') throw new InputError(`"${stray}" is for a step that has "roll".`, [stray]);
  if (key === 'force') return { force: pair(finite, step.force, key) };
  if (key === 'shift') return { shift: pair(finite, step.shift, key) };
  if (key === 'slide') return { slide: positive(step.slide, key) };
  return (
    key && {
      roll: positive(step.roll, key),
      creep: pair(finite, step.creep ?? [0, 0], 'creep'),
      spin: finite(step.spin ?? 0, 'spin'),
    }
  );
}

/** In rolling both surfaces run through the grid; in sliding, the second. */
function wearingOf(
  { bodies }: ContactProblem,
  checked: readonly Body[],
  motion: Step['motion'] = { shift: [] },
): Wearing[] {
  return bodies.map(({ wear: coefficient = 0, track, surface }, b) => {
    if (!('roll' in motion || ('slide' in motion && b === 1))) return { coefficient };
    const passing = `${'roll' in motion ? 'In rolling, both surfaces pass' : "In sliding, the second body's surface passes"} through the grid`;
    if (surface) throw new InputError(`${passing}, so a measured one cannot stay on it.`, ['bodies', b, 'surface']);
    const [bend] = checked[b].curvature;
    const length = track ?? (bend === 0 || 'slide' in motion ? undefined : (2 * Math.PI) / Math.abs(bend));
    if (coefficient > 0 && length === undefined)
      throw new InputError(`${passing}, so its wear needs the length of the "track" that it spreads over.`, [
        'bodies',
        b,
        'wear',
      ]);
    return { coefficient, track: length };
  });
}

export function stepsOf(problem: ContactProblem, bodies: readonly Body[]): Step[] {
  const { steps, friction = 0 } = problem;
  if (!(steps?.length > 0)) throw new InputError('The problem needs at least one step.', ['steps']);
  const wears = problem.bodies.some(({ wear }) => wear);
  let before: Partial<Step> = {};
  return steps.map((step, s) => {
    const { normal, motion, increments } = within(['steps', s], () => {
      refuseUnknownKeys(step, KEYS);
      const key = soleKey(step, ['load', 'approach']);
      const normal =
        key === 'load'
          ? { load: notNegative(step.load, key) }
          : key
            ? { approach: finite(step.approach, key) }
            : before.normal;
      if (!normal) throw new InputError('The first step needs a "load" or an "approach".');
      const motion = motionOf(step) ?? (before.motion && 'force' in before.motion ? before.motion : undefined);
      const force = motion && 'force' in motion ? norm(motion.force) : 0;
      const limit = 'load' in normal ? friction * normal.load : friction && Infinity;
      if (force > 0 && force >= limit) {
        throw new InputError(
          `The tangential force, ${formatNumber(force)}, must be below friction × load, ${formatNumber(limit)}. For gross slip, give "shift" or "slide".`,
          step.force ? ['force'] : [],
        );
      }
      const travels = motion && ('slide' in motion || 'roll' in motion);
      const increments = count(step.increments ?? (wears || (friction > 0 && !travels) ? 10 : 1), 'increments');
      if (increments > MOST_INCREMENTS)
        throw new InputError(`A step has at most ${MOST_INCREMENTS} increments.`, ['increments']);
      return { normal, motion, increments };
    });
    before = { normal, motion };
    return { normal, motion, increments, wearing: wearingOf(problem, bodies, motion) };
  });
}
