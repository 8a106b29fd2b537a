import {
  type Boundary,
  type BoundarySolution,
  createBoundary,
  type ElementLoad,
  type LoadCase,
  type Support,
  solveBoundary,
} from '@greenbound/assembly';
import { type Mesh, meshSize, replaceElements } from '@greenbound/geometry';
import type { IsotropicElasticity } from '@greenbound/materials';
import { distance, type RunOptions } from '@greenbound/numerics';
import { staticMedium } from '@greenbound/statics';

/** One region of a bay, on its own. Its fluxes and tractions are for each unit of length: stress times thickness. */
export interface Substructure {
  boundary: Boundary;
  thickness: number;
  /** By its own element: that element in the bay's mesh. */
  elements: number[];
}

const HELD: Support = {
  fixed: () => [
    [1, 0],
    [0, 1],
  ],
};

/** Every element has its own nodes, so each node of an interface has one normal and one traction. */
export function substructure(
  mesh: Mesh,
  elements: number[],
  { name, solid, thickness, order }: { name: string; solid: IsotropicElasticity; thickness: number; order: number },
): Substructure {
  const own = new Set(elements);
  const sheet = { E: 2 * solid.shearModulus * (1 + solid.poissonRatio) * thickness, nu: solid.poissonRatio };
  const boundary = createBoundary({
    mesh: replaceElements(mesh, (element, index) => (own.has(index) ? [element] : [])),
    regions: [
      {
        name,
        medium: staticMedium('elasticity', sheet, meshSize(mesh), 'stress'),
        elements: [...elements.keys()],
        exterior: false,
      },
    ],
    vectorComponents: 2,
    space: { order, continuous: false },
  });
  return { boundary, thickness, elements };
}

/** Solves it with the displacement given on the `held` elements of the bay. */
export const solveSubstructure = (
  { boundary, elements }: Substructure,
  held: ReadonlySet<number>,
  loadCases: readonly LoadCase[],
  { threads = 1, signal }: RunOptions,
): Promise<BoundarySolution> =>
  solveBoundary(
    boundary,
    { supports: elements.map((element) => (held.has(element) ? HELD : undefined)), loadCases },
    { threads, signal, solver: { method: 'lu' } },
  );

/** Prescribes a value at each node of an element. */
export function nodalDisplacement({ points, space }: Boundary, element: number, values: number[][]): ElementLoad {
  return {
    prescribed(point) {
      const distances = space.nodesOf[element].map((node) => distance(points[node], point));
      return values[distances.indexOf(Math.min(...distances))];
    },
  };
}
