// Quadrilaterals on a whole body, as if the cell had no walls.
import { add, complement, cross, dot, normalize, range, reject, scale } from '@greenbound/numerics';
import type { Body } from '../body.ts';
import type { Station } from '../spine.ts';
import { spaced } from './spacing.ts';
import { plane, type Sheet, type Skin, tube } from './surfaces.ts';

/** How finely a body is divided. */
export interface Division {
  /** Elements on a quarter of its circumference. */
  quarter: number;
  /** The longest element along it. */
  step: number;
  /** Each number but 0 turns the elements another way about the spine, or about a sphere's centre. */
  variant: number;
}

/** A station with two unit vectors across the spine. */
interface Frame extends Station {
  across: number[][];
}

/** Elements grow by this part of their distance from a fibre's end. */
const GROWTH = 0.6;

/** Stations that close up at the ends of a fibre and in its bends. */
function stationsOf({ spine, radius, caps }: Body, { quarter, step, variant }: Division): Station[] {
  if (spine.span === 0) {
    const pole = normalize([Math.sin(2.3 * variant), Math.sin(3.7 * variant), Math.cos(1.1 * variant)]);
    return [{ ...spine.at(0), tangent: pole }];
  }
  const arc = Math.PI / 2 / quarter;
  const sizeAt = (s: number): number => {
    const fromEnd = (caps === 'flat' ? 0.5 : 1) * arc * radius + GROWTH * Math.min(s, spine.span - s);
    return Math.min(step, caps ? fromEnd : Infinity, arc / 2 / spine.at(s).curvature);
  };
  return spaced(0, spine.span, sizeAt).map(spine.at);
}

/** Frames that do not turn about the spine, but for the even twist that makes an endless one repeat. */
function framesOf(body: Body, division: Division): Frame[] {
  const stations = stationsOf(body, division);
  const normals = [complement([stations[0].tangent], 3)[0]];
  for (const { tangent } of stations.slice(1)) normals.push(normalize(reject(normals[normals.length - 1], [tangent])));
  const [first, last] = [normals[0], normals[normals.length - 1]];
  const twist = body.caps ? 0 : Math.atan2(dot(cross(last, first), stations[0].tangent), dot(last, first));
  return stations.map((station, k) => {
    const angle = (twist && (twist * station.s) / body.spine.span) + 2.4 * division.variant;
    const normal = add(scale(normals[k], Math.cos(angle)), cross(station.tangent, normals[k]), Math.sin(angle));
    return { ...station, across: [normal, cross(station.tangent, normal)] };
  });
}

/** The point `k` of `4n` round the square [−1, 1]², from its corner (1, −1). */
function roundSquare(k: number, n: number): number[] {
  const t = (2 * (k % n)) / n - 1;
  return [
    [1, t],
    [-t, 1],
    [-1, -t],
    [t, -1],
  ][Math.floor(k / n)];
}

const spread = (t: number): number => Math.tan((t * Math.PI) / 4);

/** The skin of a body. A cap is half a cube blown out by equal angles, and a flat end is that seen from above. */
export function skinOf(body: Body, division: Division): Skin {
  const { spine, layers, caps } = body;
  const n = division.quarter;
  const frames = framesOf(body, division);
  const skin: Skin = { points: [], polygons: [] };
  const vertex = ({ point, across, tangent }: Frame, [x, y, z = 0]: readonly number[]): number =>
    skin.points.push(add(add(add(point, across[0], x), across[1], y), tangent, z)) - 1;
  const join = (first: readonly number[], second: readonly number[], sheet: Sheet): void => {
    first.forEach((corner, k) => {
      const next = (k + 1) % first.length;
      skin.polygons.push({ corners: [corner, first[next], second[next], second[k]], sheet });
    });
  };
  const square = range(4 * n).map((k) => roundSquare(k, n));

  /** Closes a ring with `rows` more and a square, whose points `place` finds on the upper half of a cube. */
  const close = (rim: number[], rows: number, place: (onCube: number[]) => number, sheet: Sheet): void => {
    let ring = rim;
    for (const row of range(rows)) {
      const next = square.map((point) => place([...point, (row + 1) / rows]));
      join(ring, next, sheet);
      ring = next;
    }
    const grid = range(n + 1).map((i) =>
      range(n + 1).map((j) => {
        const [x, y] = [(2 * i) / n - 1, (2 * j) / n - 1];
        return ring[square.findIndex((point) => Math.hypot(point[0] - x, point[1] - y) < 1e-9)] ?? place([x, y, 1]);
      }),
    );
    for (const i of range(n))
      for (const j of range(n))
        skin.polygons.push({ corners: [grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]], sheet });
  };

  const rings = layers.map(({ radius }) =>
    frames.map((frame) => square.map((point) => vertex(frame, scale(normalize(point.map(spread)), radius)))),
  );
  const ends = caps
    ? [
        { index: 0, sense: -1 },
        { index: frames.length - 1, sense: 1 },
      ]
    : [];
  layers.forEach(({ radius }, inside) => {
    const sheet = { constraint: tube(spine, radius), inside, outside: inside + 1 < layers.length ? inside + 1 : -1 };
    const shaft = { ...sheet, curvatures: spine.straight ? 1 : 2 };
    for (const k of range(frames.length - 1)) join(rings[inside][k], rings[inside][k + 1], shaft);
    for (const { index, sense } of caps === 'round' ? ends : []) {
      const place = ([x, y, z]: number[]): number =>
        vertex(frames[index], scale(normalize([x, y, sense * z].map(spread)), radius));
      close(rings[inside][index], Math.ceil(n / 2), place, { ...sheet, curvatures: 2 });
    }
  });
  for (const { index, sense } of caps === 'flat' ? ends : []) {
    const frame = frames[index];
    const sheet = { constraint: plane(frame.point, scale(frame.tangent, sense)), outside: -1, curvatures: 0 };
    const place = (onCube: number[]): number => {
      const [x, y, z] = normalize(onCube.map(spread));
      return vertex(frame, scale([x, y], layers[0].radius / (1 + 0.5 * z)));
    };
    close(rings[0][index], Math.ceil(n / 2), place, { ...sheet, inside: 0 });
    for (const k of range(layers.length - 1)) join(rings[k][index], rings[k + 1][index], { ...sheet, inside: k + 1 });
  }
  return skin;
}
