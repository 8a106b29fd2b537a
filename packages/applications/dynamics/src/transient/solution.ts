import type { Mesh, Point } from '@greenbound/geometry';
import type { ProblemSummary } from '@greenbound/statics';

/** The values at a point and a time, of those quantities that the physics has. Components are ordered as in statics. */
export interface TransientQuantities {
  displacement?: number[];
  stress?: number[];
  outOfPlaneStress?: number;
  hoopStress?: number;
  vonMises?: number;
  principalStresses?: number[];
  pressure?: number;
  /** Of a fluid. */
  velocity?: number[];
  electricPotential?: number;
  electricField?: number[];
  electricDisplacement?: number[];
  magneticPotential?: number;
  magneticField?: number[];
  magneticInduction?: number[];
}

/** What a support exerts on the meshed part of the body, as in statics. */
export interface TransientReaction {
  force?: number[];
  moment?: number[];
  charge?: number;
  electricPotential?: number;
  magneticFlux?: number;
  volumeVelocity?: number;
}

/** The state at one time. */
export interface TimeResult {
  time: number;
  probes: ({ point: Point } & TransientQuantities)[];
  /** By each group that has a support. */
  reactions: Record<string, TransientReaction>;
  /** If fields are kept: by node of the surface mesh. */
  surface?: TransientQuantities[];
  /** If fields are kept: by field point. One outside the material, or on a point load, has null. */
  fieldPoints?: (TransientQuantities | null)[];
}

/** The time step of a problem, and how it suits the mesh. */
export interface TimeStep {
  dt: number;
  steps: number;
  /** The part of a typical element that the fastest wave crosses in a step, c·dt/h. */
  courant: number;
  /** The step that suits the mesh, the wave speeds and the scheme. Missing if there is no mesh. */
  suggestedDt?: number;
}

/** A solved transient problem. */
export interface TransientSolution extends Omit<ProblemSummary, 'memory'>, TimeStep {
  method: string;
  /** Each region has its own nodes, so an interface appears once for each side. Elements face out of the material. */
  surfaceMesh: Mesh;
  /** Entry n is at the time n·dt. */
  results: TimeResult[];
  /** Set if the run blew up: why it stopped. `results` then end before the growth. */
  failure?: string;
}
