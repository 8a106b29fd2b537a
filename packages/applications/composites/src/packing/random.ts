// Equal balls at random: added one by one while they fit, pushed apart where they do not, and then shaken by
// Metropolis steps (Torquato 2002, chapter 12). Stored models depend on the order in which numbers are drawn.
import { accumulate, norm, seededRandom } from '@greenbound/numerics';
import { Grid, separation } from './grid.ts';

const TRIES = 40;
const SHAKES = 20;
/** Pushing gives up after this many sweeps that lessen the overlap by less than a tenth. */
const PATIENCE = 300;

/**
 * Centres at least `spacing` apart in a periodic cell, or else at least `inset` from its walls. Undefined if they jam.
 */
export function randomCentres(
  count: number,
  size: readonly number[],
  spacing: number,
  seed: number,
  inset?: number,
): number[][] | undefined {
  const random = seededRandom(seed);
  const period = inset === undefined ? size : undefined;
  const margin = inset ?? 0;
  const confine = (point: number[]): number[] =>
    point.map((x, k) =>
      period ? x - size[k] * Math.floor(x / size[k]) : Math.min(Math.max(x, margin), size[k] - margin),
    );
  const centres: number[][] = [];
  const binned = (reach: number): Grid => {
    const grid = new Grid(size.length, reach, period);
    for (const [k, centre] of centres.entries()) grid.add(k, centre);
    return grid;
  };
  const fits = (grid: Grid, point: number[], self: number): boolean =>
    grid.near(point).every((j) => j === self || norm(separation(point, centres[j], period)) >= spacing);

  const placed = binned(spacing);
  for (let k = 0; k < count; k++) {
    for (let tries = 0; tries < TRIES; tries++) {
      centres[k] = size.map((length) => margin + random() * (length - 2 * margin));
      if (fits(placed, centres[k], k)) break;
    }
    placed.add(k, centres[k]);
  }

  for (let least = Infinity, idle = 0; ; idle++) {
    const grid = binned(spacing);
    let overlap = 0;
    for (let k = 0; k < count; k++) {
      for (const j of grid.near(centres[k])) {
        if (j >= k) continue;
        const step = separation(centres[k], centres[j], period);
        const apart = norm(step);
        if (apart >= spacing) continue;
        overlap += spacing - apart;
        const push = (0.7 * (spacing - apart) + 1e-3 * spacing) / (apart || spacing);
        for (let axis = 0; axis < size.length; axis++) step[axis] += 0.1 * spacing * (random() - 0.5);
        accumulate(centres[j], step, push);
        accumulate(centres[k], step, -push);
        [centres[j], centres[k]] = [confine(centres[j]), confine(centres[k])];
      }
    }
    if (overlap === 0) break;
    if (overlap < 0.9 * least) [least, idle] = [overlap, 0];
    if (idle > PATIENCE) return undefined;
  }

  for (let sweep = 0, stride = 0.1 * spacing; sweep < SHAKES; sweep++) {
    const grid = binned(spacing + stride);
    let moved = 0;
    for (let k = 0; k < count; k++) {
      const trial = centres[k].map((x) => x + stride * (2 * random() - 1));
      const kept = confine(trial);
      if ((!period && kept.some((x, axis) => x !== trial[axis])) || !fits(grid, kept, k)) continue;
      centres[k] = kept;
      moved++;
    }
    stride = Math.min(0.25 * spacing, stride * (moved > 0.4 * count ? 1.3 : 0.7));
  }
  return centres;
}
