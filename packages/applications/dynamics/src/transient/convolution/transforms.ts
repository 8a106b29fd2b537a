// The loads of a transient problem as amplitudes at the points of a contour.
import { addStates, type State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { Complex, maxAbs } from '@greenbound/numerics';
import { dampedAt } from '../../harmonic/media.ts';
import type { DynamicProblem } from '../../harmonic/problem.ts';
import { lagOf, type Pulse } from '../incident.ts';
import type { PreparedTransient } from '../prepare.ts';
import type { Signal } from '../problem.ts';
import { type History, historyOf, withAmplitudes } from '../signals.ts';
import { type Contour, type ContourPoint, weightsAt } from './contour.ts';

/** A load's samples at one place, as a multiple of a sequence that other places may share. */
interface Samples {
  factor: number;
  shape: Float64Array;
}

/** The most samples of one load that are kept from one point of the contour to the next. */
const MOST_KEPT = 2 ** 24;

/** Samples a history once at each place. Most loads are a pattern in space times one history, and need one sequence. */
function sampler(history: History, times: readonly number[]): (point: Point, normal: Point) => Samples {
  const places = new Map<string, Samples>();
  let [latest, peak, kept] = [new Float64Array(times.length), 0, 0];
  return (point, normal) => {
    const key = `${point} ${normal}`;
    const known = places.get(key);
    if (known) return known;
    const shape = new Float64Array(times.length);
    for (let k = 0; k < times.length; k++) shape[k] = history(point, normal, times[k]);
    const [factor, size] = [latest[peak] === 0 ? 0 : shape[peak] / latest[peak], maxAbs(shape)];
    const alike = shape.every((value, k) => Math.abs(value - factor * latest[k]) <= 1e-15 * size);
    if (!alike)
      [latest, peak, kept] = [shape, shape.findIndex((value) => Math.abs(value) === size), kept + shape.length];
    const samples = { factor: alike ? factor : 1, shape: latest };
    if (kept < MOST_KEPT) places.set(key, samples);
    return samples;
  };
}

function transform(samples: ArrayLike<number>, weights: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let k = 0; k < samples.length; k++) {
    re += samples[k] * weights[2 * k];
    im += samples[k] * weights[2 * k + 1];
  }
  return [re, im];
}

/** The state of a pulse whose amplitude is A and whose slope along its direction is B. */
const stateOf = ({ field, flux }: Pulse, A: Complex, B: Complex): State => ({
  field: A.flatMap((part) => field.map((entry) => entry * part)),
  flux: B.flatMap((part) => flux.map((row) => row.map((entry) => entry * part))),
});

/** The loads at one point of the contour. */
export interface TransformedLoads {
  problem: DynamicProblem;
  /** By region. */
  incident: (((point: Point) => State) | undefined)[];
  /** The same for points off the boundary: each pulse is left out upstream of its first contact. */
  downstream: TransformedLoads['incident'];
}

/**
 * From its first contact on, a pulse travels as the rule's own waves do, so that scattered waves cancel it in a shadow.
 * Upstream, that would look into the future, so there it is added to the histories instead.
 */
export function loadTransformer(
  { problem, pulses, dynamics: { media } }: PreparedTransient,
  contour: Contour,
): (point: ContourPoint) => TransformedLoads {
  const samplers = new Map<Signal, ReturnType<typeof sampler>>();
  const histories = pulses.map(({ history }) => contour.times.map((time) => (time < 0 ? 0 : history(time))));
  return (at) => {
    const weights = weightsAt(contour, at);
    const transformed = withAmplitudes(problem, (signal, path) => {
      const sample = samplers.get(signal) ?? sampler(historyOf(signal, path), contour.times);
      samplers.set(signal, sample);
      if (typeof signal === 'number') return transform(sample([], []).shape, weights);
      let latest = { shape: new Float64Array() as Float64Array, amplitude: [0, 0] as Complex };
      return (point, normal) => {
        const { factor, shape } = sample(point, normal);
        if (shape !== latest.shape) latest = { shape, amplitude: transform(shape, weights) };
        return Complex.scale(latest.amplitude, factor);
      };
    });
    const waves = pulses.map((pulse, k) => {
      const [amplitude, { shifted }] = [transform(histories[k], weights), dampedAt(media[pulse.region], at.s)];
      return (point: Point): State => {
        const value = Complex.multiply(amplitude, Complex.exp(Complex.scale(shifted, -lagOf(pulse, point))));
        return stateOf(pulse, value, Complex.multiply(value, Complex.scale(shifted, -1 / pulse.speed)));
      };
    });
    const sum = (terms: typeof waves): TransformedLoads['incident'] =>
      media.map((_, region) =>
        region === pulses[0]?.region ? (point) => terms.map((wave) => wave(point)).reduce(addStates) : undefined,
      );
    const downstream = pulses.map(
      (pulse, k) => (point: Point) => (lagOf(pulse, point) < 0 ? stateOf(pulse, [0, 0], [0, 0]) : waves[k](point)),
    );
    return { problem: transformed, incident: sum(waves), downstream: sum(downstream) };
  };
}
