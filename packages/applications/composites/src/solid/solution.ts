import type { SolverReport, SubregionReport } from '@greenbound/assembly';
import type { Mesh, Point } from '@greenbound/geometry';
import type { Estimates } from '../effective/estimates.ts';
import type { MeanFields } from '../effective/mean-loads.ts';
import type { EffectiveProperties } from '../effective/properties.ts';

/** The fields at a point of a 3D cell, as far as its load sets them going. */
export interface SolidCellFields {
  /** Up to a rigid motion. */
  displacement?: number[];
  /** xx, yy, zz, yz, xz, xy. */
  stress?: number[];
  vonMises?: number;
  /** The largest principal stress. */
  maxPrincipalStress?: number;
  electricPotential?: number;
  electricDisplacement?: number[];
  /** Up to a constant. */
  temperature?: number;
  heatFlux?: number[];
}

/** The local fields under one mean load. */
export interface SolidCellResult extends MeanFields {
  name: string;
  /** By material and quantity: the largest value on its interfaces and on the walls; of a vector, its length. */
  peaks: Record<string, Record<string, { value: number; point: Point }>>;
  probes: (SolidCellFields & { point: Point; material: string })[];
}

/** What is known of a cell before it is solved. */
export interface SolidCellSummary {
  size: number[];
  /** The corner of the meshed cell. A periodic cell is moved if its walls would graze an inclusion. */
  origin: Point;
  inclusions: number;
  elements: number;
  /** Of the largest linear system. */
  unknowns: number;
  /** By material: its part of the cell's volume. */
  fractions: Record<string, number>;
  /** The part that is empty. */
  porosity: number;
  /** True if all inclusions are straight, continuous and parallel: the Hashin–Shtrikman values are then those for fibres. */
  parallelFibres: boolean;
  estimates: Estimates;
}

/** A solved 3D cell. */
export interface SolidCellSolution extends SolidCellSummary {
  /** For the whole cell, voids included. */
  effective: EffectiveProperties;
  /** The part by which the computed constants missed symmetry. Their error is seldom smaller. */
  asymmetry: number;
  /** By load. */
  results: SolidCellResult[];
  /** The interfaces, once for each side, and the walls. */
  surface: {
    mesh: Mesh;
    /** By element. */
    elements: { material: string; inMatrix: boolean; onWall: boolean }[];
    /** By load and node. */
    fields: SolidCellFields[][];
  };
  /** Of the first linear system, with the iterations and the worst residual of all. */
  solver: SolverReport;
  /** For `subregion-by-subregion`. */
  subregions?: SubregionReport;
  /** Seconds. */
  timings: { mesh: number; assembly: number; solution: number; fields: number };
  warnings: string[];
}
