import {
  type Boundary,
  type BoundarySolution,
  createBoundary,
  type ElementLoad,
  type LoadCase,
  type Medium,
  type Support,
  solveBoundary,
} from '@greenbound/assembly';
import { kelvin } from '@greenbound/fundamental-solutions';
import { type Mesh, meshSize, replaceElements } from '@greenbound/geometry';
import { type IsotropicElasticity, planeStressEquivalent } from '@greenbound/materials';
import { distance, dot, type RunOptions } from '@greenbound/numerics';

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

/** Along an edge, σ_ss = E ε_ss + ν σ_nn. */
function sheet({ shearModulus, poissonRatio: nu }: IsotropicElasticity, thickness: number, length: number): Medium {
  const mu = shearModulus * thickness;
  const solid = planeStressEquivalent({ shearModulus: mu, poissonRatio: nu });
  return {
    fundamental: kelvin(solid, 2, length),
    stiffness: [mu, mu],
    surfaceFlux(n, t, gradient) {
      const s = [-n[1], n[0]];
      const [normal, shear] = [dot(t, n), dot(t, s)];
      const along = 2 * mu * (1 + nu) * (s[0] * dot(s, gradient[0]) + s[1] * dot(s, gradient[1])) + nu * normal;
      return s.map((_, i) =>
        s.map((_, k) => along * s[i] * s[k] + normal * n[i] * n[k] + shear * (s[i] * n[k] + n[i] * s[k])),
      );
    },
  };
}

/** Every element has its own nodes, so each node of an interface has one normal and one traction. */
export function substructure(
  mesh: Mesh,
  elements: number[],
  { name, solid, thickness, order }: { name: string; solid: IsotropicElasticity; thickness: number; order: number },
): Substructure {
  const own = new Set(elements);
  const boundary = createBoundary({
    mesh: replaceElements(mesh, (element, index) => (own.has(index) ? [element] : [])),
    regions: [
      { name, medium: sheet(solid, thickness, 8 * meshSize(mesh)), elements: [...elements.keys()], exterior: false },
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
