import { type FrequencyResult, type HarmonicProblem, solveHarmonic } from '@greenbound/dynamics';
import { type Mesh, replaceElements } from '@greenbound/geometry';
import { Complex, range } from '@greenbound/numerics';
import { productOf, sumOf } from '../../exact/scattering.ts';
import { polar, sphere } from '../../shapes.ts';

const { divide, multiply, scale, sqrt, exp } = Complex;

export const method = 'harmonic';

/** The result at one frequency, with its surface and the nodes of that. */
export async function solveOne(
  omega: number,
  problem: Omit<HarmonicProblem, 'analysis'>,
): Promise<FrequencyResult & { mesh: Mesh; nodes: readonly (readonly number[])[] }> {
  const { results, surfaceMesh } = await solveHarmonic({ ...problem, analysis: { omega } });
  return { ...results[0], mesh: surfaceMesh, nodes: surfaceMesh.nodes };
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

/** The part y, z ≥ 0 of a unit sphere. */
export function quarterSphere(count: number): Mesh {
  const whole = sphere('wall', 1, count, 'quad9');
  return replaceElements(whole, (element) =>
    whole.nodes[element.nodes[8]].slice(1).every((x) => x > 0) ? [element] : [],
  );
}

/** Carries the displacement and stress of a plane wave over a `length` of material, for complex modulus and inertia. */
export function carry([u, stress]: Complex[], length: number, modulus: Complex, inertia: Complex): Complex[] {
  const kappa = sqrt(divide(inertia, modulus));
  const [cosh, sinh] = [1, -1].map((sign) =>
    scale(sumOf([exp(scale(kappa, length)), scale(exp(scale(kappa, -length)), sign)]), 0.5),
  );
  const impedance = multiply(modulus, kappa);
  return [
    sumOf([multiply(u, cosh), divide(multiply(stress, sinh), impedance)]),
    sumOf([productOf(u, impedance, sinh), multiply(stress, cosh)]),
  ];
}
