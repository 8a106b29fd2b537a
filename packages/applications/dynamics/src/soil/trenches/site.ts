import {
  type RingPlace,
  type RingReceiver,
  ringInfluences,
  type Strip,
  type TransverseSolid,
} from '@greenbound/fundamental-solutions';
import { Complex, InputError, range } from '@greenbound/numerics';

/** A foundation and its trenches at one frequency, with lengths in radii of the disc and stresses in c₄₄. */
export interface Site {
  solid: TransverseSolid;
  /** a₀ = ωa √(ρ/c₄₄). */
  frequency: number;
  /** From the innermost out. */
  trenches: readonly { radius: number; depth: number }[];
  /** Multiplies the number of elements. */
  fineness: number;
  /** One of the {@link LEVELS}, to which all numbers of elements are proportional. */
  level: number;
}

/** Meshes in these exact ratios allow extrapolation. */
export const LEVELS = [3, 5, 7];
export const FINEST = 7;

/** A strip, and the ring at which its condition is met. */
export interface RingElement extends Strip {
  centre: RingPlace;
}

/** A complex vector, with real and imaginary parts in turn. */
export type Values = Float64Array;

/** The sources that give the field in one part of the ground, under a unit force and under a unit moment. */
export interface Sources {
  strips: readonly Strip[];
  strengths: Values[];
}

/** What a method finds. */
export interface Response {
  unknowns: number;
  /** `[motion][load]`: sliding and rocking, under force and moment. */
  compliance: Complex[][];
  sourcesAt(place: RingPlace): Sources;
  /** Places from which the motion at `place` is interpolated, where the elements' steps would show. */
  standIns?(place: RingPlace): { place: RingPlace; weight: number }[] | undefined;
}

export function influences(site: Site, receivers: readonly RingReceiver[], strips: readonly Strip[]): Values[] {
  try {
    return ringInfluences(site.solid, [0, site.frequency], receivers, strips);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      'Some elements are too small beside their radius: a trench is very shallow, or "fineness" very high.',
      ['trenches'],
    );
  }
}

/** Elements for a stretch of this length: on the finest level `least`, and `density` more for each shear wavelength. */
export function countFor(
  { solid, frequency, fineness, level }: Site,
  length: number,
  least: number,
  density: number,
): number {
  const wavelengths = (length * frequency) / (2 * Math.PI * Math.sqrt(Math.min(1, solid.c66[0])));
  return level * Math.ceil((fineness * (least + density * wavelengths)) / FINEST);
}

/** Elements between the rings `placeOf(0)`, `placeOf(1)`, …; each has its centre at the half step. */
export const elementsAlong = (count: number, placeOf: (step: number) => RingPlace): RingElement[] =>
  range(count).map((j) => ({ from: placeOf(j), to: placeOf(j + 1), centre: placeOf(j + 0.5) }));

/** Annuli that narrow towards the disc's rim, where the traction is singular. */
export function discElements(site: Site): RingElement[] {
  const count = countFor(site, 1, 10, 16);
  return elementsAlong(count, (step) => [Math.sin((Math.PI * step) / (2 * count)), 0]);
}

export const entry = (values: Values, index: number): Complex => [values[2 * index], values[2 * index + 1]];

/** Σ aᵢ bᵢ over the entries of `a`. */
export function product(a: Values, b: Values): Complex {
  return range(a.length / 2).reduce<Complex>(
    (sum, i) => Complex.add(sum, Complex.multiply(entry(a, i), entry(b, i))),
    [0, 0],
  );
}
