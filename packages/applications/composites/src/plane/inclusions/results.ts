import type { Point } from '@greenbound/geometry';
import { maxAbs, range } from '@greenbound/numerics';
import { nameOfBall } from '../../packing/overlaps.ts';
import { published } from '../layout.ts';
import type { Place, Prepared } from './prepare.ts';
import type { InclusionProbe, InclusionSolution, RimStress } from './problem.ts';

/** What a method found. */
export interface Found
  extends Pick<InclusionSolution, 'method' | 'unknowns' | 'iterations' | 'truncation' | 'warnings'> {
  /** By inclusion. */
  terms: number[];
  /** ux, uy, σxx, σyy and σxy; nothing outside the body. */
  stateAt(point: Point, place: Place, tolerance?: number): number[] | undefined;
  /** The normal, shear and hoop stress on a rim, by angle. */
  rim(inclusion: number): (angle: number) => number[];
}

const named = ([normal, shear, hoop]: readonly number[]): RimStress => ({ normal, shear, hoop });

/** The greatest value of a periodic function, from equally spaced samples, by parabolas that close in on the best. */
function greatestOf(samples: readonly number[], at: (angle: number) => number): number {
  const best = samples.indexOf(Math.max(...samples));
  let [step, value] = [(2 * Math.PI) / samples.length, samples[best]];
  let angle = best * step;
  for (let round = 0; round < 2; round++, step /= 16) {
    const [before, after] = [at(angle - step), at(angle + step)];
    const bend = 2 * value - before - after;
    if (!(bend > 0)) break;
    angle += step * Math.max(-1, Math.min(1, (after - before) / (2 * bend)));
    value = at(angle);
  }
  return Math.max(value, samples[best]);
}

export function solutionOf({ circles, matrix, probes, placeOf }: Prepared, found: Found): InclusionSolution {
  const { terms, stateAt, rim, warnings, ...figures } = found;
  const inclusions = circles.map((circle, k) => {
    const [stresses, count] = [rim(k), 4 * terms[k] + 16];
    const samples = range(count).map((q) => stresses((2 * Math.PI * q) / count));
    const [least, greatest] = [-1, 1].map((sign) =>
      named(
        range(3).map(
          (i) =>
            sign *
              greatestOf(
                samples.map((sample) => sign * sample[i]),
                (angle) => sign * stresses(angle)[i],
              ) +
            0,
        ),
      ),
    );
    return { ...published(circle), terms: terms[k], least, greatest };
  });
  const pressed = range(circles.length).filter((k) => {
    const { compliance, least, greatest } = inclusions[k];
    return compliance?.normal && least.normal < -1e-3 * maxAbs([...Object.values(least), ...Object.values(greatest)]);
  });
  const overlap = pressed
    .slice(0, 1)
    .map(
      (k) =>
        `The interface of inclusion ${nameOfBall(circles[k], k)}${pressed.length > 1 ? `, like ${pressed.length - 1} more,` : ''} is partly in compression. Its springs let the two sides overlap there: right for a soft layer, but not for a debond that closes.`,
    );
  const at = (point: Point, tolerance?: number): InclusionProbe | undefined => {
    const place = placeOf(point);
    const state = place && stateAt(point, place, tolerance);
    if (!place || !state) return undefined;
    const material = circles[place.inclusion]?.layers[place.layer].material ?? matrix;
    return { point, material, displacement: state.slice(0, 2), stress: state.slice(2) };
  };
  return {
    ...figures,
    inclusions,
    probes: probes.map((point) => at(point) as InclusionProbe),
    warnings: [...warnings, ...overlap],
    at,
    onRim: (k, angle) => named(rim(k)(angle)),
  };
}
