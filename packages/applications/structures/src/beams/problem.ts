/** A number, or a function of the distance x along the beam. It may jump or kink. */
export type BeamValue = number | ((x: number) => number);

/** By freedom: the axial displacement u, the deflection w, and the slope dw/dx. */
export interface BeamFreedoms {
  u?: number;
  w?: number;
  slope?: number;
}

/** A support at an end or in between. `u`, `w` or `slope` holds that freedom at the given value. */
export interface BeamSupport extends BeamFreedoms {
  at: number;
  /** Holds at zero: `fixed` all three, `hinged` u and w, `roller` w, `guided` u and the slope. */
  type?: 'fixed' | 'hinged' | 'roller' | 'guided';
  /** Force, or moment, for each unit of a freedom that is not held. */
  spring?: BeamFreedoms;
}

/** A force that keeps its direction, and a moment that raises the slope. */
export interface BeamPointLoad {
  at: number;
  force?: { x?: number; z?: number };
  moment?: number;
}

/** The ground pushes back with linear · w + quadratic · w² + cubic · w³ − shear · w″ + reaction(x, w). */
export interface BeamFoundation {
  linear?: BeamValue;
  quadratic?: BeamValue;
  cubic?: BeamValue;
  /** Pasternak's constant. */
  shear?: number;
  /** Any other law, such as one that takes no tension. */
  reaction?: (x: number, w: number) => number;
}

/** A straight Euler–Bernoulli beam from x = 0 to `length`, which bends in the xz plane. */
export interface BeamProblem {
  length: number;
  EA: BeamValue;
  EI: BeamValue;
  /** An end without a support is free. */
  supports?: readonly BeamSupport[];
  foundation?: BeamFoundation;
  /** Force for each unit of length. */
  load?: { x?: BeamValue; z?: BeamValue };
  pointLoads?: readonly BeamPointLoad[];
  /** `linear` keeps the effect of the axial force on bending, but not the reverse. Default `nonlinear`. */
  theory?: 'nonlinear' | 'linear';
  /** Default: 100, doubled up to 400 while the estimated error is above 0.1 %. */
  elements?: number;
  /** Equal steps in which loads and held values rise. Default 10. */
  steps?: number;
  /** Values of x at which to report. */
  probes?: readonly number[];
}

/** The state of one cross-section. */
export interface BeamSection {
  x: number;
  u: number;
  w: number;
  slope: number;
  /** N, along the bent axis; tension is positive. */
  axialForce: number;
  /** Q = dM/dx. */
  shearForce: number;
  /** M = −EI w″. */
  moment: number;
  /** What the ground bears, for each unit of length. */
  groundReaction: number;
}

/** The beam at one load factor. */
export interface BeamStep {
  loadFactor: number;
  probes: BeamSection[];
  /** The deflection that is largest in size. */
  peakDeflection: number;
}

/** A solved beam, under its full load. */
export interface BeamSolution {
  elements: number;
  unknowns: number;
  /** Newton iterations over all steps. */
  iterations: number;
  probes: BeamSection[];
  /** The ends and the middle of every element; both sides of each support, point load and jump. */
  sections: BeamSection[];
  /** What each support does to the beam. */
  reactions: { at: number; force: { x: number; z: number }; moment: number }[];
  /** The way from no load to the full one. */
  path: BeamStep[];
  /** Of w, of M, and of N and Q, as parts of their peaks, from a solve with half as many elements. */
  estimatedError: { deflection: number; moment: number; forces: number };
  warnings: string[];
  /** The section at any x. Where a force jumps, this is its value just after x. */
  at(x: number): BeamSection;
}
