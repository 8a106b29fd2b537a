import type { Mesh, Point } from '@greenbound/geometry';
import type { ElasticQuantities, ElectricQuantities, MagneticQuantities, ProblemSummary } from '@greenbound/statics';
import type { DynamicProblem } from '../harmonic/problem.ts';

/** Which natural frequencies to find. Give each limit as `omega`, in radians, or as `frequency`, in cycles. */
export interface ModalAnalysis {
  type?: 'modal';
  omegaMax?: number;
  frequencyMax?: number;
  /** Default 0. */
  omegaMin?: number;
  frequencyMin?: number;
  /** For how many of the lowest modes to keep the shape on the surface and at `fieldPoints`. Default 24. */
  fields?: number;
  /** For `piezoelectric-modes`: the width in ω of each interval. Default: a fifth of the least wave speed over the size. */
  interval?: number;
  /** For `piezoelectric-modes`: the degree of the matrix polynomial on an interval, from 1 to 4. Default 1. */
  degree?: number;
  /** For `piezoelectric-modes`. Default `arnoldi`; `qz` is far slower. */
  eigensolver?: 'arnoldi' | 'qz';
}

/** The free vibration of a bounded body or an enclosed fluid. Its keys are those of the model file. */
export interface ModalProblem extends Omit<DynamicProblem, 'incident' | 'farField'> {
  analysis: ModalAnalysis;
  /**
   * `chebyshev`, the default, interpolates the boundary matrix over wide ranges of frequency. `piezoelectric-modes` is the
   * linearisation on short intervals of Denda, Araki and Yong (2004). Both serve every material.
   */
  method?: 'chebyshev' | 'piezoelectric-modes';
}

/** A mode at a point. Every quantity varies as cos ωt, but a fluid's velocity as sin ωt. */
export interface ModeQuantities extends Partial<ElasticQuantities & ElectricQuantities & MagneticQuantities> {
  pressure?: number;
  velocity?: number[];
}

/**
 * A natural frequency and its shape. The largest displacement, or pressure, on the surface is 1. If the whole surface is
 * held, that holds for the points inside at which the mode was sampled.
 */
export interface Mode {
  omega: number;
  /** ω/2π. */
  frequency: number;
  /** The imaginary part of the computed ω. The true one has none, so this is a rough measure of the error. */
  imaginaryPart: number;
  probes: ({ point: Point } & ModeQuantities)[];
  /** If its shape is kept: by node of the surface mesh. */
  surface?: ModeQuantities[];
  /** If its shape is kept: the displacement, pressure and potentials by field point. One outside the material has null. */
  fieldPoints?: (Pick<
    ModeQuantities,
    'displacement' | 'pressure' | 'electricPotential' | 'magneticPotential'
  > | null)[];
}

/** A solved modal problem. */
export interface ModalSolution extends Omit<ProblemSummary, 'memory'> {
  /** Modes of zero frequency, which are not among the results: rigid motions, or a closed fluid's uniform pressure. */
  rigidModes: number;
  /** Each region has its own nodes, so an interface appears once for each side. Elements face out of the material. */
  surfaceMesh: Mesh;
  /** In rising order. A multiple frequency appears once for each of its shapes. */
  results: Mode[];
}
