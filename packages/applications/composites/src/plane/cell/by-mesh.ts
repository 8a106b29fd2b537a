// The method `isoparametric`: the engine on cubic elements, with a region for the matrix and for each kind of layer.
import {
  type Boundary,
  type Conditions,
  combine,
  createBoundary,
  type Fields,
  fieldsOf,
  place,
  planSystem,
  type State,
  solveBoundary,
  storageOf,
} from '@greenbound/assembly';
import { nearestFeet, type Point, samplePanel } from '@greenbound/geometry';
import { accumulate, add, dot, InputError, type RunOptions, range, unitVector, zeros } from '@greenbound/numerics';
import { nameOfBall, periodicImages } from '../../packing/overlaps.ts';
import { THINNEST } from '../layout.ts';
import type { SectionLaws } from './law.ts';
import { arcsWithin, type Curve, halved, meshOf, tangentTo, wallPieces } from './outline.ts';
import { type GroupPlan, type Section, type SectionSettings, type Site, siteOf } from './section.ts';

const regionName = ({ layer, material }: Pick<Site, 'layer' | 'material'>): string =>
  `${['the matrix', 'the outer layers', 'the cores'][layer + 1]} of ${material}`;

/** The cell's mesh, whose first elements are its `walls`, and its regions. */
function meshSection(section: Section, part: number) {
  const { size, matrix, circles, conditions } = section;
  const contours = circles.flatMap((circle, k) => {
    const refuse = (what: string): never => {
      throw new InputError(`Inclusion ${nameOfBall(circle, k)} ${what}`, circle.path);
    };
    if (circle.compliance) refuse('has springs, which need periodic conditions, or all inclusions clear of the walls.');
    return periodicImages(circle.centre, circle.radius * (1 + THINNEST), size).flatMap((centre) =>
      [circle.radius, ...circle.layers.map(({ inner }) => inner)].flatMap((radius, layer) => {
        const gaps = size.flatMap((side, axis) => [0, side].map((wall) => Math.abs(centre[axis] - wall) - radius));
        if (radius === 0) return [];
        if (gaps.some((gap) => Math.abs(gap) < THINNEST * radius)) refuse('just touches a wall. Move it a little.');
        if (conditions === 'traction' && layer === circle.layers.length && Math.min(...gaps) < 0)
          refuse(
            'is empty where a wall cuts it, so nothing can take the traction there. Use periodic or displacement conditions.',
          );
        const sides = [layer - 1, layer]
          .filter((side) => side < circle.layers.length)
          .map((side) => ({ layer: side, material: circle.layers[side]?.material ?? matrix }));
        return [{ centre, radius, sides }];
      }),
    );
  });
  const scaleAt = (point: Point, own?: Point): number =>
    contours.reduce(
      (least, other) => Math.min(least, other.centre === own ? Infinity : tangentTo(other, point)),
      Math.min(...size) / 2,
    );
  const curves: Curve[] = [];
  const regions = new Map<string, { material: string; elements: number[] }>();
  const addCurves = (pieces: readonly Curve[], sides: readonly Pick<Site, 'layer' | 'material'>[]): void => {
    for (const side of sides) {
      const region = regions.get(regionName(side)) ?? { material: side.material, elements: [] };
      region.elements.push(...range(pieces.length).map((k) => curves.length + k));
      regions.set(regionName(side), region);
    }
    curves.push(...pieces);
  };
  for (const wall of wallPieces(size, contours)) {
    const site = siteOf(section, wall(0.5));
    if (site)
      addCurves(
        halved(wall, (point) => part * scaleAt(point)),
        [site],
      );
  }
  const walls = curves.length;
  for (const contour of contours) {
    const { centre, radius, sides } = contour;
    const sizeAt = (point: Point): number => {
      const toWall = Math.min(...size.map((side, k) => Math.min(point[k], side - point[k])));
      return (
        part * Math.min(0.6 * radius, scaleAt(point, centre), Math.max(0.02 * radius, Math.sqrt(2 * radius * toWall)))
      );
    };
    addCurves(
      arcsWithin(contour, size).flatMap((arc) => halved(arc, sizeAt)),
      sides,
    );
  }
  return { mesh: meshOf(curves, size), walls, regions: [...regions].map(([name, region]) => ({ name, ...region })) };
}

/** By load case: ∮ u ⊗ n ds out of each region, and round the walls. */
function integralsOf({ boundary, onSurface }: Fields, walls: number, regions: number, cases: number) {
  const blank = (): number[][] => range(boundary.components).map(() => zeros(2));
  const sums = range(cases).map(() => ({ whole: blank(), regions: range(regions).map(blank) }));
  boundary.sides.forEach((sides, element) => {
    for (const { at, normal, weight } of samplePanel(boundary.panels[element], 6))
      for (const [c, { field }] of onSurface(element, at, 0).entries())
        for (const { domain, sign } of sides)
          for (const sum of [
            sums[c].regions[boundary.domains[domain].region],
            ...(element < walls ? [sums[c].whole] : []),
          ])
            for (const [J, row] of sum.entries()) accumulate(row, normal.slice(0, 2), sign * weight * field[J]);
  });
  return sums;
}

/** By point, then by load case. A point on an interface is taken in the region that is given for it. */
async function statesIn(
  fields: Fields,
  wanted: readonly { point: Point; region: number }[],
  options: RunOptions,
): Promise<State[][]> {
  const { boundary } = fields;
  const { panels, sides, domains } = boundary;
  const sideOf = (element: number, region: number): number =>
    sides[element].findIndex(({ domain }) => domains[domain].region === region);
  const elementsOf = (region: number): number[] =>
    range(panels.length).filter((element) => sideOf(element, region) >= 0);
  const elements = range(1 + Math.max(...domains.map(({ region }) => region))).map(elementsOf);
  const found = wanted.map(({ point, region }) => {
    const [{ element, at, distance }] = nearestFeet(panels, elements[region], [...point, 0]);
    return distance < 2e-3 * panels[element].radius
      ? fields.onSurface(element, at, sideOf(element, region))
      : undefined;
  });
  const places = wanted.filter((_, k) => !found[k]).map(({ point }) => place(boundary, point, 'The point'));
  const inside = (await fields.inside(places, options)).values();
  return found.map((states) => states ?? (inside.next().value as State[]));
}

export function byMesh(
  section: Section,
  laws: SectionLaws,
  group: readonly number[],
  { resolution, solver }: SectionSettings,
): GroupPlan {
  if (section.conditions === 'periodic')
    throw new InputError('A periodic 2D cell is solved by the method coated-fibres.', ['method']);
  const { mesh, walls, regions } = meshSection(section, 0.7 / resolution);
  const mediumOf = laws.media(group, section.size);
  const boundary: Boundary = createBoundary({
    mesh,
    regions: regions.map((region) => ({ ...region, medium: mediumOf(region.material), exterior: false })),
    vectorComponents: laws.turns(group) ? 2 : 0,
  });
  const held = section.conditions === 'displacement';
  const directions = group.map((_, J) => unitVector(group.length, J));
  const support = held ? { fixed: () => directions } : undefined;
  const loads = laws.loadsOn(group);
  const conditions: Conditions = {
    supports: mesh.elements.map((_, element) => (element < walls ? support : undefined)),
    loadCases: loads.map((load) => {
      const tensor = laws.unit(group, load, held ? 0.5 : 1);
      const along = (vector: Point): number[] => tensor.map((row) => dot(row, vector));
      const given = held ? { prescribed: along } : { traction: (_: Point, normal: Point) => along(normal) };
      const particular = regions.map(({ material }) => () => ({
        field: zeros(group.length),
        flux: mediumOf(material).prestress[load].map((row) => [...row]),
      }));
      const onWalls = mesh.elements.map((_, element) => (element < walls ? given : undefined));
      return { trial: true, loads: onWalls, ...(laws.axial.includes(load) && { particular }) };
    }),
  };
  const plan = planSystem(boundary, conditions);
  const { bytes } = storageOf(plan, solver);

  const solve: GroupPlan['solve'] = async (options) => {
    const solution = await solveBoundary(boundary, conditions, { ...options, solver });
    const fields = fieldsOf(solution);
    const sums = integralsOf(fields, walls, regions.length, loads.length);
    const area = section.size[0] * section.size[1];
    return {
      warnings: solution.warnings,
      integrals(load) {
        const sum = sums[loads.indexOf(load)];
        const whole =
          sum && !held ? sum.whole : laws.unit(group, load, 0.5).map((row) => row.map((value) => value * area));
        return {
          whole,
          pieces: sum?.regions.map((integral, r) => ({ material: regions[r].material, integral })) ?? [],
        };
      },
      async fluxes(weights, sites) {
        const wanted = sites.map((site) => ({
          point: site.point,
          region: regions.findIndex(({ name }) => name === regionName(site)),
        }));
        const mix = loads.map((load) => weights[load]);
        return (await statesIn(fields, wanted, options)).map((states, s) => {
          const { prestress } = mediumOf(sites[s].material);
          return group.map((_, J) =>
            combine(
              mix,
              states.map(({ flux }, c) => add(flux[J], prestress[loads[c]][J], -1)),
            ),
          );
        });
      },
    };
  };
  return { unknowns: plan.size, bytes, solve };
}
