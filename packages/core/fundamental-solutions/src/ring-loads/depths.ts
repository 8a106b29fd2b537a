import { type Complex, zeros } from '@greenbound/numerics';
import { type Block, IDENTITY, inverse, MIRROR, plus, remembered, times } from '../wavenumber/blocks.ts';
import { PANEL_NODES, type Panel } from '../wavenumber/panels.ts';
import { type TransverseSolid, wavesAt } from '../wavenumber/waves.ts';
import { FORM_COUNT, formsOf, type Term } from './quantities.ts';

/** A receiver's depth and a strip's, with the terms that are needed of each. */
export interface DepthPair {
  depth: number;
  top: number;
  bottom: number;
  received: Term[];
  sent: Term[];
}

/** Where the values of a pair of forms start among the spectra of a panel. */
export const spectrumAt = (received: number, sent: number): number => 2 * PANEL_NODES * (FORM_COUNT * received + sent);

const NOTHING: Block = zeros(10);
const HALF: Block = IDENTITY.map((value) => value / 2);

/** The waves of one wavenumber, and the forms that receive and send them. */
function responseAt(solid: TransverseSolid, s: Complex, k: number) {
  const waves = wavesAt(solid, s, k);
  const forms = formsOf(solid, k, waves);
  return {
    forms,
    emitted: forms.map((form) => apply(waves.emission, form, zeros(6)).map((value) => k * value)),
    travel: waves.travel,
    reach: inverse(waves.decay),
    reflection: times(inverse(waves.impedance), times(MIRROR, waves.impedance)),
  };
}

function apply(m: Block, x: number[], out: number[]): number[] {
  out[0] = m[0] * x[0] - m[1] * x[1] + m[2] * x[2] - m[3] * x[3];
  out[1] = m[0] * x[1] + m[1] * x[0] + m[2] * x[3] + m[3] * x[2];
  out[2] = m[4] * x[0] - m[5] * x[1] + m[6] * x[2] - m[7] * x[3];
  out[3] = m[4] * x[1] + m[5] * x[0] + m[6] * x[3] + m[7] * x[2];
  out[4] = m[8] * x[4] - m[9] * x[5];
  out[5] = m[8] * x[5] + m[9] * x[4];
  return out;
}

/** By node: what arrives from the part of a strip above the receiver, from the part below, and from the surface. */
function arrivalsOf(responses: ReturnType<typeof responseAt>[]): (pair: DepthPair) => Block[][] {
  const travel = remembered((distance) => responses.map((each) => each.travel(distance)));
  const echo = remembered((depth) => travel(depth).map((block, node) => times(block, responses[node].reflection)));
  // The integral of exp(−Qz) from a distance on, and between two.
  const beyond = remembered((distance) => responses.map((each) => times(each.reach, each.travel(distance))));
  const gather = (near: number, far: number): Block[] => {
    const last = beyond(far);
    return beyond(Math.max(near, 0)).map((block, node) => plus(block, last[node], -1));
  };
  const [nothing, half] = [NOTHING, HALF].map((block) => responses.map(() => block));
  return ({ depth, top, bottom }) => {
    const flat = top === bottom;
    const rising = flat ? travel(top) : gather(top, bottom);
    const reflected = echo(depth).map((block, node) => times(block, rising[node]));
    if (flat && depth === top) return [half, half, reflected];
    return [
      depth <= top ? nothing : flat ? travel(depth - top) : gather(depth - bottom, depth - top),
      depth >= bottom ? nothing : flat ? travel(top - depth) : gather(top - depth, bottom - depth),
      reflected,
    ];
  };
}

/**
 * For one panel: k times the half-space's response between pairs of forms, at each node. The result is overwritten by
 * the next call.
 */
export function depthSpectra(solid: TransverseSolid, s: Complex, { nodes }: Panel): (pair: DepthPair) => Float64Array {
  const responses = nodes.map((k) => responseAt(solid, s, k));
  const spectra = new Float64Array(spectrumAt(FORM_COUNT, 0));
  const arrivals = arrivalsOf(responses);
  const [even, odd, way] = [zeros(6), zeros(6), zeros(10)];
  return (pair) => {
    const [above, below, reflected] = arrivals(pair);
    for (let node = 0; node < PANEL_NODES; node++) {
      const { forms, emitted } = responses[node];
      const [down, up, echo] = [above[node], below[node], reflected[node]];
      for (const sent of pair.sent) {
        // A wave that goes down takes the parity of its source's form, and one that goes up that of its receiver's.
        for (let at = 0; at < 10; at++) way[at] = echo[at] + sent.parity * down[at] + up[at];
        apply(way, emitted[sent.form], even);
        for (let at = 0; at < 10; at++) way[at] -= 2 * up[at];
        apply(way, emitted[sent.form], odd);
        for (const { form, parity } of pair.received) {
          const a = forms[form];
          const b = parity > 0 ? even : odd;
          const at = spectrumAt(form, sent.form) + 2 * node;
          spectra[at] = a[0] * b[0] - a[1] * b[1] + a[2] * b[2] - a[3] * b[3] + a[4] * b[4] - a[5] * b[5];
          spectra[at + 1] = a[0] * b[1] + a[1] * b[0] + a[2] * b[3] + a[3] * b[2] + a[4] * b[5] + a[5] * b[4];
        }
      }
    }
    return spectra;
  };
}
