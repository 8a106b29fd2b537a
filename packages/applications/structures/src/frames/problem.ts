import type { Mesh, Point, Selection } from '@greenbound/geometry';
import type { SolidInput } from '@greenbound/materials';

/** A column or a beam. */
export interface BayMember {
  material: string;
  /** Its size in the plane of the bay. */
  depth: number;
  /** Its size across that plane. */
  thickness: number;
}

/** The wall that fills a bay. */
export interface BayWall {
  material: string;
  thickness: number;
  /** The coefficient of friction against frame and ground, from which the wall may then part. Default: it is bonded. */
  friction?: number;
  /** Windows, doors and gaps, as rectangles from the wall's lower left corner. */
  openings?: readonly { min: Point; max: Point }[];
}

/** What bays of either kind may be given. */
export interface BayLoading {
  /** The sideways force. Default 1. It changes the stiffness only beside `tractions`, which need it. */
  load?: number;
  /** Other loads on free edges, as force for each unit of area. They keep their sense when `load` turns round. */
  tractions?: readonly { at: Selection; traction: readonly (number | ((point: Point, normal: Point) => number))[] }[];
  /** The degree of the field on an element, from 0 to 3. Default 2. */
  order?: number;
}

/** Two columns, a beam and perhaps a wall, on rigid ground. Its groups are `base`, `top`, `left`, `right` and `joint`. */
export interface PortalBay extends BayLoading {
  /** Between the faces of the columns. */
  width: number;
  /** From the ground to the underside of the beam. */
  height: number;
  /** Both columns, or the left and the right. */
  columns: BayMember | readonly BayMember[];
  beam: BayMember;
  wall?: BayWall;
  /** The mean length of an element. Default: a tenth of the wall's shorter side, or the least depth of a member. */
  size?: number;
}

/** A bay of any shape. Edges that two regions list are bonded, unless they are joints. */
export interface MeshedBay extends BayLoading {
  mesh: Mesh;
  regions: readonly { material: string; thickness: number; boundary?: Selection }[];
  /** The edges on the ground. */
  fixed: Selection;
  /** The edges over which the sideways force is spread, and whose mean displacement along x is the sway. */
  loaded: Selection;
  /** Edges, between two regions or on the ground, that carry no tension and slip by Coulomb's law. */
  joints?: readonly { at: Selection; friction: number }[];
}

/** One bay in plane stress: x is along it and y is up. */
export type Bay = PortalBay | MeshedBay;

/** Bays in one line of a storey's plan. */
export interface PlacedBay {
  /** A name among `bays`. Give this or `stiffness`. */
  bay?: string;
  /** Sideways force over sway, if it is known. */
  stiffness?: number;
  /** How many alike. Default 1. */
  count?: number;
  /** Any point of the line, in plan. If no bay of any storey has one, the building is one plane frame along x. */
  at?: Point;
  /** Degrees from x to the line. Default 0. */
  angle?: number;
}

/** A storey, and the rigid floor on top of it. */
export interface Storey {
  mass: number;
  /** The floor's centre of mass, in plan. */
  centre?: Point;
  /** The floor's moment of inertia about the vertical through its centre of mass. Give this or `plan`. */
  inertia?: number;
  /** The sides of a rectangle over which the mass is spread evenly. */
  plan?: readonly number[];
  bays: readonly PlacedBay[];
}

/** An earthquake, by the peak response of an oscillator. */
export interface ResponseSpectrum {
  /** The pseudo-acceleration: a function of the period, or pairs of period and value joined by straight lines. */
  acceleration: number | ((period: number) => number) | readonly (readonly number[])[];
  /** The part of critical damping, for the correlation of modes. Default 0.05. */
  damping?: number;
  /** Degrees from x to each direction of shaking. Default 0 and 90, or 0 for a plane frame. */
  directions?: readonly number[];
}

/** Bays, and perhaps a building made of them. Its keys are those of the model file. */
export interface FrameProblem {
  /** Isotropic, by name. */
  materials?: Readonly<Record<string, SolidInput>>;
  bays?: Readonly<Record<string, Bay>>;
  /** From the ground up. */
  storeys?: readonly Storey[];
  spectrum?: ResponseSpectrum;
}
