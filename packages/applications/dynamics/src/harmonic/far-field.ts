// Far away along d, the kernel of a wave of modulus M is a plane wave in the source point y:
//   U → q⊗q exp(κ d·y) · exp(−κr)/(4πM r),      or in 2D      q⊗q exp(κ d·y) · exp(−κr)/(M √(8πκr)).
// So the pattern along each polarization q is the reciprocal work of that plane wave.
import {
  type BoundarySolution,
  combine,
  imagesOf,
  parityOf,
  reflect,
  reflectionSigns,
  shapeSamples,
  timesComplex,
} from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { Complex, complement, dot, range, resize, scale, zeros } from '@greenbound/numerics';
import { dampedAt } from './media.ts';
import { fluxOfWave, surroundings, waveAt } from './plane-waves.ts';
import type { PreparedDynamics } from './prepare.ts';
import type { FarField } from './solution.ts';

/**
 * The exterior's boundary and sources as point sources, mirror images included. Each has its point, and then for each
 * part and component the force t dS and the dipoles u n dS.
 */
function radiators({ plan, layers }: BoundarySolution, factor: Complex): { values: Float64Array; width: number } {
  const { boundary, loads } = plan;
  const { components, vectorComponents, mirrors, domains, sides } = boundary;
  const domain = domains.findIndex(({ outer }) => !outer);
  const { elements, densities } = layers[domain];
  const values: number[] = [];
  const images = imagesOf(mirrors).map((image) => ({
    image,
    signs: scale(reflectionSigns(image, components, vectorComponents), parityOf(image)),
    axes: reflectionSigns(image, 3),
  }));
  const addPoint = (point: Point, force: readonly number[], field: readonly number[], area: Point): void => {
    for (const { image, signs, axes } of images) {
      values.push(...reflect(image, resize(point, 3)));
      force.forEach((value, j) => {
        const sign = signs[j % components];
        values.push(sign * value, ...axes.map((axis, k) => sign * axis * field[j] * area[k]));
      });
    }
  };
  const nothing = zeros(2 * components);
  domains[domain].elements.forEach((element, index) => {
    const [field, traction] = [elements[index].doubleSlots, elements[index].singleSlots].map((slots) =>
      slots.map((slot) => densities[slot].known[0]),
    );
    const side = sides[element][0].domain === domain ? 1 : -1;
    for (const { point, normal, weight, shapes } of shapeSamples(boundary, element)) {
      const force = traction.length > 0 ? scale(combine(shapes, traction), weight) : nothing;
      addPoint(point, force, combine(shapes, field), scale(normal, side * weight));
    }
  });
  for (const { point, strength } of loads[0].sources[domain])
    addPoint(point, timesComplex(strength, Complex.divide([1, 0], factor)), nothing, [0, 0, 0]);
  return { values: Float64Array.from(values), width: 4 * components };
}

/** Σ exp(κ d·y) times each radiator's `width` complex strengths: the real parts, and the imaginary parts. */
function phasedSum(
  values: Float64Array,
  width: number,
  kappa: Complex,
  [x, y, z = 0]: readonly number[],
): Float64Array[] {
  const [sumRe, sumIm] = [new Float64Array(width), new Float64Array(width)];
  for (let at = 3; at < values.length; at += 3 + 2 * width) {
    const along = x * values[at - 3] + y * values[at - 2] + z * values[at - 1];
    const size = kappa[0] === 0 ? 1 : Math.exp(kappa[0] * along);
    const re = size * Math.cos(kappa[1] * along);
    const im = size * Math.sin(kappa[1] * along);
    for (let k = 0; k < width; k++) {
      sumRe[k] += re * values[at + k] - im * values[at + width + k];
      sumIm[k] += re * values[at + width + k] + im * values[at + k];
    }
  }
  return [sumRe, sumIm];
}

/** The pattern in each of the problem's directions. */
export function farFieldOf(prepared: PreparedDynamics, s: Complex, solution: BoundarySolution): FarField[] {
  const { region, law } = surroundings(prepared, 'farField');
  const substance = prepared.media[region];
  const { values, width } = radiators(solution, dampedAt(substance, s).factor);
  const pattern = (direction: number[], longitudinal: boolean, polarizations: number[][]): Complex[] => {
    const { modulus, kappa } = waveAt(substance, law, longitudinal, s);
    const sums = phasedSum(values, width, kappa, direction);
    const spreading: Complex =
      direction.length === 3 ? [4 * Math.PI, 0] : Complex.sqrt(Complex.scale(kappa, 8 * Math.PI));
    const work = (weights: number[]): Complex => [dot(weights, sums[0]), dot(weights, sums[1])];
    return polarizations.map((q) => {
      const single = work(q.flatMap((entry) => [entry, 0, 0, 0]));
      const double = work(fluxOfWave(law, q, direction).flatMap((row) => [0, ...resize(row, 3)]));
      return Complex.divide(
        Complex.subtract(single, Complex.multiply(kappa, double)),
        Complex.scale(spreading, modulus),
      );
    });
  };
  return prepared.directions.map((direction) => {
    if (law.lame === undefined) {
      const [value] = pattern(direction, false, [[1]]);
      return substance.fluid ? { direction, pressure: value } : { direction, S: [value] };
    }
    const across = complement([direction], direction.length);
    const amounts = pattern(direction, false, across);
    const [re, im] = range(2).map((part) =>
      combine(
        amounts.map((amount) => amount[part]),
        across,
      ),
    );
    return { direction, P: pattern(direction, true, [direction])[0], S: re.map((value, k): Complex => [value, im[k]]) };
  });
}
