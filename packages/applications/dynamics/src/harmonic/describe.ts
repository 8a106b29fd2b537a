// What users read, from the engine's complex states. Each linear quantity follows from the static rule for each part.
import { type BoundarySolution, fieldsOf, reactionOf, type State, timesComplex } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { add, Complex } from '@greenbound/numerics';
import { type ElasticQuantities, buildingBlocks as statics } from '@greenbound/statics';
import { fluxTimes, joinParts } from './amplitudes.ts';
import { dampedAt } from './media.ts';
import type { PreparedDynamics } from './prepare.ts';
import type { WaveQuantities, WaveReaction } from './solution.ts';

const halves = <T>(values: readonly T[]): T[][] => [
  values.slice(0, values.length / 2),
  values.slice(values.length / 2),
];

/** A fluid's velocity is its flux over −s. */
const fromFlux = (fluid: boolean, s: Complex): Complex => (fluid ? Complex.divide([-1, 0], s) : [1, 0]);

/** The quantities at a point of a region, from its state at the Laplace parameter `s`. */
export function describeState(
  { media }: PreparedDynamics,
  s: Complex,
  region: number,
  state: State,
  point: Point,
): WaveQuantities {
  const substance = media[region];
  const factor = Complex.multiply(dampedAt(substance, s).factor, fromFlux(substance.fluid, s));
  const [fields, fluxes] = [halves(state.field), halves(fluxTimes(state.flux, factor))];
  const describe = (field: number[], flux: number[][]): Partial<ElasticQuantities> =>
    substance.describe({ field, flux }, [], point);
  const [re, im] = [0, 1].map((part) => describe(fields[part], fluxes[part]));
  const { vonMises, principalStresses, ...linear } = re;
  const quantities = joinParts(linear, im) as WaveQuantities;
  if (vonMises === undefined) return quantities;
  // The square of the von Mises stress is a quadratic form, so in a cycle it is a constant plus a sinusoid.
  const both = describe(
    fields[0],
    fluxes[0].map((row, j) => add(row, fluxes[1][j])),
  );
  const [a, b, sum] = [re, im, both].map(({ vonMises = 0 }) => vonMises ** 2);
  return { ...quantities, vonMises: Math.sqrt((a + b + Math.hypot(a - b, sum - a - b)) / 2) };
}

/** What the supports of some elements exert on the body. */
export function describeReaction(
  { physics, body, media }: PreparedDynamics,
  s: Complex,
  solution: BoundarySolution,
  elements: readonly number[],
): WaveReaction {
  const { total, moment } = reactionOf(solution, elements, 0);
  const [totals, moments] = [halves(timesComplex(total, fromFlux(media[0].fluid, s))), halves(moment)];
  const [re, im] = [0, 1].map((part) =>
    physics.reaction(
      { total: totals[part], moment: moments[part] },
      body.setting,
      () => halves(statics.meanField(fieldsOf(solution), elements, 0))[part],
    ),
  );
  return joinParts(re, im) as WaveReaction;
}
