import type { Mesh, Point, Selection } from '@greenbound/geometry';
import type { PlateShape, PlateSupport, PlateValue } from '../plates/input.ts';

/** How some edges are held against bending, and how they are loaded or held in the plane of the plate. */
export interface BucklingCondition {
  at: Selection;
  support?: PlateSupport;
  /** Force for each unit of length and of w; moment for each unit of length and of the slope across the edge. */
  spring?: { w?: number; slope?: number };
  /** In the plane, for each unit of length: a force that pushes on the edge. */
  compression?: PlateValue;
  /** In the plane, for each unit of length. */
  force?: { x?: PlateValue; y?: PlateValue };
  /** In the plane. */
  displacement?: { x?: PlateValue; y?: PlateValue };
}

/** A Kirchhoff plate of varying thickness, under forces in its plane. */
export interface BucklingProblem extends PlateShape {
  E: number;
  nu: number;
  thickness: PlateValue;
  /** An edge without a support is free. */
  conditions: readonly BucklingCondition[];
  /** The stress times the thickness, tension positive. Give these, or loads in `conditions`. */
  membraneForces?: { xx?: PlateValue; yy?: PlateValue; xy?: PlateValue };
  /** How many of the lowest modes to find. Default 3. */
  modes?: number;
  /** How the basis is made to satisfy the equations. `collocation` is the paper's way. Default `galerkin`. */
  method?: 'galerkin' | 'collocation';
  /** The spacing of the nodes. Default: from the plate's proportions, and less while the error is above 0.5 %. */
  size?: number;
  probes?: readonly Point[];
}

/** One way to buckle. */
export interface BucklingMode {
  /** The plate buckles under this many times the given load. */
  loadFactor: number;
  /** As a part of the load factor: the change from wider spacing, and for `collocation` the gap to `galerkin` too. */
  estimatedError: number;
  probes: { point: Point; w: number }[];
  /** At each node of the solution's mesh. The peak is 1. */
  shape: number[];
}

/** A solved buckling problem. */
export interface BucklingSolution {
  unknowns: number;
  /** The spacing that was used. */
  size: number;
  /** From the lowest load up. */
  modes: BucklingMode[];
  /** Triangles over the plate. */
  mesh: Mesh;
  /** At each node of the mesh. */
  thickness: number[];
  /** xx, yy and xy under the given load, at each node of the mesh. */
  membraneForces: number[][];
  /** The same at the probes. */
  probes: { point: Point; membraneForces: number[] }[];
  warnings: string[];
}
