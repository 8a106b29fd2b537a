import { type Bounds, boundsOf, type Point } from '@greenbound/geometry';
import { add, distance, dot, type InputPath, norm, range, subtract } from '@greenbound/numerics';
import { type Spine, type Station, straightSpine } from './spine.ts';

/** An inclusion: layers around a centreline. */
export interface Body {
  /** For messages: its name or number, and its place. */
  label: string;
  path: InputPath;
  spine: Spine;
  /** From the core outwards, each with its outer radius. One without a material is empty. */
  layers: { radius: number; material?: string }[];
  /** The outermost radius. */
  radius: number;
  /** None if the spine is endless. */
  caps?: 'round' | 'flat';
}

/** The volume within `radius` of a body's spine. */
export const volumeWithin = ({ spine, caps }: Body, radius: number): number =>
  Math.PI * radius ** 2 * (spine.length + (caps === 'round' ? (4 * radius) / 3 : 0));

/** A box around the body, or one period of it, and `margin` more. */
export function boundsOfBody({ spine, radius }: Body, margin = 0): Bounds {
  const { min, max } = boundsOf(spine.stations.map(({ point }) => point));
  return { min: min.map((x) => x - radius - margin), max: max.map((x) => x + radius + margin) };
}

/** The steps of the cell's lattice that make the box `moved` meet the box `fixed`. */
export function latticeSteps(moved: Bounds, fixed: Bounds, size: readonly number[]): number[][] {
  return size.reduce<number[][]>(
    (steps, side, k) => {
      const first = Math.ceil((fixed.min[k] - moved.max[k]) / side);
      const count = Math.floor((fixed.max[k] - moved.min[k]) / side) - first + 1;
      return steps.flatMap((step) => range(count).map((n) => [...step, (first + n) * side]));
    },
    [[]],
  );
}

/** The point within `radius` of the body's spine, and between its flat ends, that is nearest to `point`. */
export function nearestWithin({ spine, caps }: Body, radius: number, point: Point): Point {
  const station = spine.nearest(point);
  const offset = subtract(point, station.point);
  const across = caps === 'flat' ? add(offset, station.tangent, -dot(offset, station.tangent)) : offset;
  return add(station.point, across, norm(across) > radius ? radius / norm(across) : 1);
}

/** The body and layer that hold a point of the repeating cell; nothing in the matrix. */
export function layerAt(
  bodies: readonly Body[],
  size: readonly number[],
  point: Point,
): { body: number; layer: number } | undefined {
  for (const [index, body] of bodies.entries()) {
    for (const step of latticeSteps({ min: [...point], max: [...point] }, boundsOfBody(body), size)) {
      const image = add(point, step);
      const layer = body.layers.findIndex(
        ({ radius }) => distance(nearestWithin(body, radius, image), image) < 1e-9 * radius,
      );
      if (layer >= 0) return { body: index, layer };
    }
  }
  return undefined;
}

/** The body as seen from a cell whose corner is at `origin`. A straight endless one still starts on the wall. */
export function seenFrom(body: Body, origin: readonly number[]): Body {
  const { spine } = body;
  const { point, tangent } = spine.stations[0];
  if (spine.straight) {
    const start = point.map((x, k) => (spine.period?.[k] ? x : x - origin[k]));
    return { ...body, spine: straightSpine(start, tangent, spine.length, spine.period !== undefined) };
  }
  const moved = (station: Station): Station => ({ ...station, point: subtract(station.point, origin) });
  return {
    ...body,
    spine: {
      ...spine,
      at: (s) => moved(spine.at(s)),
      nearest: (target) => moved(spine.nearest(add(target, origin))),
      stations: spine.stations.map(moved),
    },
  };
}
