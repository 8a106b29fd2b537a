import type { Mesh, Point } from '@greenbound/geometry';
import type { RunOptions } from '@greenbound/numerics';
import type { Solved, SystemSize } from './formulation.ts';
import type { PhysicsName, PhysicsResults } from './physics.ts';
import type { ErrorEstimate } from './trust/estimate.ts';

/** What a physics gives at a point. */
export type Quantities<Name extends PhysicsName> = PhysicsResults[Name]['quantities'];

/** The outcome of one load case. */
export interface CaseResult<Name extends PhysicsName> {
  name?: string;
  probes: ({ point: Point } & Quantities<Name>)[];
  /** By each group that has a support. */
  reactions: Record<string, PhysicsResults[Name]['reaction']>;
  /** The worst imbalance of loads and reactions on any bounded region, as a part of their size: a measure of error. */
  equilibrium: number;
}

/** Results over the whole surface. */
export interface SurfaceResults<Name extends PhysicsName> {
  /** Each region has its own nodes, so an interface appears once for each side. Elements face out of the material. */
  mesh: Mesh;
  /** By element of that mesh: the index of its region. */
  regions: number[];
  /** By load case, then by node. Stresses and fluxes are means over the elements at the node. */
  nodes: Quantities<Name>[][];
  /** By load case, then by element: the traction, or heat inflow, at its centre. */
  tractions: number[][][];
}

/** The size of a problem, which is known before it is solved. */
export interface ProblemSummary extends SystemSize {
  /** What was changed in the mesh, a sentence for each kind of change. */
  repairs: string[];
}

/** A solved static problem. */
export interface StaticSolution<Name extends PhysicsName = PhysicsName> extends ProblemSummary {
  solver: Solved['solver'];
  /** Where the sources of `meshless-sources` went. */
  sources?: Solved['sources'];
  /** Seconds spent in each phase. */
  timings: Record<'setup' | 'assembly' | 'solution' | 'recovery', number>;
  /** One for each load case. */
  results: CaseResult<Name>[];
  /** By load case, the quantities at more points. */
  evaluate(points: readonly Point[], options?: RunOptions): Promise<CaseResult<Name>['probes'][]>;
  surface(): SurfaceResults<Name>;
  /** Whether a point is in the material or on its surface, so that {@link evaluate} takes it. */
  contains(point: Point): boolean;
  /** How far the mesh can be trusted, if the option `estimate` was set. */
  estimate?: ErrorEstimate;
}

/** How a static problem is run. */
export interface StaticOptions extends RunOptions {
  /** Also measure the error of the mesh, from one more load case on the same matrix. Default false. */
  estimate?: boolean;
  /** False assembles with the plain TypeScript twins of the SIMD loops, for comparison. Default true. */
  simd?: boolean;
}
