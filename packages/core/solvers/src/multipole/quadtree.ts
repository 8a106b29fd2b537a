import { range } from '@greenbound/numerics';
import { SEGMENT } from './moments.ts';

/** A square of the tree. Cells are listed level by level. */
export interface Cell {
  level: number;
  /** Its centre. */
  x: number;
  y: number;
  /** −1 for the root. */
  parent: number;
  children: number[];
  /** A leaf's segments; in any other cell, those too long for its children. */
  segments: number[];
  /** Only leaves have any. */
  targets: number[];
  /** Whether it, or a cell in it, has any. */
  hasSegments: boolean;
  hasTargets: boolean;
  /** Cells of its level that do not touch it, but whose parents touch its parent. */
  far: number[];
  /** For a leaf: the segments that no expansion brings to its targets. */
  near: number[];
}

export interface Quadtree {
  /** Of the root. */
  width: number;
  cells: Cell[];
}

/** A segment reaches out of its cell by at most this part of the cell's width. */
export const OVERHANG = 1 / 8;
const DEEPEST = 40;

function rootOf(segments: Float64Array, targets: Float64Array): { x: number; y: number; width: number } {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const [points, stride] of [
    [segments, SEGMENT],
    [targets, 2],
  ] as const) {
    for (let at = 0; at < points.length; at += stride) {
      for (let k = 0; k < 2; k++)
        [low[k], high[k]] = [Math.min(low[k], points[at + k]), Math.max(high[k], points[at + k])];
    }
  }
  return { x: (low[0] + high[0]) / 2, y: (low[1] + high[1]) / 2, width: Math.max(high[0] - low[0], high[1] - low[1]) };
}

/** Fills in `far` and `near`. Cells further apart than `reach` do not act on each other. */
function findInteractions({ width, cells }: Quadtree, reach: number): void {
  const segmentsIn = (cell: Cell): number[] =>
    cell.segments.concat(...cell.children.map((child) => segmentsIn(cells[child])));
  const addNear = (cell: Cell, segments: readonly number[]): void => {
    if (cell.targets.length > 0) for (const segment of segments) cell.near.push(segment);
    for (const child of cell.children) addNear(cells[child], segments);
  };
  const meet = (target: Cell, index: number): void => {
    const source = cells[index];
    if (!target.hasTargets || !source.hasSegments) return;
    const side = width / 2 ** target.level;
    const apart = Math.max(Math.abs(target.x - source.x), Math.abs(target.y - source.y));
    if (apart > 1.5 * side) {
      if (apart - (1 + OVERHANG) * side < reach) target.far.push(index);
    } else if (target.children.length === 0 || source.children.length === 0) addNear(target, segmentsIn(source));
    else {
      if (source.segments.length > 0) addNear(target, source.segments);
      for (const child of target.children) for (const other of source.children) meet(cells[child], other);
    }
  };
  meet(cells[0], 0);
}

/** Splits squares until none holds more than `capacity` segments or targets that its children could take. */
export function buildQuadtree(
  segments: Float64Array,
  targets: Float64Array,
  capacity: number,
  reach: number,
): Quadtree {
  const { width, ...centre } = rootOf(segments, targets);
  const cells: Cell[] = [];
  const add = (cell: Pick<Cell, 'level' | 'x' | 'y' | 'parent' | 'segments' | 'targets'>): number =>
    cells.push({
      ...cell,
      hasSegments: cell.segments.length > 0,
      hasTargets: cell.targets.length > 0,
      children: [],
      far: [],
      near: [],
    }) - 1;
  add({
    level: 0,
    ...centre,
    parent: -1,
    segments: range(segments.length / SEGMENT),
    targets: range(targets.length / 2),
  });
  for (const [parent, cell] of cells.entries()) {
    const side = width / 2 ** (cell.level + 1);
    const fits = (segment: number): boolean => segments[SEGMENT * segment + 4] <= OVERHANG * side;
    const short = cell.segments.filter(fits);
    if (Math.max(short.length, cell.targets.length / 2) <= capacity || cell.level === DEEPEST) continue;
    const quadrant = (points: Float64Array, at: number): number =>
      Number(points[at] > cell.x) + 2 * Number(points[at + 1] > cell.y);
    for (let k = 0; k < 4; k++) {
      const inside = {
        segments: short.filter((segment) => quadrant(segments, SEGMENT * segment) === k),
        targets: cell.targets.filter((target) => quadrant(targets, 2 * target) === k),
      };
      if (inside.segments.length + inside.targets.length === 0) continue;
      const [x, y] = [cell.x + side * ((k & 1) - 0.5), cell.y + side * ((k >> 1) - 0.5)];
      cell.children.push(add({ level: cell.level + 1, x, y, parent, ...inside }));
    }
    cell.segments = cell.segments.filter((segment) => !fits(segment));
    cell.targets = [];
  }
  findInteractions({ width, cells }, reach);
  return { width, cells };
}
