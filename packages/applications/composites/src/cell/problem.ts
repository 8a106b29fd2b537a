// What cells of two and of three dimensions have in common. The keys are those of the model file.
import type { SolverOptions } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import type { SolidInput } from '@greenbound/materials';
import type { StressComponents } from '@greenbound/statics';
import type { CellConditions, CellProperty, EffectiveProperties, Estimates } from '../effective/index.ts';
import type { Packing } from '../packing/index.ts';

/** What an inclusion is made of. */
export interface Makeup {
  /** Without one, it is a hole. */
  material?: string;
  /** The radius of an empty core. */
  bore?: number;
  /** A layer outside the radius. */
  coating?: { thickness: number; material: string };
}

/** Some components of a vector. */
export interface AxisComponents {
  x?: number;
  y?: number;
  z?: number;
}

/**
 * Means over the cell, under which local fields are wanted. Each component takes its strain (with engineering shears) or
 * its stress, its electric field or displacement, its temperature gradient or heat flux. With neither, the stress, the
 * electric field and the heat flux are zero.
 */
export interface CellLoad {
  name?: string;
  stress?: StressComponents;
  strain?: StressComponents;
  electricField?: AxisComponents;
  electricDisplacement?: AxisComponents;
  temperatureGradient?: AxisComponents;
  heatFlux?: AxisComponents;
}

/** A cell of a composite. `Kind` is what describes an inclusion apart from its place and radius. */
export interface CellProblem<Kind extends Makeup, Inclusion> {
  materials: Readonly<Record<string, SolidInput>>;
  /** The material around the inclusions. */
  matrix: string;
  cell?: {
    /** The cell spans from the origin to here. A packing can choose it. */
    size?: readonly number[];
    /** Default `periodic`. */
    conditions?: CellConditions;
  };
  /** Give these or a packing. */
  inclusions?: readonly Inclusion[];
  packing?: Packing & Kind;
  /** Default: the stiffness if the matrix has one, and the conductivity if every phase has one. */
  properties?: readonly CellProperty[];
  /** Default: a unit stress along x, and a unit temperature gradient along x. */
  loads?: readonly CellLoad[];
  probes?: readonly Point[];
  /** Multiplies the number of nodes along every curve. Default 1. */
  resolution?: number;
  solver?: SolverOptions;
}

/** The state at a point, or its mean. It has what the load and the phases have; tensors are in Voigt order. */
export interface CellState {
  stress?: number[];
  vonMises?: number;
  /** With engineering shears. */
  strain?: number[];
  electricField?: number[];
  electricDisplacement?: number[];
  temperatureGradient?: number[];
  heatFlux?: number[];
}

/** The state at a point of a phase. */
export interface CellProbe extends CellState {
  point: Point;
  material: string;
}

/** The local fields under one load. */
export interface CellLoadResult {
  name: string;
  mean: CellState;
  /** For each material: where on its surfaces the von Mises stress is largest, or under a thermal load the heat flux. */
  peaks: CellProbe[];
  probes: CellProbe[];
}

/** What every solved cell tells. */
export interface CellSolution {
  size: number[];
  conditions: CellConditions;
  /** The part of the cell that each material fills. The rest is empty. */
  fractions: Record<string, number>;
  effective: EffectiveProperties;
  estimates: Estimates;
  /** How far from symmetric the computed law was, as a part of its diagonal: a measure of its error. */
  asymmetry: number;
  /** By load. */
  results: CellLoadResult[];
  unknowns: number;
  warnings: string[];
}
