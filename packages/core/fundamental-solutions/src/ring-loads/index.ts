import { Complex, formatPoint, InputError, maxAbs } from '@greenbound/numerics';
import { inverse, times } from '../wavenumber/blocks.ts';
import { PANEL_NODES, type Panel, panelsFor } from '../wavenumber/panels.ts';
import { rayleighSpeed, type TransverseSolid, wavesAt } from '../wavenumber/waves.ts';
import { type DepthPair, depthSpectra, spectrumAt } from './depths.ts';
import { TERMS, type Term } from './quantities.ts';
import { endOf, ORDERS, type RadialPair, radialWeights } from './radii.ts';
import { conjugateOf, isCylinder, type RingReceiver, type Strip } from './strips.ts';

export { rayleighSpeed, type TransverseSolid } from '../wavenumber/waves.ts';
export type { RingQuantity } from './quantities.ts';
export type { RingPlace, RingReceiver, Strip } from './strips.ts';

/** K of the taper, times the distance to the nearest singularity. */
const SHARPNESS = 8;
/** The work of the three parts of a load, around a ring, is as 2 : 2 : 1. */
const WORK = [2, 2, 1];
/** The least clearance of a receiver, as a part of the radii. The work grows as its inverse. */
const LEAST_CLEARANCE = 2e-5;

type Radial = RadialPair & { weights: Float64Array };
type Use = { at: number; radial: Radial; received: Term[]; sent: Term[] };

/** How far a strip's field is analytic in r around a receiver. A depth counts `slopes` times, for each wave. */
function clearance([radius, depth]: RingReceiver['at'], strip: Strip, slopes: readonly Complex[]): number {
  const { from, to } = strip;
  if (isCylinder(strip) && radius !== from[0] && depth >= from[1] && depth <= to[1]) return Math.abs(radius - from[0]);
  return Math.min(
    ...[from, to].flatMap((end) => {
      const [across, down] = [Math.abs(radius - end[0]), Math.abs(depth - end[1])];
      return slopes.map(([re, im]) => Math.hypot(across - Math.abs(im) * down, re * down));
    }),
  );
}

function refuseSkewed(strips: readonly Strip[]): void {
  strips.forEach((strip, index) => {
    const [across, down] = [0, 1].map((k) => strip.to[k] - strip.from[k]);
    if (!(Math.min(...strip.from, across, down) >= 0 && across * down === 0 && (strip.slip ? down : across + down) > 0))
      throw new InputError('A strip must be a cylinder, given downwards, or a loaded annulus, given outwards.', [
        'strips',
        index,
      ]);
  });
}

/** Sorts the pairs of a receiver and a strip by their depths and by their radii, so that they share work. */
function pairUp(
  receivers: readonly RingReceiver[],
  strips: readonly Strip[],
  slopes: readonly Complex[],
  least: number,
) {
  const radials = new Map<string, Radial>();
  const depths = new Map<string, DepthPair & { uses: Use[] }>();
  receivers.forEach(({ at: [radius, depth], quantity }, i) => {
    strips.forEach((strip, j) => {
      const [[inner, top], [outer, bottom]] = [strip.from, strip.to];
      const [received, sent] = [TERMS[quantity], TERMS[conjugateOf(strip)]];
      const gap = clearance([radius, depth], strip, slopes);
      if (!(gap > LEAST_CLEARANCE * (radius + outer)))
        throw new InputError(`The ring ${formatPoint([radius, depth])} is too near the edge of a strip.`, [
          'receivers',
          i,
        ]);
      const [radialKey, depthKey] = [`${radius} ${inner} ${outer}`, `${depth} ${top} ${bottom}`];
      const radial = radials.get(radialKey) ?? {
        radius,
        inner,
        outer,
        cutoff: least,
        orders: 0,
        weights: new Float64Array(ORDERS ** 2 * PANEL_NODES),
      };
      radial.cutoff = Math.max(radial.cutoff, SHARPNESS / gap);
      for (const a of received) for (const b of sent) radial.orders |= 1 << (ORDERS * a.order + b.order);
      const pair = depths.get(depthKey) ?? { depth, top, bottom, received: [], sent: [], uses: [] };
      pair.received = [...new Set([...pair.received, ...received])];
      pair.sent = [...new Set([...pair.sent, ...sent])];
      pair.uses.push({ at: 6 * (3 * i * strips.length + j), radial, received, sent });
      radials.set(radialKey, radial);
      depths.set(depthKey, pair);
    });
  });
  return { radials: [...radials.values()], depths: [...depths.values()] };
}

function addUse(
  { at, radial: { weights }, received, sent }: Use,
  spectra: Float64Array,
  pitch: number,
  out: Float64Array,
): void {
  for (const a of received) {
    for (const b of sent) {
      let re = 0;
      let im = 0;
      for (
        let j = 0, w = (ORDERS * a.order + b.order) * PANEL_NODES, f = spectrumAt(a.form, b.form);
        j < PANEL_NODES;
        j++, w++, f += 2
      ) {
        re += weights[w] * spectra[f];
        im += weights[w] * spectra[f + 1];
      }
      out[at + a.part * pitch + 2 * b.part] += WORK[b.part] * re;
      out[at + a.part * pitch + 2 * b.part + 1] += WORK[b.part] * im;
    }
  }
}

/**
 * Influence functions of a transversely isotropic half-space for uniform loads and slips on annuli and cylinders, in
 * the first circumferential harmonic (after Rajapakse and Wang 1993). They vary as exp(st); for s = iω the solid must be
 * damped.
 *
 * A vector is (h + d) cos θ e_r + (d − h) sin θ e_θ + m cos θ e_z, with z the depth. Row 3i + p holds part p of (h, d, m)
 * at receiver i, and column 3j + p is for a unit of part p on strip j; real and imaginary parts alternate. On a strip,
 * what jumps there is the mean of its two sides.
 */
export function ringInfluences(
  solid: TransverseSolid,
  s: Complex,
  receivers: readonly RingReceiver[],
  strips: readonly Strip[],
): Float64Array[] {
  refuseSkewed(strips);
  const deepest = maxAbs([...receivers.map(({ at }) => at[1]), ...strips.map(({ to }) => to[1])]);
  const slowest = Math.min(rayleighSpeed({ ...solid, density: 1 }), Math.sqrt(solid.c66[0]));
  const pole = (Complex.abs(s) * Math.sqrt(solid.density)) / slowest;
  const reach = 2 * (pole || 1 / maxAbs(strips.flatMap(({ to }) => to)));
  const sample = (k: number): number[] => {
    const { impedance, emission, travel } = wavesAt(solid, s, k);
    return [inverse(impedance), emission, times(travel(2 * deepest), emission)].flat().map((value) => k * value);
  };
  const panelAt = panelsFor(sample, reach, 1e-4);
  const { radials, depths } = pairUp(receivers, strips, wavesAt(solid, [0, 0], 1).rates, 2 * pole);

  const pitch = 6 * strips.length;
  const out = new Float64Array(3 * receivers.length * pitch);
  const end = maxAbs(radials.map(endOf));
  for (let index = 0; panelAt(index).start < end; index++) {
    const panel = panelAt(index);
    const [weigh, spectraOf] = [radialWeights(panel), depthSpectra(solid, s, panel)];
    for (const radial of radials) if (needs(radial, panel)) weigh(radial, radial.weights);
    for (const pair of depths) {
      const uses = pair.uses.filter(({ radial }) => needs(radial, panel));
      if (uses.length === 0) continue;
      const spectra = spectraOf(pair);
      for (const use of uses) addUse(use, spectra, pitch, out);
    }
  }
  return Array.from({ length: 3 * receivers.length }, (_, row) => out.subarray(row * pitch, (row + 1) * pitch));
}

const needs = (pair: RadialPair, { start }: Panel): boolean => start < endOf(pair);
