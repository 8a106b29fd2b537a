import type { SolverOptions } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import type { SolidInput } from '@greenbound/materials';
import type { CellProperty, EffectiveProperties, Estimates, MeanFields, MeanLoad } from '../../effective/index.ts';
import type { Packing } from '../../packing/index.ts';
import type { CircleMakeup, CircularInclusion, PlacedCircle } from '../layout.ts';

/** The cross-section of a composite of parallel fibres along z, as plain data in any consistent units. */
export interface PlaneCell {
  materials: Readonly<Record<string, SolidInput>>;
  /** The material around the fibres. */
  matrix: string;
  /** It spans from the origin to `size`, which a packing can supply. Default conditions: periodic. */
  cell?: { size?: readonly number[]; dimension?: 2; conditions?: 'periodic' | 'displacement' | 'traction' };
  /** Give these or a packing. What leaves the cell through one wall enters it through the opposite one. */
  inclusions?: readonly CircularInclusion[];
  packing?: Packing & CircleMakeup;
  /** Default: the stiffness if the matrix has one, and the conductivity if every phase has. */
  properties?: readonly CellProperty[];
  /** Mean states, for local fields. Default: a unit stress and a unit temperature gradient along x. */
  loads?: readonly MeanLoad[];
  /** Points of the cell at which the fields are wanted. */
  probes?: readonly Point[];
  /** Multiplies the nodes along every curve. Default 1. */
  resolution?: number;
  /** Default: `coated-fibres`, unless walls that are not periodic cut an inclusion. */
  method?: 'coated-fibres' | 'isoparametric';
  /** For `coated-fibres`, the tolerance is that of the effective properties. Default 1e-6. */
  solver?: SolverOptions;
}

/** The fields at a point of a cross-section, as far as its load sets them going. Vectors have three components. */
export interface PlaneCellFields {
  point: Point;
  material: string;
  /** xx, yy, zz, yz, xz, xy. */
  stress?: number[];
  vonMises?: number;
  /** The largest principal stress. */
  maxPrincipalStress?: number;
  electricField?: number[];
  electricDisplacement?: number[];
  heatFlux?: number[];
}

/** The local fields under one mean load. */
export interface PlaneCellResult extends MeanFields {
  name: string;
  /** By material and quantity: the largest value on its interfaces; of a vector, its length. */
  peaks: Record<string, Record<string, { value: number; point: Point }>>;
  probes: PlaneCellFields[];
}

/** What is known of a cross-section before it is solved. */
export interface PlaneCellSummary {
  method: 'coated-fibres' | 'isoparametric';
  size: number[];
  inclusions: PlacedCircle[];
  /** By material: its part of the cell's area. */
  fractions: Record<string, number>;
  /** The part that is empty. */
  porosity: number;
  /** Of all its plane problems. */
  unknowns: number;
  /** What the largest one's matrices take. */
  bytes: number;
}

/** A solved cell of parallel fibres. */
export interface PlaneCellSolution extends PlaneCellSummary {
  /** For the whole cell, voids included. Axis 3 is along the fibres. */
  effective: EffectiveProperties;
  /** For perfect bonds. */
  estimates: Estimates;
  /** The part by which the computed constants missed symmetry. Their error is seldom smaller. */
  asymmetry: number;
  /** By load. */
  results: PlaneCellResult[];
  /** For `coated-fibres`: how many different fibres were condensed, for each plane problem. */
  condensations?: number;
  warnings: string[];
  /** The fields under one load, by its place in `results`; nothing in a void. A looser `tolerance` is quicker. */
  fieldsAt(load: number, points: readonly Point[], tolerance?: number): Promise<(PlaneCellFields | undefined)[]>;
}
