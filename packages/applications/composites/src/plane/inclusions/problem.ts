import type { Mesh, Point, Selection } from '@greenbound/geometry';
import type { SolidInput } from '@greenbound/materials';
import type { Components, Value } from '@greenbound/statics';
import type { Packing } from '../../packing/index.ts';
import type { CircleMakeup, CircularInclusion, PlacedCircle } from '../layout.ts';

/** The materials of a plane body. */
export interface PlaneMaterials {
  plane: 'strain' | 'stress';
  materials: Readonly<Record<string, SolidInput>>;
  /** The material around the inclusions. */
  matrix: string;
}

/** The circles in a plane body, and how finely they are solved. */
export interface InclusionLayout {
  /** Give these or a packing. */
  inclusions?: readonly CircularInclusion[];
  /** It fills the box of `size` from `corner`, by default from the origin. */
  packing?: Packing & CircleMakeup & { corner?: Point; size?: readonly number[] };
  probes?: readonly Point[];
  /** For `circular-elements`: the nodes of each circle, 3 or more. Default: as many on each as the tolerance needs. */
  nodes?: number;
  solver?: {
    /** `gauss-seidel` is for `imperfect-inclusions`, and `dense` for `circular-elements`. The default, `auto`, is faster. */
    method?: 'auto' | 'gauss-seidel' | 'dense';
    /** For stresses, as a part of the load. Default 1e-8 for `imperfect-inclusions`, and 1e-6 for `circular-elements`. */
    tolerance?: number;
  };
}

/** Circular inclusions in an unbounded plane. */
export interface InclusionProblem extends PlaneMaterials, InclusionLayout {
  remoteStress: { xx?: number; yy?: number; xy?: number };
  /** Default: `imperfect-inclusions`, unless `nodes`, an anisotropic material, a coating or a bore needs the other. */
  method?: 'imperfect-inclusions' | 'circular-elements';
  /** For `imperfect-inclusions`: the highest harmonic on each rim. Default: as high on each as the tolerance needs. */
  terms?: number;
}

/** What is known on some edges of a plate. Whatever is not given is free of traction. */
export interface PlateCondition {
  at: Selection;
  displacement?: Components<Value>;
  traction?: Components<Value>;
  /** Pushes on the material. */
  pressure?: Value;
}

/** A bounded plate, without its circles. */
export interface PlateProblem extends PlaneMaterials {
  /** Its outline. */
  mesh: Mesh;
  conditions: readonly PlateCondition[];
}

/** The state at a point of a plane body. */
export interface InclusionProbe {
  point: Point;
  material: string;
  displacement: number[];
  /** xx, yy and xy. */
  stress: number[];
}

/** Stresses in the matrix on a rim. The shear is positive counter-clockwise on the inclusion. */
export interface RimStress {
  normal: number;
  shear: number;
  hoop: number;
}

/** An inclusion, with the least and the greatest of each stress on its rim. */
export interface SolvedInclusion extends PlacedCircle {
  /** The highest harmonic on its rim. */
  terms: number;
  least: RimStress;
  greatest: RimStress;
}

/** The size of a checked problem. */
export interface InclusionCheck {
  method: 'imperfect-inclusions' | 'circular-elements';
  inclusions: PlacedCircle[];
}

/** A solved plane with inclusions. */
export interface InclusionSolution extends InclusionCheck {
  inclusions: SolvedInclusion[];
  probes: InclusionProbe[];
  unknowns: number;
  iterations: number;
  /** What the series on the worst rim leaves out, as a part of the load. */
  truncation: number;
  warnings: string[];
  /** The state anywhere: on a rim the matrix's, and in a void nothing. A looser `tolerance` may be quicker. */
  at(point: Point, tolerance?: number): InclusionProbe | undefined;
  /** At an angle in radians from x, on the rim of an inclusion, by its place in the list. */
  onRim(inclusion: number, angle: number): RimStress;
}
