// The results of a transient model, in the forms that its files, summary and report share.
import type { TimeResult, TransientSolution } from '@greenbound/dynamics';
import type { Mesh } from '@greenbound/geometry';
import type { FieldTable } from '@greenbound/io';
import { formatNumber } from '@greenbound/numerics';
import type { WaveGrid } from '../harmonic/results.ts';
import { type Rows, tablesOf, wordsOf } from '../tables.ts';

export interface TransientResults {
  solution: TransientSolution;
  /** The times whose fields are kept. */
  shown: TimeResult[];
  /** The mesh as it was given, with any faces in symmetry planes. */
  outline?: Mesh;
  /** For each single probe, its name. */
  probeNames: string[];
  grids: WaveGrid<TimeResult>[];
}

/** One quantity at one probe or support, with a row for each time. */
export interface PlaceHistory extends FieldTable {
  place: string;
}

export function historiesOf({ solution: { results }, probeNames }: TransientResults): PlaceHistory[] {
  const at = (place: string, pick: (result: TimeResult) => object): PlaceHistory[] =>
    tablesOf(results.map(pick)).flatMap((table) =>
      ['point', 'principalStresses'].includes(table.name) ? [] : [{ ...table, place }],
    );
  return [
    ...probeNames.flatMap((name, p) => at(name, ({ probes }) => probes[p])),
    ...Object.keys(results[0].reactions).flatMap((group) => at(group, ({ reactions }) => reactions[group])),
  ];
}

export const PEAK_HEADING = ['place', 'quantity', 'peak', 'at t'];

/** For each place and quantity: the largest value of any component, and when it comes. */
export function peakRows(all: TransientResults): Rows {
  return historiesOf(all).map(({ place, name, components, values }) => {
    let peak = { value: 0, step: 0, component: 0 };
    values.forEach((row, step) => {
      for (const [component, value] of row.entries())
        if (Math.abs(value) > Math.abs(peak.value)) peak = { value, step, component };
    });
    const quantity = `${wordsOf(name)} ${components?.[peak.component] ?? ''}`.trim();
    return [place, quantity, peak.value, all.solution.results[peak.step].time];
  });
}

export const timeName = ({ time }: TimeResult): string => `t = ${formatNumber(time, 5)}`;
