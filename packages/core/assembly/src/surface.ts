import {
  CENTRES,
  edgesOf,
  ON_PLANE,
  type Point,
  type ReferencePoint,
  type SurfacePoint,
  shapeDerivatives,
  shapeValues,
} from '@greenbound/geometry';
import {
  accumulate,
  add,
  cross,
  dot,
  extendBasis,
  normalize,
  range,
  reject,
  scale,
  subtract,
  zeros,
} from '@greenbound/numerics';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { type Boundary, outwardPoint } from './boundary.ts';
import type { State } from './problem.ts';
import { combine } from './projection.ts';
import type { BoundarySolution } from './solve.ts';
import { imagesOf, reflectState } from './symmetry.ts';

/** The state at a point of the surface, and the traction there. */
export interface SurfaceState extends State {
  traction: number[];
}

/** Slots of the field, each with the vector that it contributes to the tangential gradient. */
type Stencil = { slots: readonly number[]; vectors: number[][] };

const neighbourLists = new WeakMap<Boundary, number[][]>();

/** By element: those that share an edge with it. */
function neighboursOf(boundary: Boundary): number[][] {
  const known = neighbourLists.get(boundary);
  if (known) return known;
  const lists = boundary.mesh.elements.map((): number[] => []);
  for (const uses of edgesOf(boundary.mesh, lists.keys())) {
    for (const { element } of uses)
      lists[element].push(...uses.map((use) => use.element).filter((other) => other !== element));
  }
  neighbourLists.set(boundary, lists);
  return lists;
}

/** A constant element has no gradient of its own: fit one to its neighbours on the same smooth face, or, where
 * that is one element wide, to those across its edges too. */
function fittedStencil({ plan: { boundary }, layers }: BoundarySolution, element: number, side: number): Stencil {
  const { domain, index } = boundary.sides[element][side];
  const centreOf = (each: number, eachSide: number): SurfacePoint =>
    outwardPoint(boundary, each, CENTRES[boundary.panels[each].shape], eachSide);
  const own = centreOf(element, side);
  const near = neighboursOf(boundary)[element];
  const around = [
    ...new Set([
      ...near,
      ...(boundary.mesh.dimension === 3 ? near.flatMap((each) => neighboursOf(boundary)[each]) : []),
    ]),
  ].flatMap((other) => {
    const otherSide = boundary.sides[other].findIndex((each) => each.domain === domain);
    if (otherSide < 0 || other === element) return [];
    const { point, normal } = centreOf(other, otherSide);
    const offset = subtract(point, own.point);
    const slot = layers[domain].elements[boundary.sides[other][otherSide].index].doubleSlots[0];
    return [{ slot, offset, smooth: dot(normal, own.normal) > Math.SQRT1_2 }];
  });
  const flat = (vector: number[]): number[] => reject(vector, [own.normal]);
  const smooth = around.filter((each) => each.smooth).map(({ slot, offset }) => ({ slot, offset: flat(offset) }));
  const spanned =
    extendBasis(
      [],
      smooth.map(({ offset }) => normalize(offset)),
      0.2,
    ).length ===
    boundary.mesh.dimension - 1;
  const others = spanned ? smooth : around;
  const radius = boundary.panels[element].radius;
  const offsets = new Matrix([zeros(3), zeros(3), zeros(3), ...others.map(({ offset }) => scale(offset, 1 / radius))]);
  const vectors = pseudoInverse(offsets, 1e-6).transpose().div(radius).to2DArray().slice(3).map(flat);
  const balance = zeros(3);
  for (const vector of vectors) accumulate(balance, vector, -1);
  return {
    slots: [layers[domain].elements[index].doubleSlots[0], ...others.map(({ slot }) => slot)],
    vectors: [balance, ...vectors],
  };
}

/** The gradients of the shape functions: their derivatives times the dual basis of the tangents. */
function shapeGradients(derivatives: number[][], { tangents: [a, b], jacobian }: SurfacePoint): number[][] {
  const normal = scale(cross(a, b), 1 / jacobian ** 2);
  const [alongXi, alongEta] = [cross(b, normal), cross(normal, a)];
  return derivatives[0].map((byXi, node) => {
    const gradient = scale(alongXi, byXi);
    accumulate(gradient, alongEta, derivatives[1][node]);
    return gradient;
  });
}

/**
 * The state on an element in each load case, in the domain on `side`. The flux follows from the traction and the
 * field's tangential gradient through the constitutive law, with no integration.
 */
export function surfaceStates(
  solution: BoundarySolution,
  element: number,
  at: ReferencePoint,
  side = 0,
): SurfaceState[] {
  const { boundary, loads } = solution.plan;
  const { components, mesh } = boundary;
  const { domain, index } = boundary.sides[element][side];
  const { medium, region } = boundary.domains[domain];
  const { densities, elements } = solution.layers[domain];
  const { basis, doubleSlots, singleSlots } = elements[index];
  const geometry = outwardPoint(boundary, element, at, side);
  const shapes = shapeValues(basis, at);
  const stencil =
    basis.order === 0
      ? fittedStencil(solution, element, side)
      : { slots: doubleSlots, vectors: shapeGradients(shapeDerivatives(basis, at), geometry) };
  return loads.map(({ loadCase }, c) => {
    const nodal = (slots: readonly number[]): number[][] => slots.map((slot) => densities[slot].known[c]);
    const field = combine(shapes, nodal(doubleSlots));
    const traction = singleSlots.length > 0 ? combine(shapes, nodal(singleSlots)) : zeros(field.length);
    const around = nodal(stencil.slots);
    const gradient = field.map((_, j) => {
      const row = zeros(mesh.dimension);
      for (let a = 0; a < around.length; a++)
        for (let k = 0; k < row.length; k++) row[k] += around[a][j] * stencil.vectors[a][k];
      return row;
    });
    const flux = range(boundary.parts).flatMap((part) => {
      const [from, to] = [part * components, (part + 1) * components];
      const [other, sign] = [components - from, 2 * part - 1];
      return medium.surfaceFlux(geometry.normal, traction.slice(from, to), gradient.slice(from, to), {
        point: geometry.point,
        field: field.slice(from, to),
        turned:
          boundary.parts === 1
            ? undefined
            : {
                field: scale(field.slice(other, other + components), sign),
                gradient: gradient.slice(other, other + components).map((row) => scale(row, sign)),
              },
      });
    });
    const particular = loadCase.particular?.[region]?.(geometry.point);
    if (!particular) return { field, flux, traction };
    return {
      ...addStates({ field, flux }, particular),
      traction: add(
        traction,
        particular.flux.map((row) => dot(row, geometry.normal)),
      ),
    };
  });
}

/** a + b. */
export const addStates = (a: State, b: State): State => ({
  field: add(a.field, b.field),
  flux: a.flux.map((row, j) => add(row, b.flux[j])),
});

/** The mean of the states that the elements at `point` give, their mirror images included. */
export function meanState(
  { mirrors, size, components, vectorComponents }: Boundary,
  point: Point,
  given: readonly State[],
): State {
  const through = mirrors.filter(({ axis, position }) => Math.abs(point[axis] - position) <= ON_PLANE * size);
  const states =
    through.length === 0
      ? given
      : imagesOf(through).flatMap((image) =>
          given.map((state) => reflectState(image, state, components, vectorComponents)),
        );
  const weights = states.map(() => 1 / states.length);
  return {
    field: combine(
      weights,
      states.map(({ field }) => field),
    ),
    flux: states[0].flux.map((_, j) =>
      combine(
        weights,
        states.map(({ flux }) => flux[j]),
      ),
    ),
  };
}
