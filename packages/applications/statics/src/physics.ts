import type { Medium, Resultant, State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import type { ExtendedStiffness, IsotropicElasticity } from '@greenbound/materials';
import { heat, type ThermalQuantities, type ThermalReaction } from './heat.ts';
import type { LoadCaseInput, Loads, Material, RegionInput, RemoteLoads, StaticProblem } from './problem.ts';
import { solidPhysics } from './solids/physics.ts';
import type {
  ElasticQuantities,
  ElasticReaction,
  ElectricQuantities,
  ElectricReaction,
  MagneticQuantities,
  MagneticReaction,
} from './solids/quantities.ts';

/** For each physics: what it gives at a point, and what its supports exert. */
export interface PhysicsResults {
  elasticity: { quantities: ElasticQuantities; reaction: ElasticReaction };
  heat: { quantities: ThermalQuantities; reaction: ThermalReaction };
  piezoelectric: { quantities: ElasticQuantities & ElectricQuantities; reaction: ElasticReaction & ElectricReaction };
  'magneto-electro-elastic': {
    quantities: ElasticQuantities & ElectricQuantities & MagneticQuantities;
    reaction: ElasticReaction & ElectricReaction & MagneticReaction;
  };
}

/** The name of a static physics. */
export type PhysicsName = keyof PhysicsResults;

/** What a material must know of the problem. */
export interface Setting {
  dimension: 2 | 3;
  plane: StaticProblem['plane'];
  greensFunction: StaticProblem['greensFunction'];
  /** Well above the body's size, for the 2D logarithm. */
  length: number;
  /** The middle of the body, on every mirror plane: particular solutions are smallest about it. */
  centre: Point;
  /** The origin, moved on to every mirror plane. */
  origin: Point;
}

export type Field = (point: Point) => State;

/** One material in one physics. */
export interface Substance<Quantities = object> {
  medium: Medium;
  /** The constants, in the problem's dimensions. Plane stress is given as the plane strain that equals it. */
  constants: { isotropic?: IsotropicElasticity; stiffness?: ExtendedStiffness };
  /** Solutions that together carry the body loads among `loads`. */
  particular(loads: Loads): Field[];
  /** Fields that together make up the remote loads. */
  incident(loads: RemoteLoads): Field[];
  /** What users read, from the engine's state under the common loads and those of one case. */
  describe(state: State, loads: readonly Loads[], point: Point): Quantities;
}

/** A scalar component, by the keys that prescribe it and that load it. */
export interface ScalarComponent {
  value: string;
  /** Its traction. */
  inflow: string;
  /** Its strength in a point or line load, and the sign that makes that a source: a charge drains D·n. */
  source?: { key: string; sign: 1 | -1 };
  convects?: boolean;
  /** Whether it has floating electrodes. */
  conducts?: boolean;
}

/** What sets one static physics apart. The displacement's components come first, then the scalars. */
export interface Physics<Quantities = object, Reaction = object> {
  /** The axes of the displacement's components. Refuses a setting that the physics does not have. */
  axes(setting: Setting): number[];
  /** The keys of a region that give it free surfaces. */
  regionKinds: readonly (keyof RegionInput)[];
  scalars: readonly ScalarComponent[];
  bodyLoads: readonly (keyof Loads)[];
  remoteLoads: readonly (keyof RemoteLoads & keyof LoadCaseInput)[];
  substance(material: Material, setting: Setting, region: RegionInput): Substance<Quantities>;
  /** From ∫ t dS and its moment about the origin, and the mean field on the faces. */
  reaction(resultant: Resultant, setting: Setting, mean: () => number[]): Reaction;
}

export const PHYSICS: Record<PhysicsName, Physics> = {
  elasticity: solidPhysics(3),
  heat,
  piezoelectric: solidPhysics(4),
  'magneto-electro-elastic': solidPhysics(5),
};
