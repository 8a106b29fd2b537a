import { type Boundary, type Conditions, outwardPoint } from '@greenbound/assembly';
import { between, CENTRES, CORNERS, edgesOf, type Point, type ReferencePoint } from '@greenbound/geometry';
import { distance, dot, maxAbs, norm, range, subtract } from '@greenbound/numerics';

/** A point of the boundary, with the normal out of the domain on its `side`. */
export interface Station {
  element: number;
  side: number;
  point: Point;
  normal: Point;
  /** The distance between sources that is wanted here. */
  spacing: number;
}

/** A quadrature point. */
export interface Sample extends Station {
  domain: number;
  weight: number;
}

/** A part of an element, much shorter than the spacing. */
interface Cell extends Station {
  /** The parts of the element at which the loop enters it and leaves it. */
  ends: number[];
  length: number;
}

/** One closed curve of a domain, in order. */
export interface Loop {
  domain: number;
  outer: boolean;
  cells: Cell[];
}

/** A place that needs a short spacing, which grows at this rate with the distance from it. */
type Feature = { point: Point; spacing: number; growth: number };

/** The count for which the constants below hold. A larger one shortens every spacing. */
const USUAL_COUNT = 48;
/** The spacing at a corner, over the usual one; on an arc, and where one ends, over its radius. */
const [AT_CORNER, ON_ARC, AT_END_OF_ARC] = [0.004, 0.25, 0.04];
/** Sources in a notch have less room, so they must stay closer together. */
const [GROWTH, GROWTH_IN_NOTCH] = [0.5, 0.3];

const referenceAt = (part: number): ReferencePoint => between(CORNERS.line[0], CORNERS.line[1], part);

/** Arcs; and where the field is not smooth: a kink, a junction, a change of support, a jump of the load or the curvature. */
function featuresOf(boundary: Boundary, { supports, loadCases }: Conditions, usual: readonly number[]): Feature[] {
  const { mesh, panels, sides } = boundary;
  const curvatures = panels.map((_, element) => {
    const [from, to] = CORNERS.line.map((at) => outwardPoint(boundary, element, at));
    return distance(from.normal, to.normal) / distance(from.point, to.point);
  });
  const loaded = loadCases.map(({ loads }) => {
    const tractionAt = (element: number, at: ReferencePoint): number[] => {
      const { point, normal } = outwardPoint(boundary, element, at);
      return loads[element]?.traction?.(point, normal) ?? [0, 0];
    };
    return {
      tractionAt,
      largest: maxAbs(boundary.panels.map((_, element) => norm(tractionAt(element, CENTRES.line)))),
    };
  });
  const joints = edgesOf(mesh, panels.keys()).map((uses): Feature => {
    const point = mesh.nodes[uses[0].nodes[0]];
    const [a, b] = uses.map(({ element, edge }) => ({
      element,
      ...outwardPoint(boundary, element, referenceAt(Math.abs(edge - 1e-6))),
    }));
    const kinked = dot(a.normal, b.normal) < Math.cos(boundary.featureAngle);
    const singular =
      kinked ||
      uses.length > 2 ||
      supports[a.element] !== supports[b.element] ||
      loaded.some(
        ({ tractionAt, largest }) =>
          distance(tractionAt(a.element, a.at), tractionAt(b.element, b.at)) > 0.36 * largest,
      );
    if (!singular)
      return {
        point,
        spacing: AT_END_OF_ARC / Math.abs(curvatures[a.element] - curvatures[b.element]),
        growth: GROWTH,
      };
    const notch =
      kinked && uses.length === 2 && (sides[a.element].length > 1 || dot(a.normal, subtract(b.point, a.point)) > 0);
    const spacing = AT_CORNER * Math.min(...uses.map(({ element }) => usual[element]));
    return { point, spacing, growth: notch ? GROWTH_IN_NOTCH : GROWTH };
  });
  const arcs = panels.map(({ centre }, element) => ({
    point: centre,
    spacing: ON_ARC / curvatures[element],
    growth: GROWTH,
  }));
  return [...arcs, ...joints].filter(({ spacing }) => spacing < maxAbs(usual));
}

/** The elements of a closed curve in turn, each with the end at which it is entered. */
function chained({ mesh }: Boundary, elements: readonly number[]): { element: number; entry: number }[] {
  const joints = new Map(edgesOf(mesh, elements).map((uses) => [uses[0].nodes[0], uses]));
  const chain = [{ element: elements[0], entry: 0 }];
  while (chain.length < elements.length) {
    const { element, entry } = chain[chain.length - 1];
    const next = joints.get(mesh.elements[element].nodes[1 - entry])?.find((use) => use.element !== element);
    if (!next) break;
    chain.push({ element: next.element, entry: next.edge });
  }
  return chain;
}

/** The closed curves of every domain, cut into cells that know the spacing. The mesh gives only the shape. */
export function loopsOf(boundary: Boundary, conditions: Conditions, count: number): Loop[] {
  const { domains, panels, sides } = boundary;
  const shells = domains.flatMap(({ outer, holes }, domain) =>
    [...(outer ? [outer] : []), ...holes].map((shell) => ({
      domain,
      outer: shell === outer,
      elements: shell.elements,
    })),
  );
  const usual = panels.map(() => Infinity);
  for (const { elements } of shells) {
    const perimeter = elements.reduce((sum, element) => sum + 2 * panels[element].radius, 0);
    for (const element of elements) usual[element] = Math.min(usual[element], perimeter / USUAL_COUNT);
  }
  const [features, fineness] = [featuresOf(boundary, conditions, usual), USUAL_COUNT / count];
  const cut = (element: number, side: number, from: number, to: number): Cell[] => {
    const { point, normal, tangents } = outwardPoint(boundary, element, referenceAt((from + to) / 2), side);
    const length = norm(tangents[0]) * distance(referenceAt(from), referenceAt(to));
    const spacing = features.reduce(
      (least, each) =>
        Math.min(least, fineness * each.spacing + Math.sqrt(fineness) * each.growth * distance(point, each.point)),
      fineness * usual[element],
    );
    if (length < spacing / 3) return [{ element, side, point, normal, spacing, length, ends: [from, to] }];
    return [...cut(element, side, from, (from + to) / 2), ...cut(element, side, (from + to) / 2, to)];
  };
  return shells.map(({ domain, outer, elements }) => ({
    domain,
    outer,
    cells: chained(boundary, elements).flatMap(({ element, entry }) =>
      cut(
        element,
        sides[element].findIndex((side) => side.domain === domain),
        entry,
        1 - entry,
      ),
    ),
  }));
}

function stationIn(boundary: Boundary, { element, side, spacing, ends: [from, to] }: Cell, part: number): Station {
  const { point, normal } = outwardPoint(boundary, element, referenceAt(from + part * (to - from)), side);
  return { element, side, spacing, point, normal };
}

/** Points round a loop, one to each spacing. */
export function stationsOn(boundary: Boundary, { cells }: Loop): Station[] {
  const shares = cells.map(({ length, spacing }) => length / spacing);
  const total = shares.reduce((a, b) => a + b);
  const count = Math.round(total);
  let [cell, passed] = [0, 0];
  return range(count).map((k) => {
    const goal = ((k + 0.5) * total) / count;
    while (passed + shares[cell] < goal) passed += shares[cell++];
    return stationIn(boundary, cells[cell], (goal - passed) / shares[cell]);
  });
}

/** Two Gauss points in each cell. */
export const samplesOn = (boundary: Boundary, { domain, cells }: Loop): Sample[] =>
  cells.flatMap((cell) =>
    [-1, 1].map((sign) => ({
      ...stationIn(boundary, cell, 0.5 + sign / Math.sqrt(12)),
      domain,
      weight: cell.length / 2,
    })),
  );
