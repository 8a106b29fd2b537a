import type { QuadratureOptions, SolverOptions, SpaceOptions } from '@greenbound/assembly';
import type { GreensRoute } from '@greenbound/fundamental-solutions';
import type { Mesh, Point, Selection } from '@greenbound/geometry';
import type { PlaneState, SolidInput } from '@greenbound/materials';
import type { SourceOptions } from './meshless-sources/index.ts';
import type { PhysicsName } from './physics.ts';

/** A number, or a function of a surface point and of the unit normal there, which points out of the material. */
export type Value = number | ((point: Point, normal: Point) => number);

/** A vector as a list, or by some of its components. */
export type Components<T> = readonly T[] | { x?: T; y?: T; z?: T };

/** A material. It needs only the constants that the physics and the loads use. Units are any consistent set. */
export type Material = SolidInput;

/** A symmetric tensor by some of its components; the others are zero. */
export interface StressComponents {
  xx?: number;
  yy?: number;
  zz?: number;
  yz?: number;
  xz?: number;
  xy?: number;
}

/** What an exterior region is subjected to far away. Results are total fields. */
export interface RemoteLoads {
  remoteStress?: StressComponents;
  /** Give this or the electric displacement. With neither, the electric displacement is zero far away. */
  remoteElectricField?: Components<number>;
  remoteElectricDisplacement?: Components<number>;
  /** Give this or the induction. With neither, the induction is zero far away. */
  remoteMagneticField?: Components<number>;
  remoteInduction?: Components<number>;
  /** The temperature that there would be at the origin, with no boundary. */
  remoteTemperature?: number;
  remoteHeatFlux?: Components<number>;
}

/** A part of one material. A group that two regions list is a bonded interface. */
export interface RegionInput extends RemoteLoads {
  material: string;
  /** Every group that bounds it. Default, for a single region: the whole mesh. */
  boundary?: Selection;
  /** True if it is unbounded. */
  exterior?: boolean;
  /** True for the ground z ≤ 0 (in 2D, y ≤ 0), whose free surface needs no mesh. Exterior unless stated otherwise. */
  halfSpace?: boolean;
  /** The plate 0 ≤ z ≤ thickness, whose free faces need no mesh. */
  layer?: { thickness: number };
}

/** What is known on some faces. Whatever is not given is free of traction, or insulated. */
export interface Condition {
  at: Selection;
  displacement?: Components<Value>;
  /** Along the outward normal: 0 is a frictionless roller, on a flat or curved face. */
  normalDisplacement?: Value;
  /** Along one fixed direction; the value defaults to 0. */
  displacementAlong?: { direction: readonly number[]; value?: Value };
  /** Force for each unit of area. */
  traction?: Components<Value>;
  /** Pushes on the material. */
  pressure?: Value;
  /** An elastic support: traction for each unit of displacement, alike in all directions or by direction. */
  spring?: number | { normal?: number; shear?: number; x?: number; y?: number; z?: number };
  temperature?: Value;
  /** Heat into the body, for each unit of area. */
  heatInflow?: Value;
  /** Heat flows in at `coefficient` × (`ambient` − temperature). */
  convection?: { coefficient: Value; ambient: Value };
  electricPotential?: Value;
  /** D·n, which is minus the free charge on each unit of area. */
  normalElectricDisplacement?: Value;
  /** True joins the faces into one conductor, whose potential is to be found. */
  floatingElectrode?: boolean;
  /** The whole charge on the meshed faces: of a floating electrode, or else spread evenly. */
  charge?: number;
  magneticPotential?: Value;
  /** B·n. */
  normalInduction?: Value;
}

/** A force, heat or a charge, in the material or on its surface. On a symmetry plane, it is the whole body's load. */
export interface PointLoad {
  point: Point;
  force?: Components<number>;
  heat?: number;
  charge?: number;
}

/** A force, heat or charge for each unit of length: along a straight line, or along the edges where two groups meet. */
export interface LineLoad {
  from?: Point;
  to?: Point;
  between?: readonly [string, string];
  force?: Components<number>;
  heat?: number;
  charge?: number;
}

/** Loads, and the conditions that carry them. */
export interface Loads {
  conditions?: readonly Condition[];
  pointLoads?: readonly PointLoad[];
  lineLoads?: readonly LineLoad[];
  /** The acceleration of gravity. */
  gravity?: Components<number>;
  /** Steady rotation at `omega` radians for each unit of time, about `axis` (default z) through `centre` (default 0). */
  spin?: { omega: number; axis?: readonly number[]; centre?: Point };
  /** A uniform rise from the temperature at which there is no stress. */
  temperatureChange?: number;
  /** Heat made in each unit of volume: everywhere, or by material. */
  heatSource?: number | Readonly<Record<string, number>>;
}

/** Loads added to the common ones. All cases share one matrix, so they must hold the same directions of the same faces. */
export interface LoadCaseInput extends Loads, RemoteLoads {
  name?: string;
}

/** The coordinate plane normal to an axis: through the origin, or at `at`. */
export type SymmetryPlane = 'x' | 'y' | 'z' | { normal: 'x' | 'y' | 'z'; at?: number; antisymmetric?: boolean };

/** A static problem. Its keys are those of the model file. */
export interface StaticProblem<Physics extends PhysicsName = PhysicsName> extends Loads {
  /** Default `elasticity`. */
  physics?: Physics;
  /** Not needed for point loads in one exterior region. */
  mesh?: Mesh;
  /** What a 2D mesh stands for; a solid needs it. In `axisymmetric`, x is the radius and y the axis. */
  plane?: PlaneState | 'axisymmetric';
  materials: Readonly<Record<string, Material>>;
  /** Default: one bounded body, of the only material. */
  regions?: readonly RegionInput[];
  /** Planes about which geometry, supports and loads are symmetric. Mesh one side only. */
  symmetry?: readonly SymmetryPlane[];
  loadCases?: readonly LoadCaseInput[];
  /** Points in the material or on its surface, at which to report. */
  probes?: readonly Point[];
  /** The formulation. The default, `isoparametric`, is the quickest and does all that a problem can ask. */
  method?: 'isoparametric' | 'boundary-contour' | 'tangent-derivative' | 'meshless-sources';
  /** For `meshless-sources`: where its sources go. */
  sources?: SourceOptions;
  /** For `meshless-sources`: a force for each unit of volume, in every load case. */
  bodyForce?: Components<Value>;
  /** How an anisotropic solid's Green's function is evaluated in 3D. The default, `tabulated`, is by far the fastest. */
  greensFunction?: 'tabulated' | GreensRoute;
  elements?: SpaceOptions;
  quadrature?: QuadratureOptions;
  solver?: SolverOptions;
}
