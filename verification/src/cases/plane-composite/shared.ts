import { type EffectiveProperties, type PlaneCell, solvePlaneCell } from '@greenbound/composites';
import type { Check } from '../../case.ts';

/** Young's modulus and Poisson's ratio, from the shear modulus. */
export const withShear = (mu: number, nu: number): { E: number; nu: number } => ({ E: 2 * mu * (1 + nu), nu });

/** A cell's effective properties, without its local fields. */
export const effectiveOf = async (cell: PlaneCell): Promise<Required<EffectiveProperties>> =>
  (await solvePlaneCell({ ...cell, loads: [] }, { threads: 1 })).effective as Required<EffectiveProperties>;

/** A check that `computed` is at least `least`, but for `tolerance`. */
export const atLeast = (quantity: string, computed: number, least: number, tolerance = 0): Check => ({
  quantity,
  computed,
  expected: least,
  tolerance,
  atLeast: true,
});
