import type { SolverReport } from '@greenbound/assembly';
import type { Mesh, Point } from '@greenbound/geometry';
import type { Complex } from '@greenbound/numerics';
import type { ProblemSummary } from '@greenbound/statics';
import type { PoreQuantities, PoreReaction } from '../soil/unsaturated/keys.ts';

/** The complex amplitudes at a point, of those quantities that the physics has. Components are ordered as in statics. */
export interface WaveQuantities extends PoreQuantities {
  displacement?: Complex[];
  stress?: Complex[];
  outOfPlaneStress?: Complex;
  /** The largest von Mises stress in a cycle. */
  vonMises?: number;
  pressure?: Complex;
  /** Of a fluid. */
  velocity?: Complex[];
  electricPotential?: Complex;
  electricField?: Complex[];
  electricDisplacement?: Complex[];
  magneticPotential?: Complex;
  magneticField?: Complex[];
  magneticInduction?: Complex[];
}

/** What a support exerts on the meshed part of the body, as in statics. */
export interface WaveReaction extends PoreReaction {
  force?: Complex[];
  moment?: Complex[];
  charge?: Complex;
  electricPotential?: Complex;
  magneticFlux?: Complex;
  /** The volume of fluid that leaves, in each unit of time, through faces with a pressure or an impedance. */
  volumeVelocity?: Complex;
}

/**
 * At a great distance r from the origin, each wave other than the incident ones is its pattern times exp(−ikr)/r, or in
 * 2D exp(−ikr)/√r.
 */
export interface FarField {
  /** A unit vector. */
  direction: number[];
  pressure?: Complex;
  /** The P wave's displacement, along the direction. */
  P?: Complex;
  /** The S wave's displacement. */
  S?: Complex[];
}

/** The response at one Laplace parameter. */
export interface DynamicResponse {
  unknowns: number;
  /** Nodes to the shortest wavelength, on the longest element. Missing if there is no mesh. */
  nodesPerWavelength?: number;
  probes: ({ point: Point } & WaveQuantities)[];
  /** By each group that has a support. */
  reactions: Record<string, WaveReaction>;
  farField?: FarField[];
  /** If fields are kept: by node of the surface mesh. */
  surface?: WaveQuantities[];
  /** If fields are kept: by field point. One outside the material, or on a point load, has null. */
  fieldPoints?: (WaveQuantities | null)[];
  solver: SolverReport;
  /** Seconds spent in each phase. */
  timings: Record<'setup' | 'assembly' | 'solution' | 'recovery', number>;
  warnings: string[];
}

/** The response at one frequency, with the time factor exp(+iωt). */
export interface FrequencyResult extends DynamicResponse {
  omega: number;
  /** ω/2π. */
  frequency: number;
}

/** A solved harmonic problem. */
export interface HarmonicSolution extends Omit<ProblemSummary, 'memory'> {
  /** Each region has its own nodes, so an interface appears once for each side. Elements face out of the material. */
  surfaceMesh: Mesh;
  /** In the order of the frequencies. */
  results: FrequencyResult[];
}
