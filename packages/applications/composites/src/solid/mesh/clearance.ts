// A wall or an edge of the cell that grazes a surface leaves slivers. A periodic cell may stand anywhere, so it moves.
import type { Point } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';
import { type Body, boundsOfBody } from '../body.ts';

/** As a part of the radius: a clearance that needs no bettering. */
const AMPLE = 0.3;
/** The gap beside a whole particle counts this many times; and a cut through every body costs this much clearance. */
const [WHOLE, CUT] = [3, 0.05];
const [TRIALS, SWEEPS] = [48, 2];
/** The walls, the edges and the corner of the cell, each by the axes that it is normal to. */
const FEATURES = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];

/** How near the walls, edges and corners of a cell at `origin` come to touching a body's surfaces, as a part of its radius. */
export function clearanceOf({ spine, layers, radius, caps }: Body, size: readonly number[], origin: Point): number {
  const { stations, period } = spine;
  const offsets = stations.map(({ point }) =>
    point.map((x, k) => x - origin[k] - size[k] * Math.round((x - origin[k]) / size[k])),
  );
  let least = Infinity;
  for (const axes of FEATURES) {
    const parallel = spine.straight && period?.some((x, k) => x !== 0 && axes.includes(k));
    if (parallel) continue;
    const reach = offsets.map((offset) => Math.sqrt(axes.reduce((sum, k) => sum + offset[k] ** 2, 0)));
    stations.forEach(({ tangent }, n) => {
      const end = caps !== undefined && (n === 0 || n === stations.length - 1);
      const [before, after] = [n - 1, n + 1].map((m) => (m < 0 ? stations.length - 2 : m < stations.length ? m : 1));
      const turns =
        axes.length === 1
          ? end || tangent[axes[0]] * stations[after].tangent[axes[0]] <= 0
          : (end && n === 0 ? true : reach[n] <= reach[before]) &&
            (end && n > 0 ? true : stations.length === 1 || reach[n] <= reach[after]);
      const rim = end && caps === 'flat' && axes.length === 1 ? Math.sqrt(Math.max(0, 1 - tangent[axes[0]] ** 2)) : 1;
      if (turns) for (const layer of layers) least = Math.min(least, Math.abs(reach[n] - rim * layer.radius) / radius);
    });
  }
  return least;
}

/** Corners for a periodic cell, the best first. The origin leads if it is good enough. */
export function* cornersFor(bodies: readonly Body[], size: readonly number[]): Generator<Point> {
  const boxes = bodies.map((body) => boundsOfBody(body));
  /** The least clearance, up to what is ample, less a little for each cut. */
  const score = (origin: Point, toBeat: number, penalty = CUT): number => {
    let [least, cuts] = [AMPLE, 0];
    for (const [index, body] of bodies.entries()) {
      if (least <= toBeat) break;
      const cellOf = (corner: Point, k: number): number => Math.floor((corner[k] - origin[k]) / size[k]);
      const { min, max } = boxes[index];
      const own = range(3).filter((k) => !body.spine.period?.[k] && cellOf(min, k) !== cellOf(max, k)).length;
      least = Math.min(least, (own === 0 && body.caps ? WHOLE : 1) * clearanceOf(body, size, origin));
      cuts += own;
    }
    return least - (penalty * cuts) / Math.max(1, bodies.length);
  };
  const zero = [0, 0, 0];
  if (score(zero, 0, 0) >= AMPLE) yield zero;
  for (let round = 0; ; round++) {
    const found = range(4).map((start) => {
      // Kronecker's sequence spreads the starts, and the trials between them, evenly.
      const seed = [2, 3, 5].map((n) => ((4 * round + start) * Math.sqrt(n)) % 1);
      let best = { origin: seed.map((part, k) => part * size[k]), score: -1 };
      for (const axis of range(3 * SWEEPS).map((k) => k % 3)) {
        for (const trial of range(TRIALS)) {
          const origin = best.origin.with(axis, ((seed[axis] + trial / TRIALS) % 1) * size[axis]);
          const value = score(origin, best.score);
          if (value > best.score + 1e-9) best = { origin, score: value };
        }
      }
      return best;
    });
    yield found.reduce((best, next) => (next.score > best.score + 1e-9 ? next : best)).origin;
  }
}
