// What `physics: 'unsaturated-waves'` adds to a harmonic problem and to its results.
import type { Complex } from '@greenbound/numerics';

/** Water or gas in the pores. */
export interface PoreFluidInput {
  rho: number;
  bulkModulus: number;
  /** The Darcy flow for each unit of pressure gradient: the permeability over the viscosity. */
  mobility: number;
}

/** An unsaturated soil has these, beside its drained `E` and `nu` and the mixture's `rho`. */
export interface PoreMaterial {
  porosity?: number;
  /** The water's share of the pores. */
  saturation?: number;
  /** The change of the saturation for each unit of suction, the gas pressure less the water's. Not positive. */
  retentionSlope?: number;
  /** F_s: the skeleton carries the total stress plus F_s p_w + (1 − F_s) p_g. Default: the saturation. */
  suctionShare?: number;
  water?: PoreFluidInput;
  gas?: PoreFluidInput;
}

/** A face of an unsaturated soil is sealed against a fluid, unless it is given that fluid's pressure or inflow. */
export interface PoreCondition<Value> {
  waterPressure?: Value;
  /** Volume into the soil, for each unit of area and time. */
  waterInflow?: Value;
  gasPressure?: Value;
  gasInflow?: Value;
}

/** Volumes injected along a line through an unsaturated soil, for each unit of length and time. */
export interface PoreSource<Value> {
  water?: Value;
  gas?: Value;
}

/** What an unsaturated soil gives at a point, beside its displacement and total stress. */
export interface PoreQuantities {
  waterPressure?: Complex;
  gasPressure?: Complex;
  /** The gas pressure less the water's. */
  suction?: Complex;
  /** The Darcy flow, relative to the skeleton. */
  waterFlow?: Complex[];
  gasFlow?: Complex[];
}

/** The volumes that enter through faces of given pressure, in each unit of time. */
export interface PoreReaction {
  waterInflow?: Complex;
  gasInflow?: Complex;
}
