import type { FundamentalSolution } from '@greenbound/fundamental-solutions';
import type { AxisPlane, Mesh, Point } from '@greenbound/geometry';
import type { Complex, InputPath, RunOptions } from '@greenbound/numerics';
import type { QuadratureOptions } from '@greenbound/regularization';
import type { SolverOptions } from '@greenbound/solvers';

// Field, flux and traction are as `FundamentalSolution` defines them. In a complex problem, a list of values holds
// all real parts and then all imaginary parts.

/** A material, as the engine sees it. */
export interface Medium {
  fundamental: FundamentalSolution;
  /** For a tabulated solution: the same, as accurate as quadrature of this tolerance needs it. */
  tabulated?(tolerance: number): FundamentalSolution;
  /** For each component, a typical flux per unit gradient, such as μ or k. The displacement's components share one. */
  stiffness: readonly number[];
  /** The flux `[J][k]` on a surface, from its traction and the tangential gradient `[J][k]` of the field. */
  surfaceFlux(
    normal: Point,
    traction: readonly number[],
    gradient: readonly (readonly number[])[],
    at: {
      point: Point;
      field: readonly number[];
      /** A complex problem's parts come one at a time. This is the same part of i times the field and the gradient. */
      turned?: { field: readonly number[]; gradient: readonly (readonly number[])[] };
    },
  ): number[][];
  /** 1 − 2ν for a solid that may be nearly incompressible. */
  compressibility?: number;
  /** Planes that bound the material and on which the fundamental solution is free of traction. They need no mesh. */
  freePlanes?: readonly FreePlane[];
  /** In a body of revolution: the plane solution with the same singularity, since no radial translation solves its equations. */
  meridian?: FundamentalSolution;
  /**
   * In a complex problem: a factor on the whole constitutive law, as damping gives, which the kernels and `surfaceFlux`
   * leave out. The states of this medium, incident ones too, hold their flux and traction divided by it.
   */
  modulusFactor?: Complex;
  /**
   * The wavenumber of the slowest wave, with the sign of Im s. If it is given, the walls of every hole that could
   * resonate get null-field equations, which keep the solution unique.
   */
  resonantWavenumber?: number;
  /** Of P waves. If it is given, holes that are small beside them get the side condition of a nearly incompressible solid. */
  pressureWavenumber?: number;
}

/** A flat free surface. Elements that lie in it are patches, there only to carry loads, supports or another region. */
export interface FreePlane extends AxisPlane {
  /** The side, ±1, that has no material. */
  outward: 1 | -1;
}

/** The material within, or around, a set of closed shells. An element of two regions is a bonded interface. */
export interface Region {
  /** What messages call it. */
  name: string;
  medium: Medium;
  elements: readonly number[];
  exterior: boolean;
}

/** A plane about which the body is symmetric. Only one side is meshed. */
export interface MirrorPlane extends AxisPlane {
  /** +1 if the field is its own mirror image, −1 if it is the opposite. */
  parity: 1 | -1;
  /** True for the axis x = 0 of a body of revolution. It has the same symmetry, but the kernel already holds its image. */
  revolved?: boolean;
}

/** The space in which the field and the traction are sought, which is independent of the geometry's order. */
export interface SpaceOptions {
  /** 0 (constant) to 3 (cubic). Default: the geometry's order, or 2 on flat elements while the system stays small. */
  order?: number;
  /** False gives every element its own nodes, inside it. Default true, but for order 0. */
  continuous?: boolean;
  /** Degrees by which neighbours' normals must differ for the traction to jump between them. Default 20. */
  featureAngle?: number;
}

/** What a boundary is built from. */
export interface BodyDescription {
  mesh: Mesh;
  regions: readonly Region[];
  /** How many leading components form a displacement, which turns and mirrors as a vector. The rest are scalars. */
  vectorComponents: number;
  mirrors?: readonly MirrorPlane[];
  space?: SpaceOptions;
}

/** Values on the surface. The normal points out of the material; on an interface, out of the earlier region. */
export type SurfaceFunction<T = number[]> = (point: Point, normal: Point) => T;

/** What holds an element. Give neighbours the same object if their reaction is continuous. */
export interface Support {
  /** Unit vectors, among the components, along which the field is prescribed and the traction unknown. */
  fixed?: SurfaceFunction<number[][]>;
  /** The matrix K of a traction −K (u − ground): a bed of springs, or convection. If complex, the rows of its imaginary part follow. */
  spring?: SurfaceFunction<number[][]>;
  /** Whether these depend on the normal, which a mesh of a curved face only approximates. */
  followsNormal?: boolean;
  /**
   * One of the `fixed` directions, along which the value is not prescribed: it is one unknown for all supports that have
   * this same array, and their reactions along it sum to zero. That is a floating electrode.
   */
  tie?: readonly number[];
  /**
   * Makes the elements with this support two periodic faces of the same mesh, this far apart. Their tractions are
   * opposite, and the field on the far one exceeds that on the near one by what the far one's load has `prescribed`.
   */
  period?: readonly number[];
}

/** The field and its flux `[J][k]` at a point. */
export interface State {
  field: number[];
  flux: number[][];
}

/** A source at a point of the material or of its surface. Mirror planes repeat it, unless it lies on them. */
export interface PointSource {
  point: Point;
  strength: readonly number[];
  /** Where it stands in the caller's input, for messages. */
  path?: InputPath;
}

/** What one element is given in one load case. What is missing is zero. */
export interface ElementLoad {
  /** The field along each of its support's `fixed` directions. */
  prescribed?: SurfaceFunction;
  traction?: SurfaceFunction;
  /** True if the traction depends on the normal at most, so that no element can be too coarse for it. */
  uniform?: boolean;
  /** The field at which its support's spring is slack. */
  ground?: SurfaceFunction;
}

/** One right-hand side. */
export interface LoadCase {
  /** What messages call it, if there are several. */
  name?: string;
  /** True for a test field, which balances by construction and whose own errors deserve no warning. */
  trial?: boolean;
  /** By element. */
  loads: readonly (ElementLoad | undefined)[];
  pointSources?: readonly PointSource[];
  /** By region: any one solution that carries its body forces and initial strains. */
  particular?: readonly (((point: Point) => State) | undefined)[];
  /** By exterior region: the field that there would be if it had no boundary. */
  incident?: readonly (((point: Point) => State) | undefined)[];
}

/** Supports by element, and the load cases that share them. */
export interface Conditions {
  supports: readonly (Support | undefined)[];
  loadCases: readonly LoadCase[];
}

/** How a problem is solved. */
export interface SolveOptions extends RunOptions {
  quadrature?: QuadratureOptions;
  solver?: SolverOptions;
  /** False runs the plain TypeScript twins of the SIMD assembly loops, for comparison. Default true. */
  simd?: boolean;
}
