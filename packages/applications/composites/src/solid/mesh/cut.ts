// Cuts a skin along the walls of all cells, and brings the pieces home. Opposite walls thereby get the same curves.
import { type ElementType, LAYOUTS, type Point } from '@greenbound/geometry';
import { add, distance, dot, maxAbs, norm, normalize, range, scale, subtract } from '@greenbound/numerics';
import { type Constraint, MeshFault, type Polygon, project, type Sheet, type Skin, wall } from './surfaces.ts';

/** A quadratic element, by its points. */
export interface Patch {
  type: ElementType;
  points: Point[];
}

/** An element of a skin, and the corner of the cell that it was brought from. */
export interface Piece extends Patch {
  sheet: Sheet;
  home: Point;
}

/** A wall that passes within this part of an edge from its end draws that end on to it, and leaves no sliver. */
const SNAP = 0.3;
/** A quadrilateral with an angle whose cosine is below this is split. */
const FLATTEST = Math.cos((150 * Math.PI) / 180);

const edgeKey = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`);
const sidesOf = (corners: readonly number[]): [number, number][] =>
  corners.map((a, k) => [a, corners[(k + 1) % corners.length]]);
const meanOf = (points: readonly Point[]): number[] =>
  scale(
    points.reduce((sum, point) => add(sum, point)),
    1 / points.length,
  );

class Cutter {
  readonly #points: number[][];
  readonly #size: readonly number[];
  readonly #tolerance: number;
  #polygons: Polygon[];

  constructor({ points, polygons }: Skin, size: readonly number[]) {
    this.#points = points;
    this.#polygons = polygons;
    this.#size = size;
    this.#tolerance = 1e-12 * norm(size);
  }

  /** A vertex's coordinate in cells; a whole number if it is on a wall. */
  #level(vertex: number, axis: number): number {
    const level = this.#points[vertex][axis] / this.#size[axis];
    return Math.abs(level - Math.round(level)) < 1e-9 ? Math.round(level) : level;
  }

  /** The walls that hold all of `vertices`. */
  #walls(vertices: readonly number[]): Constraint[] {
    return range(3).flatMap((axis) => {
      const level = Math.round(this.#level(vertices[0], axis));
      return vertices.every((vertex) => this.#level(vertex, axis) === level)
        ? [wall(axis, level * this.#size[axis])]
        : [];
    });
  }

  /** Every edge, with the surfaces that it lies on. */
  #edges(): Map<string, { ends: [number, number]; surfaces: Set<Constraint> }> {
    const edges = new Map<string, { ends: [number, number]; surfaces: Set<Constraint> }>();
    for (const { corners, sheet } of this.#polygons) {
      for (const ends of sidesOf(corners)) {
        const edge = edges.get(edgeKey(...ends)) ?? { ends, surfaces: new Set() };
        edges.set(edgeKey(...ends), edge);
        edge.surfaces.add(sheet.constraint);
      }
    }
    return edges;
  }

  /** The wall that parts the ends of an edge, and how far along it. */
  #crossing([a, b]: readonly number[], axis: number): { wall: Constraint; part: number } | undefined {
    const [from, to] = [this.#level(a, axis), this.#level(b, axis)];
    const level = Math.floor(Math.min(from, to)) + 1;
    return level < Math.max(from, to)
      ? { wall: wall(axis, level * this.#size[axis]), part: (level - from) / (to - from) }
      : undefined;
  }

  /** Draws vertices on to near walls. Their images a `period` away move with them. */
  snap(axis: number, period: Point | undefined): void {
    const edges = [...this.#edges().values()];
    const candidates = edges
      .flatMap(({ ends: [a, b] }) => [
        [a, b],
        [b, a],
      ])
      .map((ends) => ({ ends, part: this.#crossing(ends, axis)?.part ?? 1 }))
      .filter(({ part }) => part < SNAP)
      .sort((first, second) => first.part - second.part);
    for (const { ends } of candidates) {
      const crossing = this.#crossing(ends, axis);
      if (!crossing) continue;
      const [start, other] = ends.map((end) => this.#points[end]);
      const surfaces = new Set(edges.flatMap((edge) => (edge.ends.includes(ends[0]) ? [...edge.surfaces] : [])));
      const point = project(start, [crossing.wall, ...this.#walls([ends[0]]), ...surfaces], this.#tolerance);
      if (!point || distance(point, start) > 1.3 * SNAP * distance(start, other)) continue;
      for (const turns of period ? [-1, 0, 1] : [0]) {
        const step = scale(period ?? start, turns);
        const image = this.#points.findIndex((each) => distance(each, add(start, step)) < 1e3 * this.#tolerance);
        if (image >= 0) this.#points[image] = add(point, step);
      }
    }
  }

  #onEdge([a, b]: readonly number[], part: number, surfaces: Iterable<Constraint>): number[] {
    const [from, to] = [this.#points[a], this.#points[b]];
    const start = add(from, subtract(to, from), part);
    const point = project(start, [...this.#walls([a, b]), ...surfaces], this.#tolerance);
    if (!point || distance(point, start) > 0.5 * distance(from, to)) throw new MeshFault(start);
    return point;
  }

  /** The cosine of a polygon's widest angle; −1 if it lies in a wall. */
  #shape(corners: readonly number[]): number {
    if (corners.some((_, k) => this.#walls([k, k + 1, k + 2].map((n) => corners[n % corners.length])).length > 0))
      return -1;
    const sides = sidesOf(corners).map(([a, b]) => normalize(subtract(this.#points[b], this.#points[a])));
    return Math.min(...sides.map((side, k) => -dot(side, sides[(k + 1) % sides.length])));
  }

  /** Triangles and good quadrilaterals that fill a polygon, with the least obtuse angles. */
  #tidy(corners: number[]): number[][] {
    if (corners.length === 3 || (corners.length === 4 && this.#shape(corners) > FLATTEST)) return [corners];
    const ways = corners.map((_, k) => {
      const [first, ear, ...rest] = [...corners.slice(k), ...corners.slice(0, k)];
      const pieces = [[first, ear, rest[0]], ...this.#tidy([first, ...rest])];
      return {
        pieces,
        shape: this.#walls([first, rest[0]]).length > 0 ? -2 : Math.min(...pieces.map((piece) => this.#shape(piece))),
      };
    });
    return ways.reduce((best, way) => (way.shape > best.shape + 1e-9 ? way : best)).pieces;
  }

  /** Splits the polygons that walls normal to `axis` pass through. */
  split(axis: number): void {
    this.#polygons = this.#polygons.flatMap(({ corners, sheet }) => {
      const saddle = sidesOf(corners).filter((ends) => this.#crossing(ends, axis)).length > 2;
      return (saddle ? [corners.slice(0, 3), corners.toSpliced(1, 1)] : [corners]).map((each) => ({
        corners: each,
        sheet,
      }));
    });
    const added = new Map<string, number>();
    for (const [key, { ends, surfaces }] of this.#edges()) {
      const crossing = this.#crossing(ends, axis);
      if (crossing)
        added.set(key, this.#points.push(this.#onEdge(ends, crossing.part, [crossing.wall, ...surfaces])) - 1);
    }
    this.#polygons = this.#polygons.flatMap(({ corners, sheet }) => {
      const all = sidesOf(corners).flatMap(([a, b]) => [a, added.get(edgeKey(a, b)) ?? []].flat());
      const levels = all.map((vertex) => this.#level(vertex, axis));
      const level = Math.floor(Math.min(...levels)) + 1;
      if (levels.every((each) => each !== level && each !== level - 1)) return [{ corners, sheet }];
      const pieces =
        level < Math.max(...levels)
          ? [-1, 1].map((side) => all.filter((_, k) => side * (levels[k] - level) >= 0))
          : [all];
      return pieces.flatMap((piece) => this.#tidy(piece)).map((piece) => ({ corners: piece, sheet }));
    });
  }

  /** Quadratic elements, each moved into the cell. */
  patches(): Piece[] {
    const middles = new Map(
      [...this.#edges()].map(([key, { ends, surfaces }]) => [key, this.#onEdge(ends, 0.5, surfaces)]),
    );
    return this.#polygons.map(({ corners, sheet }) => {
      const ends = corners.map((corner) => this.#points[corner]);
      const mids = sidesOf(corners).map((side) => middles.get(edgeKey(...side)) as number[]);
      const centre = add(scale(meanOf(mids), 2), meanOf(ends), -1);
      const full = corners.length === 4 && sheet.curvatures === 2;
      const points = [
        ...ends,
        ...mids,
        ...(full ? [project(centre, [sheet.constraint], this.#tolerance) ?? centre] : []),
      ];
      const home = meanOf(ends).map((x, k) => this.#size[k] * Math.floor(x / this.#size[k]));
      const inCell = (x: number, k: number): number => {
        const [local, side] = [x - home[k], this.#size[k]];
        if (Math.abs(local - side / 2) > (0.5 + 2e-9) * side) throw new MeshFault(centre);
        return local < 2e-9 * side ? 0 : local > (1 - 2e-9) * side ? side : local;
      };
      return {
        type: corners.length === 3 ? 'triangle6' : full ? 'quad9' : 'quad8',
        points: points.map((point) => point.map(inCell)),
        sheet,
        home,
      };
    });
  }
}

/** The elements of a skin in the cell from the origin to `size`. An endless skin repeats after `period`. */
export function cutSkin(skin: Skin, size: readonly number[], period: Point | undefined): Piece[] {
  const cutter = new Cutter(skin, size);
  for (const axis of range(3)) {
    cutter.snap(axis, period);
    cutter.split(axis);
  }
  return cutter.patches();
}

/** Whether each edge that ends on a wall either lies in it or sets off into the cell, and the skin nowhere merely touches one. */
export function leavesWallsCleanly(patches: readonly Patch[], size: readonly number[]): boolean {
  const edges = patches.flatMap(({ type, points }) =>
    LAYOUTS[type].edges.map((edge) => edge.map((node) => points[node])),
  );
  return size.every((side, axis) => {
    const [near, far] = [0, side].map((position) =>
      edges.map((edge) => edge.map((point) => Math.abs(point[axis] - position))),
    );
    const [lying, opposite] = [near, far].map((heights) => heights.filter((edge) => maxAbs(edge) === 0).length);
    const rising = [...near, ...far].every(([from, middle, to]) =>
      from > 0 && to > 0 ? middle > 0 : 4 * middle >= 1.1 * (from + to),
    );
    const ends = edges.filter((_, k) => maxAbs(near[k]) === 0).flatMap(([from, , to]) => [from, to]);
    const touches = edges.flatMap(([from]) => (from[axis] % side === 0 ? [from.with(axis, 0)] : []));
    return (
      rising && lying === opposite && touches.every((point) => ends.some((end) => distance(end, point) < 1e-9 * side))
    );
  });
}
