// Restricted additive Schwarz (Cai and Sarkis 1999): the elements of each leaf are solved for together with their
// nearest neighbours, and only their own part of that solution is kept.
import type { Plan } from '@greenbound/assembly';
import { range } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { type LinearMap, type NearBlock, SEGMENT } from '@greenbound/solvers';
import { type DomainEquations, type LinearDensity, rowIntegrals } from './equations.ts';

const OVERLAP = 24;

interface Patch {
  /** The leaf's own unknowns come first. */
  unknowns: number[];
  /** Their rows of the inverse. */
  rows: Float64Array[];
}

/** The rows of the inverse of a complex matrix, by Gauss–Jordan elimination with row pivots. It overwrites `rows`. */
function invert(rows: Float64Array[]): Float64Array[] {
  const length = 2 * rows.length;
  const order = range(rows.length);
  for (let k = 0, at = 0; at < length; k++, at += 2) {
    const size = (i: number): number => Math.abs(rows[i][at]) + Math.abs(rows[i][at + 1]);
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (size(i) > size(best)) best = i;
    [rows[k], rows[best], order[k], order[best]] = [rows[best], rows[k], order[best], order[k]];
    const pivot = rows[k];
    const square = pivot[at] ** 2 + pivot[at + 1] ** 2;
    const [overRe, overIm] = [pivot[at] / square, -pivot[at + 1] / square];
    pivot[at] = 1;
    pivot[at + 1] = 0;
    for (let j = 0; j < length; j += 2) {
      const re = pivot[j] * overRe - pivot[j + 1] * overIm;
      pivot[j + 1] = pivot[j] * overIm + pivot[j + 1] * overRe;
      pivot[j] = re;
    }
    for (const row of rows) {
      if (row === pivot) continue;
      const re = row[at];
      const im = row[at + 1];
      row[at] = row[at + 1] = 0;
      for (let j = 0; j < length; j += 2) {
        row[j] -= re * pivot[j] - im * pivot[j + 1];
        row[j + 1] -= re * pivot[j + 1] + im * pivot[j];
      }
    }
  }
  return rows.map((row) => {
    const sorted = new Float64Array(length);
    for (let j = 0; j < length; j++) sorted[2 * order[j >> 1] + (j & 1)] = row[j];
    return sorted;
  });
}

/** Each leaf's elements, less those that an earlier domain has taken, and their neighbours. */
function patchesOf(
  domains: readonly DomainEquations[],
  near: readonly NearBlock[][],
): { own: number[]; around: number[] }[] {
  const taken = new Set<number>();
  return domains.flatMap(({ rows, segments, elements }, domain) => {
    const segmentAt = new Map(rows.map(({ first, segment }) => [first, segment]));
    const squared = (a: number, b: number): number =>
      (segments[SEGMENT * a] - segments[SEGMENT * b]) ** 2 +
      (segments[SEGMENT * a + 1] - segments[SEGMENT * b + 1]) ** 2;
    return near[domain].flatMap((block) => {
      const own = [...block.targets]
        .flatMap((target) => segmentAt.get(target) ?? [])
        .filter((segment) => !taken.has(elements[segment]));
      if (own.length === 0) return [];
      for (const segment of own) taken.add(elements[segment]);
      const around = [...block.segments]
        .filter((segment) => !own.includes(segment))
        .map((segment) => ({
          segment,
          gap: own.reduce((least, each) => Math.min(least, squared(each, segment)), Infinity),
        }))
        .sort((a, b) => a.gap - b.gap)
        .slice(0, OVERLAP);
      return { own: own.map((segment) => elements[segment]), around: around.map(({ segment }) => elements[segment]) };
    });
  });
}

export async function preconditionerOf(
  { boundary, unknowns: { nodes } }: Plan,
  domains: readonly DomainEquations[],
  near: readonly NearBlock[][],
  team: Team,
): Promise<LinearMap> {
  const unknownsOf = (element: number): number[] => nodes[boundary.space.nodesOf[element][0]].unknowns;
  const integrals = domains.map(rowIntegrals);
  const equations = new Map(domains.flatMap(({ rows }, domain) => rows.map((row) => [row.row, { domain, row }])));

  function matrixOf(elements: readonly number[], unknowns: readonly number[]): Float64Array[] {
    const columns = new Map(unknowns.map((unknown, column) => [unknown, 2 * column]));
    const add = (entries: Float64Array, density: LinearDensity, segment: number, re: number, im: number): void => {
      const { starts, factors } = density;
      for (let term = starts[segment]; term < starts[segment + 1]; term++) {
        const at = columns.get(density.unknowns[term]) as number;
        entries[at] += re * factors[2 * term] - im * factors[2 * term + 1];
        entries[at + 1] += re * factors[2 * term + 1] + im * factors[2 * term];
      }
    };
    const sides = elements.flatMap((element) => boundary.sides[element]);
    return unknowns.map((unknown) => {
      const entries = new Float64Array(2 * unknowns.length);
      const equation = equations.get(unknown);
      for (const { domain, index } of sides) {
        if (domain !== equation?.domain) continue;
        const values = integrals[domain](equation.row, index);
        add(entries, domains[domain].single, index, -values[0], -values[1]);
        add(entries, domains[domain].double, index, values[2], values[3]);
      }
      return entries;
    });
  }

  const groups = patchesOf(domains, near);
  const patches: Patch[] = [];
  for (const { own, around } of groups) {
    const elements = [...own, ...around];
    const unknowns = elements.flatMap(unknownsOf);
    patches.push({ unknowns, rows: invert(matrixOf(elements, unknowns)).slice(0, own.flatMap(unknownsOf).length) });
    await team.report('preconditioner', patches.length / groups.length);
  }
  return (b) => {
    const x = new Float64Array(b.length);
    for (const { unknowns, rows } of patches) {
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        let re = 0;
        let im = 0;
        for (let j = 0; j < unknowns.length; j++) {
          const at = 2 * unknowns[j];
          re += row[2 * j] * b[at] - row[2 * j + 1] * b[at + 1];
          im += row[2 * j] * b[at + 1] + row[2 * j + 1] * b[at];
        }
        x[2 * unknowns[i]] = re;
        x[2 * unknowns[i] + 1] = im;
      }
    }
    return x;
  };
}
