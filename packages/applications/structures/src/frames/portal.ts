import type { Element, Mesh, Point } from '@greenbound/geometry';
import { formatPoint, InputError, type InputPath, range, refuseUnknownKeys } from '@greenbound/numerics';
import type { BayWall, MeshedBay, PortalBay } from './problem.ts';
import { notNegative, pair, positive } from './values.ts';

type Rectangle = { min: Point; max: Point };

/** A straight edge between two blocks, by their indices; −1 is the open air. */
type Edge = { from: Point; to: Point; blocks: number[] };

const WALL = 3;
const MOST_ELEMENTS = 5000;

const covers = ({ min, max }: Rectangle, point: Point): boolean => point.every((x, k) => min[k] < x && x < max[k]);

/** The longest straight edges along which the blocks on both sides stay the same. */
function edgesBetween(blocks: readonly Rectangle[], openings: readonly Rectangle[], tolerance: number): Edge[] {
  const lines = [0, 1].map((axis) =>
    [...blocks, ...openings]
      .flatMap(({ min, max }) => [min[axis], max[axis]])
      .sort((a, b) => a - b)
      .filter((x, k, all) => k === 0 || x - all[k - 1] > tolerance),
  );
  const blockAt = (cell: readonly number[]): number => {
    const middle = cell.map((k, axis) => (lines[axis][k] + lines[axis][k + 1]) / 2);
    return openings.some((each) => covers(each, middle)) ? -1 : blocks.findIndex((each) => covers(each, middle));
  };
  const edges: Edge[] = [];
  for (const axis of [0, 1]) {
    const ordered = (along: number, across: number): number[] => (axis === 0 ? [along, across] : [across, along]);
    lines[1 - axis].forEach((level, j) => {
      let last: Edge | undefined;
      for (const i of range(lines[axis].length - 1)) {
        const sides = [blockAt(ordered(i, j - 1)), blockAt(ordered(i, j))];
        const to = ordered(lines[axis][i + 1], level);
        if (sides[0] === sides[1]) last = undefined;
        else if (last && String(last.blocks) === String(sides)) last.to = to;
        else last = edges[edges.push({ from: ordered(lines[axis][i], level), to, blocks: sides }) - 1];
      }
    });
  }
  return edges;
}

/** Elements shorten towards the ends of each edge, where stress is singular and a parted wall bears. */
function meshEdges(edges: readonly Edge[], size: number, groupsOf: (edge: Edge) => string[]): Mesh {
  const [nodes, elements]: [Point[], Element[]] = [[], []];
  const groups = new Map<string, number[]>();
  for (const edge of edges) {
    const { from, to } = edge;
    const count = Math.max(4, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / size - 1e-9));
    if (elements.length + count > MOST_ELEMENTS)
      throw new InputError(`The bay would have over ${MOST_ELEMENTS} elements. Give it a larger "size".`, ['size']);
    for (const k of range(count + 1)) {
      const s = k / count;
      const part = s * s * (3 - 2 * s);
      nodes.push([from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1]), 0]);
      if (k === 0) continue;
      for (const name of groupsOf(edge)) groups.set(name, [...(groups.get(name) ?? []), elements.length]);
      elements.push({ type: 'line2', nodes: [nodes.length - 2, nodes.length - 1] });
    }
  }
  return { dimension: 2, nodes, elements, groups };
}

function openingsOf({ openings = [] }: BayWall, sides: readonly number[], tolerance: number): Rectangle[] {
  return openings.map((opening, index) => {
    const path = ['wall', 'openings', index];
    refuseUnknownKeys(opening, ['min', 'max'], path);
    const [min, max] = [pair(opening.min, ...path, 'min'), pair(opening.max, ...path, 'max')];
    if (min.some((x, k) => max[k] - x <= tolerance))
      throw new InputError('The corner "max" of an opening must be above "min", and to its right.', path);
    if (min.some((x, k) => x < -tolerance || max[k] > sides[k] + tolerance))
      throw new InputError(`The opening reaches beyond the wall, which spans (0, 0) to ${formatPoint(sides)}.`, path);
    return { min, max };
  });
}

/** A portal as a meshed bay, with the place in the input that each of its regions comes from. */
export function meshPortal(bay: PortalBay): { meshed: MeshedBay; paths: InputPath[] } {
  const { width, height, columns, beam, wall, size: givenSize, ...loading } = bay;
  const sides = [positive(width, 'width'), positive(height, 'height')];
  const listed = Array.isArray(columns);
  if (listed && columns.length !== 2) throw new InputError('Give one column for both, or a list of two.', ['columns']);
  const members = [...(listed ? columns : [columns, columns]), beam];
  const paths = [...[0, 1].map((k) => (listed ? ['columns', k] : ['columns'])), ['beam'], ['wall']];
  const [left, right, depth] = members.map((member, k) => {
    refuseUnknownKeys(member ?? {}, ['material', 'depth', 'thickness'], paths[k]);
    return positive(member?.depth, ...paths[k], 'depth');
  });
  const size = positive(givenSize ?? Math.min(width / 10, height / 10, left, right, depth), 'size');
  const blocks = [
    { min: [-left, 0], max: [0, height] },
    { min: [width, 0], max: [width + right, height] },
    { min: [-left, height], max: [width + right, height + depth] },
    ...(wall ? [{ min: [0, 0], max: sides }] : []),
  ];
  if (wall) refuseUnknownKeys(wall, ['material', 'thickness', 'friction', 'openings'], ['wall']);
  const tolerance = 1e-6 * Math.max(...sides);
  const edges = edgesBetween(blocks, wall ? openingsOf(wall, sides, tolerance) : [], tolerance);
  const names = ['leftColumn', 'rightColumn', 'beam', 'wall'];
  const mesh = meshEdges(edges, size, ({ from, to, blocks: between }) => {
    const on = (axis: number, level: number): boolean =>
      [from, to].every((x) => Math.abs(x[axis] - level) <= tolerance);
    const tests = {
      base: on(1, 0),
      top: on(1, height + depth),
      left: on(0, -left),
      right: on(0, width + right),
      joint: between.includes(WALL) && (on(1, 0) || !between.includes(-1)),
    };
    return [
      ...between.flatMap((k) => names[k] ?? []),
      ...Object.entries(tests).flatMap(([name, is]) => (is ? name : [])),
    ];
  });
  if (wall && !mesh.groups.has('joint'))
    throw new InputError('The openings leave no wall that touches the frame or the ground.', ['wall', 'openings']);
  const regions = [...members, ...(wall ? [wall] : [])].map(({ material, thickness }, k) => ({
    material,
    thickness,
    boundary: names[k],
  }));
  const friction = wall?.friction;
  const joints = friction === undefined ? [] : [{ at: 'joint', friction: notNegative(friction, 'wall', 'friction') }];
  return { meshed: { ...loading, mesh, regions, fixed: 'base', loaded: 'top', joints }, paths };
}
