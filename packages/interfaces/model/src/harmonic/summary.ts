import type { FrequencyResult, HarmonicSolution } from '@greenbound/dynamics';
import { formatNumber, formatPoint } from '@greenbound/numerics';
import { describeSolver } from '../solver.ts';
import { formatTable, type Rows } from '../tables.ts';
import { amplitudesOf, formatPhasors, phasorTables } from './phasor-tables.ts';
import { frequencyName, type HarmonicResults, placesOf } from './results.ts';

/** A longer sweep is summarized by its peaks. */
export const FREQUENCIES_LISTED = 4;
const PLACES_LISTED = 12;

/** How the sweep was solved, in a sentence or two. */
export function describeSweep({ unknowns, order, results }: HarmonicSolution): string {
  const seconds = results.flatMap(({ timings }) => Object.values(timings)).reduce((sum, value) => sum + value);
  const nodes = results.reduce(
    (least, { nodesPerWavelength = Infinity }) => Math.min(least, nodesPerWavelength),
    Infinity,
  );
  const count = results.length > 1 ? `${results.length} frequencies` : 'one frequency';
  const resolution = nodes < Infinity ? ` The mesh has at least ${formatNumber(nodes, 2)} nodes to a wavelength.` : '';
  return `Solved for ${unknowns} unknowns of degree ${order} at ${count} in ${seconds.toFixed(1)} s (${describeSolver(results.map(({ solver }) => solver))}).${resolution}`;
}

const indexOfLargest = (values: readonly number[]): number =>
  values.reduce((best, value, k) => (value > values[best] || Number.isNaN(values[best]) ? k : best), 0);

/** Each quantity at the probes and supports, and the strongest far field, at one frequency. */
export function responseRows(all: HarmonicResults, result: FrequencyResult): Rows {
  const { farField = [] } = result;
  const near = placesOf(all, result).flatMap(([place, found]) =>
    phasorTables([found]).map((table) => [place, table.name, formatPhasors(table, 0)]),
  );
  const far = phasorTables(farField.map(({ direction, ...found }) => found)).map((table) => {
    const strongest = indexOfLargest(amplitudesOf(table));
    return [
      `far towards ${formatPoint(farField[strongest].direction.map((x) => Number(x.toFixed(3))))}`,
      `${table.name}, at its strongest`,
      formatPhasors(table, strongest),
    ];
  });
  return [...near, ...far];
}

/** The largest amplitude over the sweep of each quantity at the probes and supports, and where it is. */
export function peakRows(all: HarmonicResults): Rows {
  const { results } = all.solution;
  const places = results.map((result) => placesOf(all, result));
  return places[0].flatMap(([place], p) =>
    phasorTables(places.map((each) => each[p][1]))
      .filter(({ name }) => !/stress$/i.test(name))
      .map((table) => {
        const amplitudes = amplitudesOf(table);
        const peak = indexOfLargest(amplitudes);
        return [place, table.name, amplitudes[peak], frequencyName(all, results[peak])];
      }),
  );
}

/** The sections of the summary, after its heading. */
export function summarize(all: HarmonicResults): string[] {
  const { results } = all.solution;
  const section = (title: string, rows: Rows): string[] => {
    const places = [...new Set(rows.map(([place]) => place))];
    const listed = rows.filter(([place]) => places.indexOf(place) < PLACES_LISTED);
    const more = listed.length < rows.length ? ` (the first ${PLACES_LISTED} places of ${places.length})` : '';
    const table = listed.map(([place, ...rest], k) => [place === listed[k - 1]?.[0] ? '' : place, ...rest]);
    return rows.length > 0 ? [`${title}${more}\n${formatTable(table)}`] : [];
  };
  if (results.length > FREQUENCIES_LISTED) return section('Largest amplitudes over the sweep', peakRows(all));
  return results.flatMap((result) => section(`At ${frequencyName(all, result)}`, responseRows(all, result)));
}
