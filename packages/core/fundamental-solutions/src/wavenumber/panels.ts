import { dot, maxAbs, range, SolveError } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';

// A Hankel integral ∫ f(k) J(kr) dk is taken along the real axis, where no branch or pole can be passed on the wrong
// side. f is interpolated on panels that shrink towards its poles, and the oscillating factor is integrated against
// the interpolants on a finer rule (Filon's idea), so f is evaluated at few wavenumbers whatever r is.

export const PANEL_NODES = 16;
/** Radians of oscillation that one Gauss rule of the panels' order integrates. */
const RADIANS_IN_PIECE = 26;
const MOST_PANELS = 4000;

/** An interval of wavenumbers, and the Gauss nodes at which a spectrum is sampled on it. */
export interface Panel {
  start: number;
  end: number;
  nodes: number[];
}

function panelOn(start: number, end: number): Panel {
  return {
    start,
    end,
    nodes: Array.from(gaussLegendre(PANEL_NODES).points, (x) => start + ((end - start) * (1 + x)) / 2),
  };
}

/** The barycentric weights of the Gauss nodes. They also give the highest coefficient of an interpolant. */
function barycentric(): number[] {
  const { points, weights } = gaussLegendre(PANEL_NODES);
  return range(PANEL_NODES).map((j) => (-1) ** j * Math.sqrt((1 - points[j] ** 2) * weights[j]));
}

/**
 * Panels from 0 to infinity. Up to `reach`, beyond which the spectrum has no peak, they are halved until each value of
 * `sample` is interpolated to `tolerance` in the mean. From there on they double in length.
 */
export function panelsFor(sample: (k: number) => number[], reach: number, tolerance: number): (index: number) => Panel {
  const { points } = gaussLegendre(PANEL_NODES);
  const highest = [barycentric(), barycentric().map((weight, j) => weight * points[j])];
  const typical = maxAbs([0.25, 0.5, 1].flatMap((part) => sample(1.01 * part * reach)));
  const floor = Math.min(typical, maxAbs(sample(reach)));
  const panels: Panel[] = [];
  const add = (start: number, end: number): void => {
    const panel = panelOn(start, end);
    const samples = panel.nodes.map(sample);
    const columns = samples[0].map((_, entry) => samples.map((values) => values[entry]));
    const error = maxAbs(columns.flatMap((column) => highest.map((weights) => dot(weights, column))));
    if (error * (end - start) <= tolerance * floor * reach) panels.push(panel);
    else if (panels.length < MOST_PANELS && end - start > 1e-12 * reach) {
      add(start, (start + end) / 2);
      add((start + end) / 2, end);
    } else throw new SolveError('A wavenumber integral has a peak too sharp to resolve. Add some damping.');
  };
  for (const quarter of range(4)) add((quarter * reach) / 4, ((quarter + 1) * reach) / 4);
  return (index) => {
    for (let last = panels.length - 1; last < index; last++)
      panels.push(panelOn(panels[last].end, 2 * panels[last].end));
    return panels[index];
  };
}

/** Into how many pieces, a power of two, a panel is cut for a factor that oscillates as exp(ik·`length`). */
export const piecesFor = ({ start, end }: Panel, length: number): number =>
  2 ** Math.max(0, Math.ceil(Math.log2(((end - start) * length) / RADIANS_IN_PIECE + 0.75)));

/** The nodes of the finer rule. */
export function fineNodes({ start, end }: Panel, pieces: number): Float64Array {
  const { points } = gaussLegendre(PANEL_NODES);
  const nodes = new Float64Array(pieces * PANEL_NODES);
  for (let q = 0; q < nodes.length; q++)
    nodes[q] = start + ((end - start) * (Math.floor(q / PANEL_NODES) + (1 + points[q % PANEL_NODES]) / 2)) / pieces;
  return nodes;
}

/** So many pieces are merged at once. */
const GROUP = 32;
const mergers = new Map<number, Float64Array>();

/** Row j holds interpolant j of a panel at the nodes of its `pieces`. */
function mergerOf(pieces: number): Float64Array {
  const known = mergers.get(pieces);
  if (known) return known;
  const [{ points }, weights] = [gaussLegendre(PANEL_NODES), barycentric()];
  const columns = Array.from(fineNodes(panelOn(-1, 1), pieces), (x) => {
    const terms = weights.map((weight, j) => weight / (x - points[j]));
    const sum = terms.reduce((a, b) => a + b);
    return terms.map((term) => term / sum);
  });
  const matrix = Float64Array.from(range(PANEL_NODES).flatMap((j) => columns.map((column) => column[j])));
  mergers.set(pieces, matrix);
  return matrix;
}

const merged = new Float64Array(PANEL_NODES);

function merge(matrix: Float64Array, values: Float64Array, from: number, length: number): void {
  for (let j = 0; j < PANEL_NODES; j += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let q = 0, at = j * length; q < length; q++, at++) {
      const value = values[from + q];
      a += value * matrix[at];
      b += value * matrix[at + length];
      c += value * matrix[at + 2 * length];
      d += value * matrix[at + 3 * length];
    }
    merged[j] = a;
    merged[j + 1] = b;
    merged[j + 2] = c;
    merged[j + 3] = d;
  }
}

/** The weight of node q of the finer rule. */
export const fineWeight = ({ start, end }: Panel, pieces: number, q: number): number =>
  ((end - start) / (2 * pieces)) * gaussLegendre(PANEL_NODES).weights[q % PANEL_NODES];

/**
 * Turns a factor's weighted `values` at the {@link fineNodes} into its integrals against the panel's interpolants, which
 * are left in the first entries.
 */
export function toPanelWeights(pieces: number, values: Float64Array): void {
  for (let count = pieces; count > 1; count /= GROUP) {
    const group = Math.min(count, GROUP);
    const matrix = mergerOf(group);
    for (let piece = 0; piece * group < count; piece++) {
      merge(matrix, values, piece * group * PANEL_NODES, group * PANEL_NODES);
      values.set(merged, piece * PANEL_NODES);
    }
  }
}

/**
 * A smooth cut-off, for a spectrum that does not decay: e^(−x) Σ xʲ/j! over j < `order`, with x = (k/K)². It blurs the
 * field over a length of a few 1/K and keeps polynomials, so it changes nothing further than that from a singularity.
 */
export function taper(ratio: number, order: number): number {
  const x = ratio * ratio;
  let sum = 1;
  for (let j = order - 1; j > 0; j--) sum = 1 + (sum * x) / j;
  return sum * Math.exp(-x);
}
