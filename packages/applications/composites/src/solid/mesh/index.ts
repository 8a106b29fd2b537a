// The mesh of a cell: the skins of its bodies, cut by its walls, and the walls between them.
import {
  CENTRES,
  closedShells,
  LAYOUTS,
  type Mesh,
  type Point,
  panelOf,
  panelsOf,
  repairMesh,
  surfacePoint,
} from '@greenbound/geometry';
import { add, distance, dot, InputError, maxAbs, range } from '@greenbound/numerics';
import { type Body, boundsOfBody, latticeSteps, nearestWithin, seenFrom } from '../body.ts';
import { gapsOf, TOUCHING } from '../gaps.ts';
import { clearanceOf, cornersFor } from './clearance.ts';
import { cutSkin, leavesWallsCleanly, type Patch, type Piece } from './cut.ts';
import { type Division, skinOf } from './skin.ts';
import { MeshFault } from './surfaces.ts';
import { meshWalls, type Place, placeOf } from './walls.ts';

/** A meshed cell, which spans 0 … size. */
export interface CellMesh {
  /** Its group `walls` holds the elements of the walls. */
  mesh: Mesh;
  /** Where its corner stands among the bodies as they were given. */
  origin: Point;
  /** The matrix, then each layer that has a material. */
  regions: { place: Place; elements: readonly number[] }[];
}

/** Elements on a quarter circle: the fewest, and the most that a narrow gap may ask for. */
const [FEWEST, MOST] = [2, 6];
/** The longest element along a fibre, in radii; and how fast a wall's elements grow with their distance from a body. */
const [LONGEST, GROWTH] = [2.5, 0.7];
/** Each failure moves a periodic cell, and every other one refines the bodies that walls cut. */
const ATTEMPTS = 8;
/** The ways in which a body is turned; and the evenness of its elements that ends the search, and that is too poor. */
const [VARIANTS, SOUND, FOLDED] = [16, 0.35, 0.1];

const groupOf = (place: Place): string => (place ? `${place.body} ${place.layer}` : 'matrix');

function divisionOf(
  body: Body,
  size: readonly number[],
  gap: number,
  resolution: number,
  extra: number,
): Omit<Division, 'variant'> {
  const { spine, radius, layers } = body;
  // A chord h leaves its arc by h²/8r. Between fibres that must be a small part of the gap; particles touch in a point only.
  const narrowness = radius / ((spine.period ? 3 : 8) * gap);
  // The thin wall of a hollow body bends, and wants the same.
  const [core] = layers;
  const thinness =
    core.material === undefined && layers.length > 1 ? radius / ((spine.period ? 4 : 8) * (radius - core.radius)) : 0;
  const needed = Math.ceil((Math.PI / 2) * Math.sqrt(Math.max(narrowness, thinness)));
  const quarter = Math.max(resolution * FEWEST, Math.min(MOST, needed) + FEWEST * (resolution - 1)) + extra;
  const slopes = size.map((side, k) => maxAbs(spine.stations.map(({ tangent }) => tangent[k])) / side);
  const aligned = spine.straight && spine.period !== undefined;
  const step = Math.min((LONGEST * radius) / resolution, (aligned ? 1 : 0.4) / maxAbs(slopes));
  return { quarter, step: aligned ? step : (step * FEWEST) / (FEWEST + extra) };
}

/** The length of element that the bodies ask for on a wall. */
function wallSizing(
  bodies: readonly Body[],
  widths: readonly number[],
  size: readonly number[],
  resolution: number,
): (point: Point) => number {
  const largest = Math.min(maxAbs(size) / 2, 4 * Math.min(...size)) / resolution;
  const cell = { min: [0, 0, 0], max: [...size] };
  const images = bodies.flatMap((body, k) =>
    latticeSteps(cell, boundsOfBody(body, largest), size).map((step) => ({
      body,
      step,
      width: widths[k],
      box: boundsOfBody(body),
    })),
  );
  return (point) => {
    let wanted = largest;
    for (const { body, step, width, box } of images) {
      const beyond = (k: number): number => Math.max(box.min[k] - point[k] - step[k], point[k] + step[k] - box.max[k]);
      if (width + (GROWTH / resolution) * Math.max(0, beyond(0), beyond(1), beyond(2)) >= wanted) continue;
      const image = add(point, step);
      wanted = Math.min(
        wanted,
        width + (GROWTH / resolution) * distance(image, nearestWithin(body, body.radius, image)),
      );
    }
    return wanted;
  };
}

/** The least Jacobian of an element, along its normal at the centre, over the Jacobian there. */
function evenness({ type, points }: Patch): number {
  const panel = panelOf({ type, nodes: [...points.keys()] }, points);
  const { normal, jacobian } = surfacePoint(panel, CENTRES[panel.shape]);
  const corners = LAYOUTS[type].nodes.map((at) => surfacePoint(panel, at));
  return Math.min(...corners.map((there) => (there.jacobian * dot(there.normal, normal)) / jacobian)) || -1;
}

/** A body's elements in the cell. If walls cut it badly, it is turned within its own surface, and then refined. */
function meshBody(
  body: Body,
  size: readonly number[],
  divide: (extra: number) => Omit<Division, 'variant'>,
): { patches: Piece[]; width: number } {
  let best = { patches: [] as Piece[], width: 0, evenness: FOLDED };
  for (let extra = 0; extra < 4 && best.evenness <= FOLDED; extra++) {
    const division = divide(extra);
    for (let variant = 0; variant < VARIANTS && best.evenness < SOUND; variant++) {
      try {
        const patches = cutSkin(skinOf(body, { ...division, variant }), size, body.spine.period);
        const value = Math.min(...patches.map(evenness));
        if (value > best.evenness && leavesWallsCleanly(patches, size))
          best = { patches, width: (Math.PI * body.radius) / 2 / division.quarter, evenness: value };
      } catch (error) {
        if (!(error instanceof MeshFault)) throw error;
      }
    }
  }
  if (best.patches.length === 0) throw new MeshFault(body.spine.stations[0].point);
  return best;
}

/** Elements with their own nodes, for `repairMesh` to join. */
function looseMesh(patches: readonly (Patch & { groups: string[] })[]): Mesh {
  const nodes: Point[] = [];
  const groups = new Map<string, number[]>();
  const elements = patches.map((patch, element) => {
    if (evenness(patch) < FOLDED / 4) throw new MeshFault(patch.points[0]);
    for (const name of patch.groups) if (!groups.get(name)?.push(element)) groups.set(name, [element]);
    return { type: patch.type, nodes: patch.points.map((point) => nodes.push(point) - 1) };
  });
  return { dimension: 3, nodes, elements, groups };
}

function attempt(
  given: readonly Body[],
  size: readonly number[],
  gaps: readonly number[],
  origin: Point,
  resolution: number,
  finer: number,
): CellMesh {
  const bodies = given.map((body) => seenFrom(body, origin));
  const skins = bodies.map((body, k) => {
    const { min, max } = boundsOfBody(body);
    const cut = range(3).some((axis) => min[axis] < 0 || max[axis] > size[axis]);
    const gap = Math.min(gaps[k], 2 * body.radius * clearanceOf(body, size, [0, 0, 0]));
    return meshBody(body, size, (extra) => divisionOf(body, size, gap, resolution, extra + (cut ? finer : 0)));
  });
  const sizeAt = wallSizing(
    bodies,
    skins.map(({ width }) => width),
    size,
    resolution,
  );
  const places = [
    undefined,
    ...bodies.flatMap(({ layers }, body) =>
      layers.flatMap(({ material }, layer) => (material === undefined ? [] : [{ body, layer }])),
    ),
  ];
  const { mesh } = repairMesh(
    looseMesh([
      ...skins.flatMap(({ patches }, body) =>
        patches.map((patch) => ({
          ...patch,
          groups: [patch.sheet.inside, patch.sheet.outside].map((layer) => groupOf(placeOf(body, layer))),
        })),
      ),
      ...meshWalls({ size, bodies, skins, sizeAt }).map((patch) => ({
        ...patch,
        groups: [groupOf(patch.place), 'walls'],
      })),
    ]),
  );
  const regions = places.map((place) => ({ place, elements: mesh.groups.get(groupOf(place)) ?? [] }));
  const panels = panelsOf(mesh);
  for (const { elements } of regions) closedShells(mesh, panels, elements);
  return { mesh: { ...mesh, groups: new Map([['walls', mesh.groups.get('walls') ?? []]]) }, origin, regions };
}

/** Meshes a cell, which if `movable` may stand elsewhere among its repeating bodies. Refuses bodies that overlap. */
export function meshCell(
  bodies: readonly Body[],
  size: readonly number[],
  resolution: number,
  movable: boolean,
): CellMesh {
  const gaps = gapsOf(bodies, size);
  const corners = cornersFor(bodies, size);
  const clearances = bodies.map((body) => (movable ? Infinity : clearanceOf(body, size, [0, 0, 0])));
  for (const tries of range(Math.min(...clearances) < TOUCHING ? 0 : ATTEMPTS)) {
    const origin = movable ? corners.next().value : [0, 0, 0];
    if (!movable && tries % 2 === 1) continue;
    try {
      return attempt(bodies, size, gaps, origin, resolution, Math.floor(tries / 2));
    } catch (error) {
      if (!(error instanceof MeshFault || error instanceof InputError)) throw error;
    }
  }
  const tightness = bodies.map((body, k) => Math.min(gaps[k] / body.radius, clearances[k]));
  const worst = tightness.indexOf(Math.min(...tightness));
  const cause =
    tightness[worst] === clearances[worst]
      ? 'a wall or an edge of the cell grazes it'
      : 'it is too near to a neighbour';
  throw new InputError(
    `The cell cannot be meshed around inclusion ${bodies[worst].label}: ${cause}. Move it a little, or raise the resolution.`,
    bodies[worst].path,
  );
}
