import type { Mesh, Selection } from '@greenbound/geometry';

/** Heights on a regular grid, with peaks positive. The point (i, j) is at `values[i + j · cells[0]]`; NaN is a dropout. */
export interface MeasuredSurface {
  cells: readonly number[];
  /** Between points, along x and y. */
  spacing: readonly number[];
  values: ArrayLike<number>;
  /** True takes off the plane of least squares, which is the tilt of the sample. Default false. */
  level?: boolean;
}

/** One of the two bodies. Its shape is the sum of `radius`, `height` and `surface`; with none it is flat. */
export interface ContactBody {
  /** Young's modulus and Poisson's ratio, unless it is `rigid`. */
  E?: number;
  nu?: number;
  rigid?: boolean;
  /** Of curvature at x = y = 0, alike both ways or along each. Convex is positive, and one left out is straight. */
  radius?: number | { x?: number; y?: number };
  /** How far the surface stands out towards the other body. */
  height?: (x: number, y: number) => number;
  /** It is centred on x = y = 0, and its highest point counts as 0. */
  surface?: MeasuredSurface;
  /** Archard's coefficient: the volume lost for each unit of load and of slip. */
  wear?: number;
  /** The length of surface that passes before a point of it comes round again. Default, in rolling: 2π times the radius along x. */
  track?: number;
  /** Makes it finite. The face that touches is flat, in z = 0, and the body is on one side of it. Default: a half-space. */
  mesh?: Mesh;
  /** The faces of the mesh that are clamped, and those that slide on frictionless supports. */
  fixed?: Selection;
  rollers?: Selection;
  /** How many points along x and along y sample what its finite size adds to its compliance. Default 4. */
  samples?: number;
}

/** One stage of the history. What it does not give stays as it was. */
export interface ContactStep {
  /** The normal force; or else how far the bodies have come together. */
  load?: number;
  approach?: number;
  /** The tangential force that the first body puts on the second; or else how far the first has moved along it. */
  force?: readonly number[];
  shift?: readonly number[];
  /** The first body slides this far along x. */
  slide?: number;
  /** The bodies roll this far along x, steadily. */
  roll?: number;
  /** In rolling: the velocity of the first surface over the second, as a part of the rolling speed. */
  creep?: readonly number[];
  /** In rolling: its rate of turn about the normal, over the rolling speed. */
  spin?: number;
  /** The least number of increments. Default 10 where the path matters, as with friction or wear, and else 1. */
  increments?: number;
}

/** Two bodies that touch within a rectangle of the plane z = 0. Its keys are those of the model file. */
export interface ContactProblem {
  bodies: readonly ContactBody[];
  /** The rectangle's sides, and its cells along each. Default: those of a measured surface. */
  grid?: { size: readonly number[]; cells: readonly number[]; centre?: readonly number[] };
  /** Coulomb's coefficient. Default 0. */
  friction?: number;
  steps: readonly ContactStep[];
  solver?: {
    /** The residual of the contact conditions, as a part of the tractions. Default 1e-6. */
    tolerance?: number;
    /** For each solve of pressure or friction. Default 2000. */
    maxIterations?: number;
  };
}
