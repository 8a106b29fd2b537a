// The unknowns of the symmetric Galerkin form: constant tractions where a component is held, linear displacements elsewhere.
import { CENTRES } from '@greenbound/geometry';
import { add, cross, distance, dot, InputError, norm, range, scale, subtract, unitVector } from '@greenbound/numerics';
import type { Site } from '@greenbound/solvers';
import { type Boundary, outwardPoint } from '../boundary.ts';
import type { Conditions } from '../problem.ts';
import type { Facet } from './pair-integrals.ts';

/** Values are numbered three to an element, and then three to a node. */
export interface GalerkinLayout {
  facets: Facet[];
  /** By element: the numbers of its traction's values, and then of its corners'. */
  valuesOf: number[][];
  /** By value: its unknown, or −1 if it is known. */
  unknownOf: Int32Array;
  size: number;
  sites: Site[];
}

function facetOf(boundary: Boundary, element: number): Facet {
  const nodes = [...boundary.space.nodesOf[element]];
  const corners = nodes.map((node) => boundary.points[node]);
  const { point: centre, normal } = outwardPoint(boundary, element, CENTRES.triangle);
  const doubled = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
  const slopes = range(3).map((a) =>
    scale(cross(doubled, subtract(corners[(a + 2) % 3], corners[(a + 1) % 3])), 1 / dot(doubled, doubled)),
  );
  return {
    nodes,
    corners,
    normal,
    centre,
    area: norm(doubled) / 2,
    radius: Math.max(...corners.map((corner) => distance(corner, centre))),
    guenter: Float64Array.from(
      slopes.flatMap((slope) => range(3).flatMap((i) => add(scale(slope, normal[i]), normal, -slope[i]))),
    ),
    curl: Float64Array.from(slopes.flatMap((slope) => cross(normal, slope))),
  };
}

/** Lays out the unknowns of one solid with a continuous linear field on flat triangles. Refuses any other. */
export function layOutGalerkin(boundary: Boundary, supports: Conditions['supports']): GalerkinLayout {
  const { mesh, space, points, domains, mirrors } = boundary;
  const refuse = (what: string, key: string): never => {
    throw new InputError(`The symmetric Galerkin form needs ${what}.`, [key]);
  };
  if (mesh.elements.length === 0 || mesh.elements.some(({ type }) => type !== 'triangle3'))
    refuse('a mesh of 3-node triangles', 'mesh');
  if (domains.length > 1) refuse('one connected region', 'regions');
  if (mirrors.length > 0) refuse('the whole body, without symmetry planes', 'symmetry');
  if (space.order !== 1 || points.length === 3 * mesh.elements.length) refuse('continuous linear elements', 'elements');
  const facets = mesh.elements.map((_, element) => facetOf(boundary, element));
  const first = 3 * facets.length;
  const valuesOf = facets.map(({ nodes }, e) =>
    [3 * e, ...nodes.map((node) => first + 3 * node)].flatMap((at) => [at, at + 1, at + 2]),
  );
  const open = range(first + 3 * points.length).map((value) => value >= first);
  facets.forEach(({ centre, normal }, element) => {
    if (supports[element]?.spring) refuse('supports without springs or dashpots', 'conditions');
    for (const direction of supports[element]?.fixed?.(centre, normal) ?? []) {
      const axis = range(3).findIndex((k) => Math.abs(dot(direction, unitVector(3, k))) > 1 - 1e-12);
      if (axis < 0) refuse('supports that hold along x, y or z', 'conditions');
      for (const a of range(4)) open[valuesOf[element][3 * a + axis]] = a === 0;
    }
  });
  let size = 0;
  const unknownOf = Int32Array.from(open, (unknown) => (unknown ? size++ : -1));
  const sites = [...facets.map(({ centre }) => centre), ...points].map((point, k) => ({
    point,
    unknowns: [...unknownOf.subarray(3 * k, 3 * k + 3)].filter((unknown) => unknown >= 0),
  }));
  return { facets, valuesOf, unknownOf, size, sites };
}
