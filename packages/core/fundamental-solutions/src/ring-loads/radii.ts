import { range } from '@greenbound/numerics';
import { realBessel } from '../wavenumber/bessel.ts';
import {
  fineNodes,
  fineWeight,
  PANEL_NODES,
  type Panel,
  piecesFor,
  taper,
  toPanelWeights,
} from '../wavenumber/panels.ts';

/** A receiver's radius and a strip's. */
export interface RadialPair {
  radius: number;
  inner: number;
  outer: number;
  /** K of the taper. */
  cutoff: number;
  /** Bit 4n + m is set if the receiver's Jₙ meets the strip's Jₘ. */
  orders: number;
}

export const ORDERS = 4;
export const TAPER_ORDER = 7;
/** The taper is below 1e-6, and below 1e-11, from this many K on. A delta function needs the second. */
const [TAPER_END, FAR_END] = [5.3, 6.5];

// On a strip's own cylinder the field has a jump and a kink, and a slip puts a delta function there. Blurring these
// errs by terms in K, 1/K and 1/K³, which four tapers cancel.
const STRETCHES = [1, 1.25, 1.5, 1.75];
const SHARES = (() => {
  const raw = STRETCHES.map((a) => STRETCHES.reduce((share, b) => (a === b ? share : share / (a * a - b * b)), a ** 3));
  const sum = raw.reduce((a, b) => a + b);
  return raw.map((share) => share / sum);
})();

const onOwnCylinder = ({ radius, inner, outer }: RadialPair): boolean => radius === inner && radius === outer;

/** The wavenumber beyond which a pair needs nothing. */
export const endOf = (pair: RadialPair): number =>
  pair.cutoff * (onOwnCylinder(pair) ? FAR_END * STRETCHES[3] : TAPER_END);

function taperOf(pair: RadialPair, k: number): number {
  if (!onOwnCylinder(pair)) return taper(k / pair.cutoff, TAPER_ORDER);
  return STRETCHES.reduce((sum, stretch, j) => sum + SHARES[j] * taper(k / (stretch * pair.cutoff), TAPER_ORDER), 0);
}

/** At each wavenumber: J₀(kr) to J₃(kr), and then ∫ Jₙ(kr) r dr from the axis for n ≤ 2. */
function besselRows(wavenumbers: Float64Array, radius: number): Float64Array[] {
  const rows = range(ORDERS + 3).map(() => new Float64Array(wavenumbers.length));
  const J = new Float64Array(ORDERS);
  for (let q = 0; q < wavenumbers.length; q++) {
    const k = wavenumbers[q];
    const x = k * radius;
    const integral = realBessel(x, J);
    for (let n = 0; n < ORDERS; n++) rows[n][q] = J[n];
    rows[4][q] = (x * J[1]) / (k * k);
    // Near the axis the closed forms cancel.
    rows[5][q] = (x < 0.02 ? (x ** 3 / 6) * (1 - (3 * x * x) / 40) : integral - x * J[0]) / (k * k);
    rows[6][q] = (x < 0.02 ? (x ** 4 / 32) * (1 - (x * x) / 18) : 2 - 2 * J[0] - x * J[1]) / (k * k);
  }
  return rows;
}

/** For one panel: the weights of its nodes for each product of Bessel functions, at (4n + m) · nodes. */
export function radialWeights(panel: Panel): (pair: RadialPair, out: Float64Array) => void {
  const rules = new Map<
    number,
    { wavenumbers: Float64Array; work: Float64Array[]; rows: Map<number, Float64Array[]> }
  >();
  return (pair, out) => {
    const pieces = piecesFor(panel, pair.radius + pair.outer);
    if (!rules.has(pieces)) {
      const wavenumbers = fineNodes(panel, pieces);
      rules.set(pieces, { wavenumbers, work: range(3).map(() => wavenumbers.slice()), rows: new Map() });
    }
    const { wavenumbers, work, rows } = rules.get(pieces) as NonNullable<ReturnType<typeof rules.get>>;
    const [here, inner, outer] = [pair.radius, pair.inner, pair.outer].map((radius) => {
      if (!rows.has(radius)) rows.set(radius, besselRows(wavenumbers, radius));
      return rows.get(radius) as Float64Array[];
    });
    const [tapers, sent, product] = work;
    const count = wavenumbers.length;
    for (let q = 0; q < count; q++) tapers[q] = fineWeight(panel, pieces, q) * taperOf(pair, wavenumbers[q]);
    for (let m = 0; m < ORDERS; m++) {
      if ((pair.orders & (0x1111 << m)) === 0) continue;
      if (pair.inner === pair.outer) for (let q = 0; q < count; q++) sent[q] = tapers[q] * pair.outer * outer[m][q];
      else for (let q = 0; q < count; q++) sent[q] = tapers[q] * (outer[ORDERS + m][q] - inner[ORDERS + m][q]);
      for (let n = 0; n < ORDERS; n++) {
        if ((pair.orders & (1 << (ORDERS * n + m))) === 0) continue;
        const received = here[n];
        for (let q = 0; q < count; q++) product[q] = received[q] * sent[q];
        toPanelWeights(pieces, product);
        for (let j = 0; j < PANEL_NODES; j++) out[(ORDERS * n + m) * PANEL_NODES + j] = product[j];
      }
    }
  };
}
