// The Galerkin equations of all inclusions. Their unknowns are the incident tractions, from which each inclusion's own
// block gives the rest in closed form, for a hole too.
import { formatNumber, maxAbs, norm, SolveError } from '@greenbound/numerics';
import { gmres } from '@greenbound/solvers';
import {
  incidentTraction,
  interfaceTraction,
  type PlaneModuli,
  type SpringInclusion,
  scatter,
  termsOf,
  tractionOf,
} from './response.ts';
import { addIncident, MOST_TERMS, seriesOf } from './translation.ts';
import { DiscTree } from './tree.ts';

/** Inclusions in an unbounded matrix. */
export interface SeriesSystem {
  matrix: PlaneModuli;
  inclusions: readonly SpringInclusion[];
  /** σxx, σyy and σxy far away. */
  remote: readonly number[];
}

export interface SeriesSettings {
  /** For stresses, as a part of the remote stress. */
  tolerance: number;
  /** The highest harmonic on every rim. Default: as many on each as the tolerance needs. */
  terms?: number;
  gaussSeidel: boolean;
  report(fraction: number): Promise<void>;
}

/** The solved series. The inclusions' outgoing series, and the tree's, are up to date. */
export interface SeriesSolution {
  /** By inclusion. */
  incident: Float64Array[];
  tractions: Float64Array[];
  tree: DiscTree;
  iterations: number;
  /** By inclusion: the incident traction that its series leaves out, as a part of the remote stress. */
  tails: number[];
}

const FIRST_TERMS = 4;
/** Terms past the most, from which the tail of a series that is cut short is judged. */
const BEYOND = 100;
const MOST_ITERATIONS = 400;
const MOST_SWEEPS = 5000;

/** One vector that holds a traction for each inclusion. */
class Tractions {
  readonly all: Float64Array;
  readonly each: Float64Array[];

  constructor(terms: readonly number[]) {
    this.all = new Float64Array(terms.reduce((sum, count) => sum + 4 * count + 2, 0));
    let end = 0;
    this.each = terms.map((count) => {
      end += 4 * count + 2;
      return this.all.subarray(end - 4 * count - 2, end);
    });
  }
}

/** The fewest terms that leave out less than `allowed` of a traction, and what is left out after `kept` terms. */
function tailOf(traction: Float64Array, kept: number, allowed: number): { needed: number; tail: number } {
  const sizeOf = (m: number): number =>
    Math.hypot(traction[4 * m - 2], traction[4 * m - 1]) + Math.hypot(traction[4 * m], traction[4 * m + 1]);
  const last = termsOf(traction);
  // The terms after the last go on falling as the ones before it did.
  const decay = Math.min(
    0.999,
    ((sizeOf(last) + sizeOf(last - 1)) / (sizeOf(last - 4) + sizeOf(last - 5) || 1)) ** 0.25,
  );
  const found = { needed: 0, tail: 0 };
  for (let m = last, sum = (sizeOf(last) * decay) / (1 - decay); m > 0; m--) {
    sum += sizeOf(m);
    if (m > kept) found.tail = sum;
    if (sum > allowed) found.needed ||= m;
  }
  return found;
}

/** Solves with few terms first, and adds terms on each rim until what they leave out is within the tolerance. */
export async function solveSeries(
  { matrix, inclusions, remote }: SeriesSystem,
  { tolerance, terms: fixed, gaussSeidel, report }: SeriesSettings,
): Promise<SeriesSolution> {
  const size = maxAbs(remote) || 1;
  const tree = new DiscTree(inclusions, Math.max(1e-16, 0.01 * tolerance));
  const scratch = tractionOf(MOST_TERMS);
  let [iterations, reached] = [0, 0];
  const hear = (error: number): Promise<void> => {
    iterations++;
    reached = Math.max(reached, Math.min(1, Math.log(error / size) / Math.log(0.1 * tolerance)));
    return report(reached);
  };
  const failure = (error: number): SolveError =>
    new SolveError(
      `The inclusions' tractions did not converge: after ${iterations} iterations they are still in error by ${formatNumber(error / size, 2)} of the remote stress. Loosen the tolerance, or part the closest inclusions.`,
    );

  const respond = (inclusion: SpringInclusion, incident: Float64Array): void => {
    interfaceTraction(inclusion, matrix, incident, scratch);
    scatter(inclusion, incident, scratch);
  };
  const startIncident = ({ incident }: SpringInclusion, load: number): void => {
    incident.fill(0);
    incident[0] = (load * (remote[0] + remote[1])) / 4;
    incident[2] = (load * (remote[1] - remote[0])) / 2;
    incident[3] = load * remote[2];
  };
  /** The incident tractions that the responses to `from` cause, with `load` times the remote stress. */
  const interact = (from: Tractions, to: Tractions, load: number): Float64Array => {
    inclusions.forEach((inclusion, k) => {
      respond(inclusion, from.each[k]);
      startIncident(inclusion, load);
    });
    tree.interact();
    for (const [k, inclusion] of inclusions.entries()) incidentTraction(inclusion, to.each[k]);
    return to.all;
  };
  const lengthen = (terms: readonly number[]): Tractions => {
    for (const [k, inclusion] of inclusions.entries()) inclusion.incident = seriesOf(terms[k]);
    return new Tractions(terms);
  };

  async function byGmres(known: Tractions, goal: number): Promise<void> {
    const [from, to] = [0, 1].map(() => new Tractions(known.each.map(termsOf)));
    const residual = interact(known, to, 1).map((value, i) => value - known.all[i]);
    const start = norm(residual);
    if (start <= goal) return;
    const multiply = (x: Float64Array): Float64Array => {
      from.all.set(x);
      return interact(from, to, 0).map((value, i) => x[i] - value);
    };
    const onIteration = (left: number): Promise<void> => hear(left * start);
    const step = await gmres(multiply, residual, {
      tolerance: goal / start,
      maxIterations: MOST_ITERATIONS,
      onIteration,
    });
    if (!(step.residual * start <= 10 * goal)) throw failure(step.residual * start);
    for (const [i, change] of step.x.entries()) known.all[i] += change;
  }

  async function bySweeps(known: Tractions, goal: number): Promise<void> {
    for (const [k, inclusion] of inclusions.entries()) respond(inclusion, known.each[k]);
    for (let sweep = 0, before = Infinity; ; sweep++) {
      const old = known.all.slice();
      for (const [k, inclusion] of inclusions.entries()) {
        startIncident(inclusion, 1);
        for (const other of inclusions) if (other !== inclusion) addIncident(other, inclusion, Infinity, Infinity);
        incidentTraction(inclusion, known.each[k]);
        respond(inclusion, known.each[k]);
        await report(reached);
      }
      const change = maxAbs(old.map((value, i) => value - known.all[i]));
      await hear(change);
      // The changes still to come form a geometric series.
      if (change <= goal * Math.max(0.02, 1 - change / before)) return;
      if (sweep === MOST_SWEEPS || !Number.isFinite(change)) throw failure(change);
      before = change;
    }
  }

  let terms = inclusions.map(() => fixed ?? FIRST_TERMS);
  let incident: Float64Array[] = [];
  // Solving further than the terms resolve is wasted, so the goal tightens as they grow.
  for (let goal = fixed ? tolerance : Math.max(tolerance, 0.1); ; ) {
    const known = lengthen(terms);
    for (const [k, inclusion] of inclusions.entries()) {
      inclusion.outgoing = seriesOf(terms[k] + 2);
      known.each[k].set(incident[k] ?? []);
    }
    await (gaussSeidel ? bySweeps : byGmres)(known, 0.25 * goal * size);
    incident = known.each;

    const longer = lengthen(terms.map((count) => Math.min(MOST_TERMS + BEYOND, 2 * count + 4)));
    interact(known, longer, 1);
    const found = longer.each.map((traction, k) => tailOf(traction, terms[k], 0.25 * tolerance * size));
    const next = found.map(({ needed }, k) =>
      fixed || needed <= terms[k] ? terms[k] : Math.min(MOST_TERMS, Math.ceil(1.1 * needed) + 1),
    );
    const tails = found.map(({ tail }) => tail / size);
    const settled = next.every((count, k) => count === terms[k]);
    if (settled && goal === tolerance) {
      const tractions = incident.map((own, k) => {
        const traction = tractionOf(terms[k]);
        interfaceTraction(inclusions[k], matrix, own, traction);
        return traction;
      });
      return { incident, tractions, tree, iterations, tails };
    }
    goal = settled ? tolerance : Math.max(tolerance, Math.min(goal, maxAbs(tails) ** 2));
    terms = next;
  }
}
