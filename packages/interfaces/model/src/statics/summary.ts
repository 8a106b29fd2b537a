import { formatNumber, formatPoint, groupBy, maxAbs } from '@greenbound/numerics';
import type { StaticSolution } from '@greenbound/statics';
import { describeSolver } from '../solver.ts';
import { formatTable, type Quantities, type Rows } from '../tables.ts';
import type { Comparison } from './exact.ts';
import type { StaticEntry } from './results.ts';

/** More probes than this are left to the files. */
const PROBES_SHOWN = 12;

const rowsOf = (label: string, quantities: object): string[][] =>
  Object.entries(quantities as Quantities).map(([name, value = 0], k) => [
    k === 0 ? label : '',
    name,
    typeof value === 'number' ? formatNumber(value) : formatPoint(value),
  ]);

/** A heading, and a row for each comparison. */
export function comparisonRows(comparisons: readonly Comparison[]): Rows {
  const kinds = groupBy(comparisons, ({ quantity }) => quantity.split(' ')[0]);
  const rows = comparisons.map(({ point, quantity, computed, exact }) => {
    const largest = maxAbs(kinds.get(quantity.split(' ')[0])?.map((each) => each.exact) ?? []);
    return [
      formatPoint(point),
      quantity,
      computed,
      exact,
      largest > 0 ? (Math.abs(computed - exact) / largest).toExponential(1) : '',
    ];
  });
  return [['point', 'quantity', 'computed', 'exact', 'error / largest'], ...rows];
}

function describeCase({ name, peaks, reactions, probes, exact, equilibrium }: StaticEntry): string[] {
  const section = (title: string, rows: (string | number)[][]): string[] =>
    rows.length > 0 ? [`${title}\n${formatTable(rows)}`] : [];
  const more = probes.length > PROBES_SHOWN ? ` (the first ${PROBES_SHOWN} of ${probes.length})` : '';
  return [
    ...(name === undefined ? [] : [`Load case: ${name}`]),
    ...section(
      'Peaks on the surface',
      Object.entries(peaks).map(([peak, { value, point }]) => [peak, value, `at ${formatPoint(point)}`]),
    ),
    ...section(
      `Reactions (out of balance by ${formatNumber(equilibrium, 2)} of the loads)`,
      Object.entries(reactions).flatMap(([group, reaction]) => rowsOf(group, reaction)),
    ),
    ...(exact?.length
      ? [`Probes\n${formatTable(comparisonRows(exact))}`]
      : section(
          `Probes${more}`,
          probes.slice(0, PROBES_SHOWN).flatMap(({ point, ...found }) => rowsOf(formatPoint(point), found)),
        )),
  ];
}

/** How the system was solved, in a sentence. */
export function describeSolve({ unknowns, order, solver, sources, timings }: StaticSolution): string {
  const seconds = Object.values(timings).reduce((sum, value) => sum + value);
  const kind = sources
    ? `at sources on the ${sources.curve}, ratio ${formatNumber(sources.ratio, 3)},`
    : `of degree ${order}`;
  return `Solved for ${unknowns} unknowns ${kind} in ${seconds.toFixed(1)} s (${describeSolver([solver])}).`;
}

/** The sections of the summary, after its heading. */
export const summarize = (entries: readonly StaticEntry[]): string[] => entries.flatMap(describeCase);
