// The supports and loads that give a cell each unit mean gradient, or each unit mean flux, in turn.
import type { Boundary, Conditions, ElementLoad, Support } from '@greenbound/assembly';
import { ON_PLANE } from '@greenbound/geometry';
import { VOIGT } from '@greenbound/materials';
import { dot, groupBy, range, scale, unitVector, zeros } from '@greenbound/numerics';

export const CELL_CONDITIONS = ['periodic', 'displacement', 'traction', 'symmetric'] as const;

/**
 * What the walls of a cell do. `periodic` is exact for a repeating cell; `displacement` (uniform strain) is too stiff
 * and `traction` (uniform stress) too soft; `symmetric` walls are mirrors, exact for a cell that is its own image.
 */
export type CellConditions = (typeof CELL_CONDITIONS)[number];

/** A row of a law: the field's component, the axis of its derivative, and whether the two commute, as in a strain. */
export interface Slot {
  component: number;
  axis: number;
  strain: boolean;
}

/** Strains in Voigt order, then the gradient of each further component. */
export function slotsOf({ mesh: { dimension }, components, vectorComponents }: Boundary): Slot[] {
  const strained = vectorComponents >= dimension ? dimension : 0;
  return [
    ...(strained > 0 ? VOIGT[dimension] : []).map(([component, axis]) => ({ component, axis, strain: true })),
    ...range(components)
      .slice(strained)
      .flatMap((component) => range(dimension).map((axis) => ({ component, axis, strain: false }))),
  ];
}

/** By element: the axis of the wall that it lies in, if any. */
export function wallsOf({ mesh, size: diagonal }: Boundary, size: readonly number[]): (number | undefined)[] {
  return mesh.elements.map(({ nodes }) =>
    range(mesh.dimension).find((axis) =>
      [0, size[axis]].some((wall) =>
        nodes.every((node) => Math.abs(mesh.nodes[node][axis] - wall) <= ON_PLANE * diagonal),
      ),
    ),
  );
}

/** The tensor `[component][axis]` with 1 in a slot, or `shear` on both sides of a strain's diagonal. */
export function unitTensor(
  { components, mesh }: Boundary,
  { component, axis, strain }: Slot,
  shear: number,
): number[][] {
  const tensor = range(components).map(() => zeros(mesh.dimension));
  if (strain && component !== axis) [tensor[component][axis], tensor[axis][component]] = [shear, shear];
  else tensor[component][axis] = 1;
  return tensor;
}

/** The axes whose mirrors reverse a slot's unit load. */
const reversedBy = ({ component, axis, strain }: Slot): number[] =>
  !strain ? [axis] : component === axis ? [] : [component, axis];

/** Unit loads that share their supports. */
export interface UnitLoads extends Conditions {
  /** The slot of each load case. */
  slots: number[];
}

/** One linear system, or for mirror walls one for each kind of symmetry that the loads have. */
export function unitLoads(
  boundary: Boundary,
  size: readonly number[],
  walls: readonly (number | undefined)[],
  conditions: CellConditions,
): UnitLoads[] {
  const { components, mesh } = boundary;
  const slots = slotsOf(boundary);
  const kinds = groupBy(slots.keys(), (slot) => (conditions === 'symmetric' ? `${reversedBy(slots[slot])}` : ''));
  return [...kinds.values()].map((among) => {
    const first = slots[among[0]];
    // A mirror holds the components that are odd across it.
    const heldOn = (wall: number): number[] =>
      range(components).filter(
        (j) => conditions !== 'symmetric' || (first.strain && j === wall) !== reversedBy(first).includes(wall),
      );
    const byWall = range(mesh.dimension).map((wall): Support | undefined => {
      if (conditions === 'periodic') return { period: scale(unitVector(3, wall), size[wall]) };
      const fixed = heldOn(wall).map((j) => unitVector(components, j));
      return conditions === 'traction' || fixed.length === 0 ? undefined : { fixed: () => fixed };
    });
    const loadCases = among.map((slot) => {
      const tensor = unitTensor(boundary, slots[slot], conditions === 'traction' ? 1 : 0.5);
      const loads = range(mesh.dimension).map((wall): ElementLoad => {
        if (conditions === 'traction') return { traction: (_, normal) => tensor.map((row) => dot(row, normal)) };
        if (conditions === 'periodic') return { prescribed: () => tensor.map((row) => row[wall] * size[wall]) };
        const held = heldOn(wall);
        return { prescribed: (point) => held.map((j) => dot(tensor[j], point)) };
      });
      return { loads: walls.map((wall) => (wall === undefined ? undefined : loads[wall])) };
    });
    return { slots: among, supports: walls.map((wall) => (wall === undefined ? undefined : byWall[wall])), loadCases };
  });
}
