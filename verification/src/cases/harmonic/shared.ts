import { type FrequencyResult, type HarmonicProblem, solveHarmonic } from '@greenbound/dynamics';
import { type Complex, range } from '@greenbound/numerics';
import { polar } from '../../shapes.ts';

export const method = 'harmonic';

/** The result at one frequency, with the nodes of its surface. */
export async function solveOne(
  omega: number,
  problem: Omit<HarmonicProblem, 'analysis'>,
): Promise<FrequencyResult & { nodes: readonly (readonly number[])[] }> {
  const { results, surfaceMesh } = await solveHarmonic({ ...problem, analysis: { omega } });
  return { ...results[0], nodes: surfaceMesh.nodes };
}

/** One quantity at each of some places. Where it is missing, no check holds. */
export const valuesOf = <Place, Key extends keyof Place>(places: readonly Place[] | undefined, key: Key): Complex[] =>
  (places ?? []).flatMap((place) => {
    const value = (place[key] ?? []) as Complex | Complex[];
    return typeof value[0] === 'number' ? [value as Complex] : (value as Complex[]);
  });

/** Evenly spaced unit vectors in the xy-plane. */
export const compass = (count: number, dimension: number): number[][] =>
  range(count).map((k) => polar(1, (2 * Math.PI * k) / count, 0).slice(0, dimension));
