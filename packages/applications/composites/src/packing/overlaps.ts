import type { Point } from '@greenbound/geometry';
import { formatNumber, formatPoint, InputError, type InputPath, norm, range } from '@greenbound/numerics';
import { Grid, separation } from './grid.ts';

/** A circle or a sphere. */
export interface Ball {
  centre: Point;
  radius: number;
  /** What messages call it. Default: its number, from 1. */
  name?: string;
  /** Where it stands in the input. Default `['inclusions', index]`. */
  path?: InputPath;
}

/** For messages: `"name" at (x, y)`, or its number from 1. */
export const nameOfBall = ({ name, centre }: Ball, index: number): string =>
  `${name === undefined ? index + 1 : `"${name}"`} at ${formatPoint(centre)}`;

/** A gap below this part of the radii is a contact. */
const TOUCHING = 1e-9;

/** Refuses balls that overlap or touch each other or, in a cell of the sizes `period`, any image. */
export function refuseOverlaps(balls: readonly Ball[], period?: readonly number[]): void {
  if (balls.length === 0) return;
  const largest = balls.reduce((most, { radius }) => Math.max(most, radius), 0);
  const grid = new Grid(balls[0].centre.length, 2.001 * largest, period);
  balls.forEach((ball, k) => {
    const path = ball.path ?? ['inclusions', k];
    if (period && 2 * ball.radius * (1 + TOUCHING) >= Math.min(...period)) {
      throw new InputError(
        `Inclusion ${nameOfBall(ball, k)} meets its own image in the next cell: it is ${formatNumber(2 * ball.radius)} across, and the cell only ${formatNumber(Math.min(...period))}.`,
        path,
      );
    }
    for (const j of grid.near(ball.centre)) {
      const reach = ball.radius + balls[j].radius;
      const apart = norm(separation(ball.centre, balls[j].centre, period));
      if (apart > reach * (1 + TOUCHING)) continue;
      const across = apart < norm(separation(ball.centre, balls[j].centre)) ? ' across the wall of the cell' : '';
      throw new InputError(
        `Inclusions ${nameOfBall(balls[j], j)} and ${nameOfBall(ball, k)} ${apart < reach * (1 - TOUCHING) ? 'overlap' : 'touch'}${across}: their centres are ${formatNumber(apart)} apart, and their outer radii add up to ${formatNumber(reach)}.`,
        path,
      );
    }
    grid.add(k, ball.centre);
  });
}

/** The centres of all periodic copies of a ball that reach into the cell from the origin to `size`. */
export function periodicImages(centre: Point, radius: number, size: readonly number[]): number[][] {
  const copies = size.reduce<number[][]>(
    (points, length, k) => {
      const first = Math.ceil((-radius - centre[k]) / length);
      const count = Math.floor((length + radius - centre[k]) / length) - first + 1;
      return points.flatMap((point) => range(count).map((n) => [...point, centre[k] + (first + n) * length]));
    },
    [[]],
  );
  return copies.filter((point) => norm(point.map((x, k) => Math.max(0, -x, x - size[k]))) < radius);
}
