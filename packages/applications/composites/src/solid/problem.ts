import type { SolverOptions } from '@greenbound/assembly';
import type { SolidInput } from '@greenbound/materials';
import type { CellConditions } from '../effective/homogenise.ts';
import type { MeanLoad } from '../effective/mean-loads.ts';
import type { CellProperty } from '../effective/phases.ts';
import type { Packing } from '../packing/pack.ts';

/** What an inclusion is made of, and how it lies. With no `axis`, `length` or `path` it is a sphere. */
export interface SolidInclusionForm {
  /** Default: none, so a void. */
  material?: string;
  /** The radius of an empty core. */
  bore?: number;
  /** A layer outside the radius. */
  coating?: { thickness: number; material: string };
  /** A fibre's direction; default z. Without a `length` the fibre is continuous, and lies along x, y or z. */
  axis?: 'x' | 'y' | 'z' | readonly number[];
  /** Of a short fibre, from tip to tip, without its coating. */
  length?: number;
  /** The ends of a short fibre: hemispheres (the default), or a square cut through all its layers. */
  caps?: 'round' | 'flat';
}

/** A particle or a fibre. What leaves the cell through one wall enters it through the opposite one. */
export interface SolidInclusion extends SolidInclusionForm {
  /** What messages call it. */
  name?: string;
  centre?: readonly number[];
  radius: number;
  /** In place of `centre`: points on the centreline of a curved fibre. Round caps stand beyond its ends. */
  path?: readonly (readonly number[])[];
  /** True if the path runs on for ever. Its last point is then the image of its first in another cell. */
  continuous?: boolean;
}

/** A box of matrix with inclusions, as plain data in any consistent units. */
export interface SolidCell {
  materials: Readonly<Record<string, SolidInput>>;
  /** The material around the inclusions. */
  matrix: string;
  /** It spans from the origin to `size`, which a packing can supply. Default conditions: periodic. */
  cell?: { size?: readonly number[]; dimension?: 3; conditions?: CellConditions };
  inclusions?: readonly SolidInclusion[];
  /** Equal spheres, or with an `axis` parallel fibres, whose `fraction` is then that of the cross-section. */
  packing?: Packing & SolidInclusionForm;
  /** Default: the stiffness if the matrix has one, and the conductivity if every phase has. */
  properties?: readonly CellProperty[];
  /** Mean states, for local fields. Default: a unit stress and a unit temperature gradient along x. */
  loads?: readonly MeanLoad[];
  /** Points of the cell at which the fields are wanted. */
  probes?: readonly (readonly number[])[];
  /** A whole number that multiplies the elements along every line. Default 1. */
  resolution?: number;
  /** Default `isoparametric`. */
  method?: 'isoparametric' | 'subregion-by-subregion';
  solver?: SolverOptions;
}
