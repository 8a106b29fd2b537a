// The time step, and whether it suits the mesh and the scheme.
import { CORNERS } from '@greenbound/geometry';
import { distance, formatNumber, InputError } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import type { PreparedDynamics } from '../harmonic/prepare.ts';
import type { TimeStepping } from './problem.ts';
import type { Scheme } from './scheme.ts';
import type { TimeStep } from './solution.ts';

const MOST_STEPS = 100_000;

/** The median, over the elements, of the time that the fastest wave takes to cross one. */
export function crossingTime({ body: { boundary } }: PreparedDynamics, speeds: readonly number[]): number | undefined {
  const { mesh, panels, sides, domains } = boundary;
  const times = mesh.elements.map(({ nodes }, element) => {
    const corners = CORNERS[panels[element].shape].map((_, k) => mesh.nodes[nodes[k]]);
    const around = corners.reduce((sum, corner, k) => sum + distance(corner, corners[(k + 1) % corners.length]), 0);
    return around / corners.length / Math.max(...sides[element].map(({ domain }) => speeds[domains[domain].region]));
  });
  return times.sort((a, b) => a - b)[times.length >> 1];
}

export function timeStepOf(analysis: TimeStepping, scheme: Scheme, crossing: number | undefined): TimeStep {
  for (const key of ['dt', 'steps', 'duration'] as const) {
    const [value, path] = [analysis[key], ['analysis', key]];
    if (value !== undefined && !(statics.finite(value, path) > 0 && (key !== 'steps' || Number.isInteger(value))))
      throw new InputError(
        `${key} must be a positive ${key === 'steps' ? 'whole ' : ''}number, but is ${value}.`,
        path,
      );
  }
  const suggestedDt = crossing && Number((scheme.courant * crossing).toPrecision(2));
  const { duration } = analysis;
  if (duration && analysis.dt && analysis.steps)
    throw new InputError('Give only two of "dt", "steps" and "duration".', ['analysis']);
  const dt = analysis.dt ?? (duration && (analysis.steps ? duration / analysis.steps : suggestedDt));
  const steps = analysis.steps ?? (duration && dt && Math.max(1, Math.ceil(duration / dt - 1e-9)));
  if (!dt || !steps) {
    const advice = suggestedDt ? ` This mesh suits dt = ${suggestedDt}, which "duration" alone would take.` : '';
    throw new InputError(`A transient analysis needs two of "dt", "steps" and "duration".${advice}`, ['analysis']);
  }
  if (steps > MOST_STEPS)
    throw new InputError(`That is ${steps} steps, and ${MOST_STEPS} is the most. Check the units.`, ['analysis']);
  const courant = crossing ? dt / crossing : 0;
  if (crossing && courant < 2e-3) {
    throw new InputError(
      `The fastest wave needs ${formatNumber(1 / courant, 2)} steps to cross an element. Check the units: this mesh suits dt = ${suggestedDt}.`,
      ['analysis'],
    );
  }
  return { dt, steps, courant, suggestedDt };
}

/** Beyond this c·dt/h, the step limits what the mesh could show. */
const LONG_STEP = 4;

export function timeStepWarnings({ courant, suggestedDt }: TimeStep, { stableRange: [least, most] }: Scheme): string[] {
  if (!suggestedDt) return [];
  const finding = `In one step the fastest wave crosses ${formatNumber(courant, 2)} of a typical element`;
  const advice = `This mesh suits dt = ${suggestedDt}.`;
  const span = most < Infinity ? `from ${least} to ${most}` : `from ${least} upwards`;
  if (courant < least || courant > most)
    return [`${finding}, but this scheme is known to be stable only ${span}. ${advice}`];
  return courant > LONG_STEP
    ? [`${finding}, so short waves are smoothed away. Slow loads are unharmed. ${advice}`]
    : [];
}
