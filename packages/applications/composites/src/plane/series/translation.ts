// Kolosov–Muskhelishvili potentials about the centre c of a disc of radius r, in ζ = (z − c)/r:
//
//     σxx + σyy = 4 Re Φ,     σyy − σxx + 2iσxy = 2 (conj(z − c) Φ′ + Ψ).
//
// Moving the centre by d adds conj(d) Φ′ to Ψ. A series holds Re Φ, Im Φ, Re Ψ and Im Ψ for each power in turn.

/** A disc, with the field of all that is inside it and the field that it lies in. */
export interface Disc {
  x: number;
  y: number;
  radius: number;
  /** By powers of 1/ζ. There is no net force, so they start at the second. */
  outgoing: Float64Array;
  /** By powers of ζ. */
  incident: Float64Array;
}

/** The most terms in a Fourier series. Its binomials then stay below 1e250. */
export const MOST_TERMS = 400;

export const seriesOf = (highest: number): Float64Array => new Float64Array(4 * (highest + 1));
export const highestOf = (series: Float64Array): number => series.length / 4 - 1;

const binomialRows: Float64Array[] = [];

/** C(m + n − 1, n) by m: the coefficients of (−t)ⁿ in (1 + t)⁻ᵐ. */
function binomials(n: number): Float64Array {
  while (binomialRows.length <= n) {
    const [row, above] = [new Float64Array(MOST_TERMS + 4), binomialRows.at(-1)];
    for (let m = 1; m < row.length; m++) row[m] = above ? row[m - 1] + above[m] : 1;
    binomialRows.push(row);
  }
  return binomialRows[n];
}

const work = seriesOf(MOST_TERMS + 3);
const powers = seriesOf(MOST_TERMS + 3);

/** Writes to `work` the outgoing series times wᵐ, with Ψ referred to a centre that lies (dx, dy) away. */
function weigh({ outgoing, radius }: Disc, highest: number, dx: number, dy: number, wr: number, wi: number): void {
  const [ex, ey] = [dx / radius, -dy / radius];
  for (let m = 2, pr = wr, pi = wi; m <= highest; m++) {
    const next = pr * wr - pi * wi;
    pi = pr * wi + pi * wr;
    pr = next;
    const at = 4 * m;
    const br = outgoing[at + 2] - (m - 1) * (outgoing[at - 4] * ex - outgoing[at - 3] * ey);
    const bi = outgoing[at + 3] - (m - 1) * (outgoing[at - 4] * ey + outgoing[at - 3] * ex);
    work[at] = outgoing[at] * pr - outgoing[at + 1] * pi;
    work[at + 1] = outgoing[at] * pi + outgoing[at + 1] * pr;
    work[at + 2] = br * pr - bi * pi;
    work[at + 3] = br * pi + bi * pr;
  }
}

/** Adds the field of `source` to the incident series of `target`, from and to no more than the given powers. */
export function addIncident(source: Disc, target: Disc, mostOutgoing: number, mostIncident: number): void {
  const dx = target.x - source.x;
  const dy = target.y - source.y;
  const inverse = 1 / (dx * dx + dy * dy);
  const highest = Math.min(mostOutgoing, highestOf(source.outgoing));
  weigh(source, highest, dx, dy, source.radius * dx * inverse, -source.radius * dy * inverse);
  const wr = -target.radius * dx * inverse;
  const wi = target.radius * dy * inverse;
  const { incident } = target;
  const last = Math.min(mostIncident, highestOf(incident));
  for (let n = 0, pr = 1, pi = 0; n <= last; n++) {
    const row = binomials(n);
    let ar = 0;
    let ai = 0;
    let br = 0;
    let bi = 0;
    for (let m = 2, at = 8; m <= highest; m++, at += 4) {
      const binomial = row[m];
      ar += binomial * work[at];
      ai += binomial * work[at + 1];
      br += binomial * work[at + 2];
      bi += binomial * work[at + 3];
    }
    incident[4 * n] += ar * pr - ai * pi;
    incident[4 * n + 1] += ar * pi + ai * pr;
    incident[4 * n + 2] += br * pr - bi * pi;
    incident[4 * n + 3] += br * pi + bi * pr;
    const next = pr * wr - pi * wi;
    pi = pr * wi + pi * wr;
    pr = next;
  }
}

/** Writes (re + i im)ᵏ to `powers`, at 2k and 2k + 1. */
function fillPowers(re: number, im: number, highest: number): void {
  powers[0] = 1;
  powers[1] = 0;
  for (let at = 2; at <= 2 * highest; at += 2) {
    powers[at] = powers[at - 2] * re - powers[at - 1] * im;
    powers[at + 1] = powers[at - 2] * im + powers[at - 1] * re;
  }
}

/** Adds `work[from]` times (re + i im) to `series[to]`. */
function addTerm(series: Float64Array, to: number, from: number, re: number, im: number): void {
  series[4 * to] += work[4 * from] * re - work[4 * from + 1] * im;
  series[4 * to + 1] += work[4 * from] * im + work[4 * from + 1] * re;
  series[4 * to + 2] += work[4 * from + 2] * re - work[4 * from + 3] * im;
  series[4 * to + 3] += work[4 * from + 2] * im + work[4 * from + 3] * re;
}

/** Adds the outgoing series of `part` to that of a disc around it. */
export function gatherOutgoing(part: Disc, whole: Disc): void {
  const [dx, dy, last] = [whole.x - part.x, whole.y - part.y, highestOf(whole.outgoing)];
  const highest = Math.min(last, highestOf(part.outgoing));
  weigh(part, highest, dx, dy, part.radius / whole.radius, 0);
  fillPowers(-dx / whole.radius, -dy / whole.radius, last);
  for (let n = 0; n <= last - 2; n++) {
    const row = binomials(n);
    for (let m = 2; m <= highest && m + n <= last; m++)
      addTerm(whole.outgoing, m + n, m, row[m] * powers[2 * n], row[m] * powers[2 * n + 1]);
  }
}

/** Adds the incident series of `whole` to that of a disc within it. */
export function spreadIncident(whole: Disc, part: Disc): void {
  const [ex, ey] = [(part.x - whole.x) / whole.radius, (part.y - whole.y) / whole.radius];
  const [highest, ratio] = [highestOf(whole.incident), part.radius / whole.radius];
  work.set(whole.incident);
  for (let n = 1; n <= highest; n++) {
    work[4 * n - 2] += n * (work[4 * n] * ex + work[4 * n + 1] * ey);
    work[4 * n - 1] += n * (work[4 * n + 1] * ex - work[4 * n] * ey);
  }
  fillPowers(ex, ey, highest);
  for (let n = 0, factor = 1; n <= Math.min(highest, highestOf(part.incident)); n++, factor *= ratio) {
    const row = binomials(n);
    for (let k = 0; k + n <= highest; k++) {
      const weight = factor * row[k + 1];
      addTerm(part.incident, n, k + n, weight * powers[2 * k], weight * powers[2 * k + 1]);
    }
  }
}
