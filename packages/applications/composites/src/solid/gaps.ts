import type { Point } from '@greenbound/geometry';
import { add, cross, distance, formatNumber, formatPoint, InputError, norm, subtract } from '@greenbound/numerics';
import { type Body, boundsOfBody, latticeSteps, nearestWithin } from './body.ts';

/** A gap below this part of the smaller radius counts as a contact: no affordable mesh resolves it. */
export const TOUCHING = 5e-3;
const [SPINE_STEPS, SOLID_STEPS] = [20, 200];

/** The gap between a body and another that is moved by `step`, and where it is, by alternating projections. */
function gapBetween(fixed: Body, moved: Body, step: Point): { gap: number; point: Point } {
  const onSpine = (point: Point): Point => add(moved.spine.nearest(subtract(point, step)).point, step);
  const starts = fixed.spine.stations.map(({ point }) => ({ point, apart: distance(point, onSpine(point)) }));
  let point: Point = starts.reduce((best, next) => (next.apart < best.apart ? next : best)).point;
  for (let k = 0; k < SPINE_STEPS; k++) point = fixed.spine.nearest(onSpine(point)).point;
  let gap = distance(point, onSpine(point)) - fixed.radius - moved.radius;
  if (gap > fixed.radius + moved.radius) return { gap, point };
  for (let k = 0; k < (fixed.caps === 'flat' || moved.caps === 'flat' ? SOLID_STEPS : 2); k++) {
    const other = add(nearestWithin(moved, moved.radius, subtract(point, step)), step);
    point = nearestWithin(fixed, fixed.radius, other);
    gap = distance(point, other);
  }
  return { gap, point };
}

/** Refuses a fibre that bends too tightly for its thickness, or that runs into itself. */
function refuseKnots({ spine, radius, label, path }: Body): void {
  for (const { s, point, curvature } of spine.straight ? [] : spine.stations) {
    if (curvature * radius > 0.8)
      throw new InputError(
        `Inclusion ${label} bends too tightly at ${formatPoint(point)}: the radius of its path there, ${formatNumber(1 / curvature, 3)}, must be at least 1.25 times its own.`,
        [...path, 'path'],
      );
    if (spine.stations.some((other) => other.s > s + 4 * radius && distance(other.point, point) < 2 * radius))
      throw new InputError(`Inclusion ${label} runs into itself at ${formatPoint(point)}.`, [...path, 'path']);
  }
}

/** By body: the gap to its nearest neighbour or image, or more than its radius. Refuses bodies that overlap or touch. */
export function gapsOf(bodies: readonly Body[], size: readonly number[]): number[] {
  const gaps = bodies.map(() => Infinity);
  const boxes = bodies.map((body) => boundsOfBody(body, body.radius));
  bodies.forEach((body, b) => {
    refuseKnots(body);
    const { period } = body.spine;
    for (const [a, other] of bodies.slice(0, b + 1).entries()) {
      for (const step of latticeSteps(boxes[b], boxes[a], size)) {
        const itself = period ? norm(cross(step, period)) <= 1e-9 * norm(period) ** 2 : norm(step) === 0;
        if (a === b && itself) continue;
        const { gap, point } = gapBetween(other, body, step);
        for (const k of [a, b]) gaps[k] = Math.min(gaps[k], gap);
        if (gap > TOUCHING * Math.min(body.radius, other.radius)) continue;
        const who =
          a === b
            ? `Inclusion ${body.label} and its own image in the next cell`
            : `Inclusions ${other.label} and ${body.label}`;
        const across = a !== b && norm(step) > 0 && !(period && itself) ? ', across the wall of the cell' : '';
        throw new InputError(
          `${who} overlap or touch near ${formatPoint(point)}${across}. Leave a gap of at least ${100 * TOUCHING} % of the radius.`,
          body.path,
        );
      }
    }
  });
  return gaps;
}
