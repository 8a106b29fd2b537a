import type { Mesh, Point, Selection } from '@greenbound/geometry';
import type { PlateShape, PlateSupport, PlateValue } from '../plates/input.ts';

/** A part of a plate with one stiffness. Zones are bonded wherever their edges coincide. */
export interface PlateZone extends PlateShape {
  /** Default `zone1`, `zone2`, …. Its edges are the groups `name.edge1`, and so on. */
  name?: string;
  /** The bending stiffness. Give it, or `E` and `thickness`. */
  D?: number;
  E?: number;
  thickness?: number;
  nu: number;
  /** Along +w; smooth within the zone. It adds to the plate's. */
  pressure?: PlateValue;
}

/** A support or a load along edges, outer ones or those between zones. */
export interface PlateEdgeCondition {
  at: Selection;
  support?: PlateSupport;
  /** Along +w, for each unit of length. */
  force?: PlateValue;
  /** The bending moment in an outer edge, for each unit of length; sagging is positive. */
  moment?: PlateValue;
}

/** A Kirchhoff plate in bending. */
export interface ZonedPlateProblem {
  zones: readonly PlateZone[];
  /** An outer edge without a support is free. */
  conditions?: readonly PlateEdgeCondition[];
  /** On every zone, along +w. */
  pressure?: PlateValue;
  pointLoads?: readonly { point: Point; force: number }[];
  /** Points that cannot deflect, such as columns. */
  pointSupports?: readonly Point[];
  /** The longest element. Default: an eighth of the plate's diagonal. Elements shrink towards corners. */
  size?: number;
  probes?: readonly Point[];
}

/** The state of a plate at a point. */
export interface PlateState {
  point: Point;
  /** On an interface, the zone that is listed first. */
  zone: string;
  w: number;
  /** ∂w/∂x and ∂w/∂y. */
  slope: number[];
  /** xx, yy and xy of M = −D ((1 − ν) ∇∇w + ν ∇²w I). Left out where the theory may make them infinite. */
  moments?: number[];
}

/** The system that joins the zones. */
export interface PlateInterface {
  /** A deflection, a slope along `direction`, or a mode inside the element at `point` that rigid motions leave at zero. */
  unknowns: { kind: 'deflection' | 'slope' | 'inner'; point: Point; direction?: Point }[];
  /** K = Zᵀ D Z. */
  stiffness: Float64Array[];
  /** By zone: which of the unknowns it has, and its condensed stiffness on them. */
  zones: { unknowns: number[]; stiffness: Float64Array[] }[];
}

/** A solved plate. */
export interface ZonedPlateSolution {
  elements: number;
  unknowns: number;
  probes: PlateState[];
  /** The force along +w of each condition that holds the deflection. Two that meet share the force at that point. */
  reactions: { condition: number; force: number }[];
  /** The same for each point support. */
  pointReactions: { point: Point; force: number }[];
  /** All loads along +w. */
  totalLoad: number;
  /** How much w, and the moments at the probes, change with shape functions of one degree less, as parts of their peaks. */
  estimatedError: { deflection: number; moments: number };
  interface: PlateInterface;
  warnings: string[];
  /** The state at any point of the plate; on an interface, in the zone named. */
  at(point: Point, zone?: string): PlateState;
  /** Triangles over the zones, each zone with its own nodes, and the state at every node. */
  field(): { mesh: Mesh; nodes: PlateState[] };
}
