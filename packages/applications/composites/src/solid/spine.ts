import type { Point } from '@greenbound/geometry';
import { add, cross, distance, dot, norm, normalize, range, scale, subtract } from '@greenbound/numerics';
import { Matrix, solve } from 'ml-matrix';

/** A point of a centreline. */
export interface Station {
  s: number;
  point: number[];
  tangent: number[];
  curvature: number;
}

/** The centreline of a fibre, or the centre of a sphere. */
export interface Spine {
  /** The parameter s runs from 0 to this, and is near to the arc length. */
  span: number;
  length: number;
  /** The step after which an endless spine repeats. */
  period?: number[];
  straight: boolean;
  at(s: number): Station;
  nearest(point: Point): Station;
  /** Closely spaced, from end to end or over one period. */
  stations: Station[];
}

/** The line from `start` along the unit vector `tangent`. */
export function straightSpine(start: Point, tangent: number[], length: number, endless: boolean): Spine {
  const at = (s: number): Station => ({ s, point: add(start, tangent, s), tangent, curvature: 0 });
  return {
    span: length,
    length,
    period: endless ? scale(tangent, length) : undefined,
    straight: true,
    at,
    nearest(point) {
      const s = dot(subtract(point, start), tangent);
      return at(endless ? s : Math.min(length, Math.max(0, s)));
    },
    stations: length === 0 ? [at(0)] : range(17).map((k) => at((k * length) / 16)),
  };
}

/** The second derivatives of the cubic spline with these chords: zero at its ends, or periodic. */
function bendsOf(chords: readonly number[][], endless: boolean): number[][] {
  const count = chords.length;
  const [matrix, jumps] = [Matrix.zeros(count + 1, count + 1), Matrix.zeros(count + 1, 3)];
  for (const k of range(count + 1)) {
    if (k === count || (k === 0 && !endless)) {
      matrix.set(k, k, 1);
      if (endless) matrix.set(k, 0, -1);
      continue;
    }
    const previous = (k + count - 1) % count;
    const [before, after] = [norm(chords[previous]), norm(chords[k])];
    for (const [column, value] of [
      [previous, before],
      [k, 2 * (before + after)],
      [k + 1, after],
    ])
      matrix.set(k, column, matrix.get(k, column) + value / (6 * (before + after)));
    jumps.setRow(k, scale(subtract(normalize(chords[k]), normalize(chords[previous])), 1 / (before + after)));
  }
  return solve(matrix, jumps).to2DArray();
}

/** The cubic spline through `points`, with the length of their chords as its parameter. */
export function curvedSpine(points: readonly Point[], endless: boolean): Spine {
  const chords = points.slice(1).map((point, k) => subtract(point, points[k]));
  const knots = [0];
  for (const [k, chord] of chords.entries()) knots.push(knots[k] + norm(chord));
  const [span, period, bends] = [
    knots[chords.length],
    subtract(points[chords.length], points[0]),
    bendsOf(chords, endless),
  ];
  const derivatives = (s: number): number[][] => {
    const turns = endless ? Math.floor(s / span) : 0;
    const local = s - turns * span;
    const k = Math.max(
      0,
      knots.findLastIndex((knot, n) => knot <= local && n < chords.length),
    );
    const h = knots[k + 1] - knots[k];
    const t = (local - knots[k]) / h;
    const bent = (base: Point, first: number, second: number): number[] =>
      add(add(base, bends[k], first), bends[k + 1], second);
    return [
      bent(
        add(add(points[k], period, turns), chords[k], t),
        (h * h * ((1 - t) ** 3 - (1 - t))) / 6,
        (h * h * (t ** 3 - t)) / 6,
      ),
      bent(scale(chords[k], 1 / h), (h * (1 - 3 * (1 - t) ** 2)) / 6, (h * (3 * t * t - 1)) / 6),
      bent([0, 0, 0], 1 - t, t),
    ];
  };
  const at = (s: number): Station => {
    const [point, velocity, bend] = derivatives(s);
    return { s, point, tangent: normalize(velocity), curvature: norm(cross(velocity, bend)) / norm(velocity) ** 3 };
  };
  const count = Math.max(64, 8 * chords.length);
  const stations = range(count + 1).map((k) => at((k * span) / count));
  const polyline = (step: number): number =>
    range(count / step).reduce((sum, k) => sum + distance(stations[k * step].point, stations[(k + 1) * step].point), 0);
  return {
    span,
    length: (4 * polyline(1) - polyline(2)) / 3,
    period: endless ? period : undefined,
    straight: false,
    at,
    stations,
    nearest(point) {
      const home = Math.floor(dot(subtract(point, points[0]), period) / dot(period, period));
      let [s, least] = [0, Infinity];
      for (const turns of endless ? [home - 1, home, home + 1] : [0]) {
        const image = add(point, period, -turns);
        for (const station of stations) {
          const gap = distance(station.point, image);
          if (gap < least) [s, least] = [station.s + turns * span, gap];
        }
      }
      for (let step = 0, move = span; step < 30 && Math.abs(move) > 1e-15 * span; step++) {
        const [here, velocity, bend] = derivatives(s);
        const [offset, speed] = [subtract(point, here), dot(velocity, velocity)];
        const next = s + dot(offset, velocity) / Math.max(speed - dot(offset, bend), 0.1 * speed);
        const near = Math.min(s + span / count, Math.max(s - span / count, next));
        move = (endless ? near : Math.min(span, Math.max(0, near))) - s;
        s += move;
      }
      return at(s);
    },
  };
}
