import type { Point } from '@greenbound/geometry';
import type { SolidInput } from '@greenbound/materials';
import type { Complex } from '@greenbound/numerics';
import type { Sweep } from '../input.ts';

/** A rigid, massless disc bonded to the ground z ≤ 0 at the origin, within open circular trenches of no width. */
export interface TrenchProblem {
  /** One soil, isotropic or transversely isotropic about z, with `rho`. Its stiffnesses are times 1 + i `lossFactor`. */
  materials: Readonly<Record<string, SolidInput & { damping?: { lossFactor?: number } }>>;
  /** `force` acts along x, and `moment` about y. With neither, the force is 1. */
  foundation: { radius: number; force?: number; moment?: number };
  trenches?: readonly { radius: number; depth: number }[];
  /** Frequencies, for the time factor exp(+iωt); or a static load. */
  analysis: Sweep | { type: 'static' };
  /** Where the surface motion is sampled. Default: about 40 radii, out to twice the last trench's or 10 of the disc's. */
  profile?: { to?: number; points?: number };
  /** Points of the ground at which to report the displacement. */
  probes?: readonly Point[];
  /** `slips`, the default, takes each trench as a crack. `subdomains` is the method of Barros and Mesquita. */
  method?: 'slips' | 'subdomains';
  /** With `subdomains`: joins the trench walls again, so that the amplitude ratio shows the error of the mesh. */
  welded?: boolean;
  /** Multiplies the number of elements, which follows the wavelength. Default 1. */
  fineness?: number;
}

/** The motion of a circle of the surface. */
export interface RingMotion<Value = Complex> {
  /** The mean of u_x around the circle. */
  horizontal: Value;
  /** u_x on the x axis. */
  radial: Value;
  /** u_x on the y axis. */
  tangential: Value;
  /** u_z on the x axis. */
  vertical: Value;
}

/** The response at one frequency. */
export interface TrenchResult {
  omega: number;
  /** ω/2π. */
  frequency: number;
  /** ωa √(ρ/c₄₄). */
  a0: number;
  unknowns: number;
  /** `[motion][load]`: the disc's sliding along x and rocking about y, under a unit force and a unit moment. */
  compliance: Complex[][];
  complianceWithoutTrenches: Complex[][];
  sliding: Complex;
  rocking: Complex;
  /** `ratio` divides the amplitudes with the trenches by those without; `overall` is for the whole displacement. */
  profile: {
    radius: number;
    motion: RingMotion;
    withoutTrenches: RingMotion;
    ratio: RingMotion<number> & { overall: number };
  }[];
  /** The mean of the horizontal amplitude ratio outside the last trench. */
  amplitudeRatio: number;
  /** The same for the root mean square of the whole displacement around each circle. */
  overallRatio: number;
  probes: { point: Point; displacement: Complex[]; displacementWithoutTrenches: Complex[] }[];
  /** The likely error of the compliance and of the ground motion, as a part of their values without trenches. */
  errorEstimate: number;
}

/** A solved {@link TrenchProblem}. */
export interface TrenchSolution {
  /** Without damping. */
  rayleighSpeed: number;
  results: TrenchResult[];
  warnings: string[];
}
