import type { Mesh, Point } from '@greenbound/geometry';
import type { Complex } from '@greenbound/numerics';
import type { Sweep } from '../input.ts';

/** An isotropic, viscoelastic solid. */
export interface PlateMaterial {
  E: number;
  nu: number;
  rho: number;
  /** μ is times 1 + i `lossFactor`, which must be above 0. So is λ + 2μ, unless it has a `pressureLossFactor`. */
  damping: { lossFactor: number; pressureLossFactor?: number };
}

/** A test of the infinite plate 0 ≤ z ≤ `thickness`, for the time factor exp(+iωt). */
export interface Survey {
  /** One material. */
  materials: Readonly<Record<string, PlateMaterial>>;
  thickness: number;
  analysis: Sweep;
  /** Point forces, on a face or inside. */
  sources: readonly { point: Point; force: readonly number[] }[];
  /** True if they all act together, as source 1. By default they act one at a time. */
  simultaneous?: boolean;
  receivers: readonly Point[];
}

/** One component of the displacement at one receiver. Sources and receivers are numbered from 1. */
export interface Measurement {
  omega: number;
  source: number;
  receiver: number;
  component: 'x' | 'y' | 'z';
  displacement: Complex;
}

/** A survey of a plate with known cavities. */
export interface SimulatedSurvey extends Survey {
  /** Their closed surfaces, clear of the faces. Without it, the plate is intact. */
  mesh?: Mesh;
  /** What each receiver records. Default: all three. */
  components?: readonly Measurement['component'][];
}

/** The search for a cavity. The misfit is J = (Q/2) Σ |u − measured|² + (G/2)(V − V_ref)². */
export interface ImagingProblem extends Survey {
  /** Any of the survey's readings. The others are left out of the misfit. */
  measurements: readonly Measurement[];
  /** The trial points. Default: the plate under the sensors, at a tenth of the shortest shear wavelength. */
  grid?: { min?: Point; max?: Point; points?: readonly number[] };
  /** Q. Default 1. */
  weight?: number;
  /** G and V_ref. Default: none. */
  prior?: { weight: number; volume: number };
}

/** A spherical cavity at one trial point. */
export interface TrialCavity {
  point: Point;
  /** ∂J/∂V at V = 0. */
  sensitivity: number;
  /** The volume that makes J least, if the readings are linear in it. */
  volume: number;
  radius: number;
  /** The part of J which that volume removes. */
  explained: number;
}

/** Maps over the trial points. In their lists x runs fastest, and z slowest. */
export interface CavityImage {
  /** The trial points' x, y and z. */
  axes: number[][];
  /** J of the intact plate. */
  misfit: number;
  /** The topological sensitivity, summed over the frequencies. It is strongly negative where a cavity is likely. */
  sensitivity: number[];
  volume: number[];
  explained: number[];
  /** The share of each frequency, without the prior. */
  frequencies: { omega: number; misfit: number; sensitivity: number[] }[];
  /** Where the sensitivity is least. */
  lowest: TrialCavity;
  /** Where a cavity explains most. Unlike the sensitivity, this is not drawn towards the sensors. */
  best: TrialCavity;
  warnings: string[];
}
