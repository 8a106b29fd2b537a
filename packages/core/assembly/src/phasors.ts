// Lists of complex values, held as all real parts and then all imaginary parts.
import { Complex, dot } from '@greenbound/numerics';
import type { Density } from './layers.ts';
import type { Medium } from './problem.ts';
import type { Term } from './unknowns.ts';

/** `values` times a complex `factor`. */
export function timesComplex(values: readonly number[], [re, im]: Complex): number[] {
  const count = values.length / 2;
  return values.map((value, j) => re * value + im * (j < count ? -values[count + j] : values[j - count]));
}

/** The share of real or complex `values` that lies along a real unit vector. */
export const shareAlong = (unit: readonly number[], values: readonly number[]): number[] =>
  values.map((_, j) => unit[j % unit.length] * dot(unit, values.slice(j - (j % unit.length))));

/** A traction or a source, as the medium's kernels take it. */
export const overModulus = (values: readonly number[], { modulusFactor }: Medium): readonly number[] =>
  modulusFactor ? timesComplex(values, Complex.divide([1, 0], modulusFactor)) : values;

/** A term under a linear map of complex lists. */
export function mapTerm({ unknown, vector, imaginary }: Term, map: (values: number[]) => readonly number[]): Term {
  const mapped = map([...vector, ...(imaginary ?? vector.map(() => 0))]);
  return { unknown, vector: mapped.slice(0, mapped.length / 2), imaginary: mapped.slice(mapped.length / 2) };
}

/** The density of a traction, as the medium's kernels take it. */
export function tractionDensity(density: Density, medium: Medium): Density {
  if (!medium.modulusFactor) return density;
  const divide = (values: number[]): number[] => [...overModulus(values, medium)];
  return { terms: density.terms.map((term) => mapTerm(term, divide)), known: density.known.map(divide) };
}
