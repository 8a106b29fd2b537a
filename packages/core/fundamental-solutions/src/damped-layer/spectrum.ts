import { Complex, range } from '@greenbound/numerics';
import { realBessel } from '../wavenumber/bessel.ts';
import { type Block, inverse, MIRROR, plus, remembered, times, UU, UW, VV, WU, WW } from '../wavenumber/blocks.ts';
import {
  fineNodes,
  fineWeight,
  PANEL_NODES,
  type Panel,
  panelsFor,
  piecesFor,
  taper,
  toPanelWeights,
} from '../wavenumber/panels.ts';
import { type TransverseSolid, wavesAt } from '../wavenumber/waves.ts';

// What the two faces reflect. With (X, Y) the horizontal offset of the point from the force, the displacements are
//
//     force along x:  a + b (X² − Y²),  2bXY,  cX        force along z:  dX,  dY,  e
//
// where a … e are smooth functions of r² = X² + Y² and of the two depths.

/** The real and imaginary parts of a … e. */
export const PARTS = 10;

const TAPER_ORDER = 12;
/** K of the taper, times the distance to the nearest image; and where it ends, in K. */
const [SHARPNESS, TAPER_END] = [13, 7.1];
/** exp(−kz) is negligible from this kz on. */
const DECAYED = 30;

/** The waves of a layer at one Laplace parameter. */
export interface LayerSpectrum {
  /** No guided wave has a greater wavenumber. */
  reach: number;
  /**
   * a … e on a grid, as `[source depth][part][radius][depth]`. No pair of its points is nearer than `height` to an
   * image along z, nor nearer than `distance` in all.
   */
  reflections(grid: Grid, height: number, distance: number): Float64Array;
}

export interface Grid {
  radii: readonly number[];
  depths: readonly number[];
  sourceDepths: readonly number[];
}

/** What leaves a face, for a wave that meets the `same` face or the `other`: from the symmetric and antisymmetric plates. */
function echoesAt(solid: TransverseSolid, thickness: number, s: Complex, k: number) {
  const waves = wavesAt(solid, s, k);
  const [turned, across] = [times(MIRROR, waves.impedance), waves.travel(thickness)];
  const [even, odd] = [-1, 1].map((sign) => times(inverse(plus(waves.impedance, times(turned, across), sign)), turned));
  const [same, other] = [1, -1].map((sign) => plus(even, odd, sign).map((value) => (value * k) / (4 * Math.PI)));
  return { waves, same, other };
}

/** For one panel: the waves that reach a depth from each face, and those that each face sends for a force at a depth. */
function panelWaves(solid: TransverseSolid, thickness: number, s: Complex, { nodes }: Panel) {
  const echoes = nodes.map((k) => echoesAt(solid, thickness, s, k));
  const fromBottom = remembered((z) => echoes.map(({ waves }) => waves.travel(z)));
  const fromTop = remembered((z) => echoes.map(({ waves }) => times(MIRROR, waves.travel(thickness - z))));
  const sent = (z: number): Block[][] =>
    echoes.map(({ waves, same, other }) => {
      const falling = times(waves.travel(z), waves.emission);
      const rising = times(waves.travel(thickness - z), times(waves.emission, MIRROR));
      return [plus(times(same, falling), times(other, rising)), plus(times(other, falling), times(same, rising))];
    });
  return { fromBottom, fromTop, sent: remembered((z) => sent(z).flat()) };
}

/** The weights of a panel's nodes for J₀(kr), J₁(kr)/r and J₂(kr)/r², as `[order][radius][node]`. */
function besselWeights(panel: Panel, radii: readonly number[], cutoff: number): Float64Array {
  const pieces = piecesFor(panel, Math.max(...radii));
  const wavenumbers = fineNodes(panel, pieces);
  const measures = wavenumbers.map((k, q) => fineWeight(panel, pieces, q) * taper(k / cutoff, TAPER_ORDER));
  const [J, rows] = [new Float64Array(3), range(3).map(() => wavenumbers.slice())];
  const weights = new Float64Array(3 * radii.length * PANEL_NODES);
  radii.forEach((r, i) => {
    for (let q = 0; q < wavenumbers.length; q++) {
      realBessel(wavenumbers[q] * r, J);
      for (let n = 0, factor = measures[q]; n < 3; n++, factor /= r) rows[n][q] = factor * J[n];
    }
    rows.forEach((row, n) => {
      toPanelWeights(pieces, row);
      weights.set(row.subarray(0, PANEL_NODES), (n * radii.length + i) * PANEL_NODES);
    });
  });
  return weights;
}

/** The Bessel function's order in each of a … e. */
const ORDERS = [0, 2, 1, 1, 0];
const amplitudes = new Float64Array(PARTS * PANEL_NODES);

/** Adds the weighted sums of {@link amplitudes} for each part and radius, `pitch` apart. */
function addTransforms(weights: Float64Array, radii: number, out: Float64Array, first: number, pitch: number): void {
  for (let part = 0; part < PARTS; part += 2) {
    for (let i = 0, w = ORDERS[part >> 1] * radii * PANEL_NODES; i < radii; i++) {
      let re = 0;
      let im = 0;
      for (let at = part * PANEL_NODES; at < (part + 1) * PANEL_NODES; at++, w++) {
        re += weights[w] * amplitudes[at];
        im += weights[w] * amplitudes[at + PANEL_NODES];
      }
      out[first + (part * radii + i) * pitch] += re;
      out[first + ((part + 1) * radii + i) * pitch] += im;
    }
  }
}

function addPanel(
  waves: ReturnType<typeof panelWaves>,
  weights: Float64Array,
  { radii, depths, sourceDepths }: Grid,
  out: Float64Array,
): void {
  sourceDepths.forEach((sourceDepth, l) => {
    const sent = waves.sent(sourceDepth);
    depths.forEach((depth, j) => {
      const [fromBottom, fromTop] = [waves.fromBottom(depth), waves.fromTop(depth)];
      for (let node = 0; node < PANEL_NODES; node++) {
        const G = plus(times(fromBottom[node], sent[2 * node]), times(fromTop[node], sent[2 * node + 1]));
        for (let part = 0, at = node; part < 2; part++, at += PANEL_NODES) {
          amplitudes[at] = (G[UU + part] + G[VV + part]) / 2;
          amplitudes[at + 2 * PANEL_NODES] = (G[VV + part] - G[UU + part]) / 2;
          amplitudes[at + 4 * PANEL_NODES] = G[WU + part];
          amplitudes[at + 6 * PANEL_NODES] = -G[UW + part];
          amplitudes[at + 8 * PANEL_NODES] = G[WW + part];
        }
      }
      addTransforms(weights, radii.length, out, l * PARTS * radii.length * depths.length + j, depths.length);
    });
  });
}

export function layerSpectrum(solid: TransverseSolid, thickness: number, s: Complex): LayerSpectrum {
  // Rayleigh waves are no slower than 2/3 of shear waves, and bending waves have k⁴ ≤ 12 k_s²/h².
  const shear = Complex.abs(s) * Math.sqrt(solid.density / Complex.abs(solid.c44));
  const reach = Math.hypot(1.5 * shear, 1.9 * Math.sqrt(shear / thickness));
  const sample = (k: number): number[] => {
    const { waves, same, other } = echoesAt(solid, thickness, s, k);
    return [same, other].flatMap((echo) => times(echo, waves.emission));
  };
  const panelAt = panelsFor(sample, 1.5 * reach, 1e-6);
  const known: ReturnType<typeof panelWaves>[] = [];
  return {
    reach,
    reflections(grid, height, distance) {
      const cutoff = Math.max(reach, SHARPNESS / distance);
      const end = Math.min(TAPER_END * cutoff, reach + DECAYED / height);
      const out = new Float64Array(PARTS * grid.radii.length * grid.depths.length * grid.sourceDepths.length);
      for (let index = 0; panelAt(index).start < end; index++) {
        known[index] ??= panelWaves(solid, thickness, s, panelAt(index));
        addPanel(known[index], besselWeights(panelAt(index), grid.radii, cutoff), grid, out);
      }
      return out;
    },
  };
}
