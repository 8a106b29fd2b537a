// Fills the three near walls of a cell between the curves that its bodies leave there. The far walls are their copies.
import { CORNERS, fillLoops, LAYOUTS, type Point } from '@greenbound/geometry';
import {
  add,
  cross,
  distance,
  dot,
  groupBy,
  InputError,
  norm,
  range,
  scale,
  subtract,
  unitVector,
} from '@greenbound/numerics';
import { type Body, boundsOfBody, latticeSteps, layerAt } from '../body.ts';
import { fillBands, reversed, type Stretch } from './bands.ts';
import type { Patch, Piece } from './cut.ts';
import { spaced } from './spacing.ts';
import { MeshFault, project, tube, wall } from './surfaces.ts';

/** A layer of a body, or the matrix. */
export type Place = { body: number; layer: number } | undefined;

/** What the walls are meshed from. */
export interface WallInput {
  size: readonly number[];
  bodies: readonly Body[];
  /** By body: its elements, and their width round it. */
  skins: readonly { patches: readonly Piece[]; width: number }[];
  /** The length of element wanted at a point of a wall. */
  sizeAt(point: Point): number;
}

type Outline = (Stretch & { place: Place })[];

export const placeOf = (body: number, layer: number): Place => (layer < 0 ? undefined : { body, layer });
const midway = (a: Point, b: Point): number[] => scale(add(a, b), 0.5);

/** Both sides of each edge of a skin that lies on the near wall normal to `axis`. */
function curvesOn({ skins }: WallInput, axis: number): Outline {
  return skins.flatMap(({ patches }, body) =>
    patches.flatMap(({ type, points, sheet, home }) =>
      range(CORNERS[LAYOUTS[type].shape].length).flatMap((edge) => {
        const [from, middle, to] = LAYOUTS[type].edges[edge].map((node) => points[node]);
        if ([from, middle, to].some((point) => point[axis] !== 0)) return [];
        const stretch = { from, middle, to, curved: distance(middle, midway(from, to)) > 1e-9 * distance(from, to) };
        const outward = sheet.constraint(add(middle, home)).normal;
        const inner = dot(cross(unitVector(3, axis), subtract(to, from)), outward) < 0 ? stretch : reversed(stretch);
        const round = sheet.curvatures > 0;
        return [
          { ...inner, side: round ? 'outer' : undefined, place: placeOf(body, sheet.inside) },
          { ...reversed(inner), side: round ? 'inner' : undefined, place: placeOf(body, sheet.outside) },
        ] as const;
      }),
    ),
  );
}

/** The cell's edge from the origin along `axis`, divided at the ends of `curves` and as finely as is wanted. */
function edgeAlong({ size, bodies, sizeAt }: WallInput, axis: number, curves: Outline): Outline {
  const at = (x: number): number[] => scale(unitVector(3, axis), x);
  const marks = curves.flatMap(({ from }) => (from.every((x, k) => k === axis || x === 0) ? [from[axis]] : []));
  const cuts = [0, ...marks, size[axis]]
    .sort((a, b) => a - b)
    .filter((x, k, all) => k === 0 || x - all[k - 1] > 1e-9 * size[axis]);
  return cuts.slice(1).flatMap((end, k) => {
    const place = layerAt(bodies, size, at((cuts[k] + end) / 2));
    const points = spaced(cuts[k], end, (x) => sizeAt(at(x)), 0.25).map(at);
    return points
      .slice(1)
      .map((to, n) => ({ from: points[n], middle: midway(points[n], to), to, curved: false, place }));
  });
}

const moved = (stretch: Outline[number], step: Point): Outline[number] => ({
  ...stretch,
  from: add(stretch.from, step),
  middle: add(stretch.middle, step),
  to: add(stretch.to, step),
});

/** Triangles within an outline on a wall. Equal outlines get equal triangles, so that congruent bodies stay so. */
function triangles(
  stretches: readonly Stretch[],
  axis: number,
  sizeAt: (point: Point) => number,
  known?: Map<string, Point[][]>,
): Patch[] {
  if (stretches.length === 0) return [];
  const [{ from: origin, to }] = stretches;
  const [u, v] = [1, 2].map((k) => unitVector(3, (axis + k) % 3));
  const flat = (point: Point): number[] => [dot(subtract(point, origin), u), dot(subtract(point, origin), v), 0];
  const raised = ([x, y]: Point): number[] => add(add(origin, u, x), v, y);
  const segments = stretches.map((each) => ({
    from: flat(each.from),
    middle: flat(each.middle),
    to: flat(each.to),
    curved: each.curved,
    names: [],
  }));
  const unit = distance(origin, to);
  const key = `${unit.toPrecision(10)} ${segments.map(({ from }) => from.map((x) => Math.round((1e9 * x) / unit)))}`;
  try {
    const filled =
      known?.get(key) ?? fillLoops(segments, Infinity, { sizeAt: (point) => sizeAt(raised(point)), bend: true });
    known?.set(key, filled);
    return filled.map((points) => ({ type: 'triangle6', points: points.map(raised) }));
  } catch (error) {
    throw error instanceof InputError ? new MeshFault(origin) : error;
  }
}

function fillFace(input: WallInput, axis: number, outline: Outline, known: Map<string, Point[][]>): Patch[] {
  const [{ place }] = outline;
  if (!place) return triangles(outline, axis, input.sizeAt);
  const body = input.bodies[place.body];
  const { width } = input.skins[place.body];
  const { radius, material } = body.layers[place.layer];
  if (material === undefined) return [];
  const inner = body.layers[place.layer - 1]?.radius;
  const tolerance = 1e-9 * norm(input.size);
  const centred = (point: Point): Point => {
    const middle = tube(body.spine, (radius + inner) / 2);
    const miss = (step: Point): number => Math.abs(middle(add(point, step)).height);
    const steps = latticeSteps({ min: [...point], max: [...point] }, boundsOfBody(body, radius), input.size);
    const step = steps.reduce((best, next) => (miss(next) < miss(best) ? next : best));
    const image = add(point, step);
    return subtract(project(image, [wall(axis, image[axis]), middle], 1e-3 * tolerance) ?? image, step).with(axis, 0);
  };
  const thin = radius - inner < 0.6 * width;
  const { patches, rest } = thin ? fillBands(outline, tolerance, centred) : { patches: [], rest: outline };
  const along = body.spine.period?.[axis] ? width : 2 * width;
  return [...patches, ...triangles(rest, axis, () => along, known)];
}

/** The elements of all six walls, each with what lies behind it. */
export function meshWalls(input: WallInput): (Patch & { place: Place })[] {
  const { size } = input;
  const curves = range(3).map((axis) => curvesOn(input, axis));
  const edges = range(3).map((axis) => edgeAlong(input, axis, curves.flat()));
  const sides = size.map((side, axis) => scale(unitVector(3, axis), side));
  const known = new Map<string, Point[][]>();
  return range(3).flatMap((axis) => {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const back = (stretch: Outline[number]): Outline[number] => ({ ...stretch, ...reversed(stretch) });
    const outline = [
      ...curves[axis],
      ...edges[u],
      ...edges[v].map((each) => moved(each, sides[u])),
      ...edges[u].map((each) => back(moved(each, sides[v]))).reverse(),
      ...edges[v].map(back).reverse(),
    ];
    return [...groupBy(outline, ({ place }) => `${place?.body} ${place?.layer}`).values()].flatMap((face) => {
      const near = fillFace(input, axis, face, known).map((patch) => ({ ...patch, place: face[0].place }));
      return [
        ...near,
        ...near.map((patch) => ({ ...patch, points: patch.points.map((point) => point.with(axis, size[axis])) })),
      ];
    });
  });
}
