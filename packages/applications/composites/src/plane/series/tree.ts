// The fast multipole method (Greengard and Rokhlin 1987) on a binary tree of discs, whose leaves are the inclusions.
import { addIncident, type Disc, gatherOutgoing, seriesOf, spreadIncident } from './translation.ts';

/** An inclusion, or a disc around several. */
interface Cluster {
  disc: Disc;
  /** None for an inclusion. */
  parts: Cluster[];
}

/** A cluster's series is used where each term is at most this part of the one before. */
const DECAY = 0.45;

/** Sums the fields of all inclusions, at each other or at a point, in a time nearly proportional to their number. */
export class DiscTree {
  readonly #root: Cluster;
  /** Parts before wholes. */
  readonly #clusters: Cluster[] = [];
  readonly #pairs: { a: Disc; b: Disc; termsOfA: number; termsOfB: number }[] = [];
  readonly #tolerance: number;

  /** Series are cut where their terms have fallen by `tolerance`. */
  constructor(inclusions: readonly Disc[], tolerance: number) {
    this.#tolerance = tolerance;
    this.#root = this.#enclose(inclusions);
    for (const { parts } of this.#clusters) this.#pair(parts[0], parts[1]);
  }

  #terms(decay: number): number {
    return decay < 1 ? 2 + Math.ceil(Math.log(this.#tolerance) / Math.log(decay)) : Infinity;
  }

  #enclose(discs: readonly Disc[]): Cluster {
    if (discs.length === 1) return { disc: discs[0], parts: [] };
    const [across, along] = (['x', 'y'] as const).map((axis) => {
      const low = discs.reduce((least, disc) => Math.min(least, disc[axis] - disc.radius), Infinity);
      const high = discs.reduce((most, disc) => Math.max(most, disc[axis] + disc.radius), -Infinity);
      return { middle: (low + high) / 2, width: high - low };
    });
    const [x, y, axis] = [across.middle, along.middle, across.width > along.width ? 'x' : 'y'] as const;
    const radius = discs.reduce((most, disc) => Math.max(most, Math.hypot(disc.x - x, disc.y - y) + disc.radius), 0);
    const sorted = discs.toSorted((a, b) => a[axis] - b[axis]);
    const half = discs.length >> 1;
    const highest = this.#terms(DECAY);
    const cluster = {
      disc: { x, y, radius, outgoing: seriesOf(highest), incident: seriesOf(highest) },
      parts: [this.#enclose(sorted.slice(0, half)), this.#enclose(sorted.slice(half))],
    };
    this.#clusters.push(cluster);
    return cluster;
  }

  #pair(a: Cluster, b: Cluster): void {
    const apart = Math.hypot(a.disc.x - b.disc.x, a.disc.y - b.disc.y);
    const decayOfA = a.disc.radius / Math.max(0, apart - b.disc.radius);
    const decayOfB = b.disc.radius / Math.max(0, apart - a.disc.radius);
    if (!((a.parts.length > 0 && decayOfA > DECAY) || (b.parts.length > 0 && decayOfB > DECAY))) {
      this.#pairs.push({ a: a.disc, b: b.disc, termsOfA: this.#terms(decayOfA), termsOfB: this.#terms(decayOfB) });
      return;
    }
    const splitA = b.parts.length === 0 || (a.parts.length > 0 && a.disc.radius > b.disc.radius);
    for (const part of (splitA ? a : b).parts) this.#pair(part, splitA ? b : a);
  }

  /** Brings the clusters' outgoing series up to date with the inclusions'. */
  gather(): void {
    for (const { disc, parts } of this.#clusters) {
      disc.outgoing.fill(0);
      for (const part of parts) gatherOutgoing(part.disc, disc);
    }
  }

  /** Adds to each inclusion's incident series the fields of all the others. */
  interact(): void {
    this.gather();
    for (const { disc } of this.#clusters) disc.incident.fill(0);
    for (const { a, b, termsOfA, termsOfB } of this.#pairs) {
      addIncident(a, b, termsOfA, termsOfB);
      addIncident(b, a, termsOfB, termsOfA);
    }
    for (const { disc, parts } of this.#clusters.toReversed())
      for (const part of parts) spreadIncident(disc, part.disc);
  }

  /** Visits discs whose outgoing series add up to the whole field at a point, each with the highest power that counts. */
  around(x: number, y: number, visit: (disc: Disc, highest: number) => void, { disc, parts } = this.#root): void {
    const decay = disc.radius / Math.sqrt((x - disc.x) ** 2 + (y - disc.y) ** 2);
    if (parts.length === 0 || decay <= DECAY) visit(disc, this.#terms(decay));
    else for (const part of parts) this.around(x, y, visit, part);
  }
}
