import { maxAbs } from '@greenbound/numerics';
import type { TablePanel } from '@greenbound/report';
import { formatTable, type Rows } from '../tables.ts';

/** A table, or none if it has no rows. */
export const tableOf = (title: string, heading: readonly string[], rows: Rows): TablePanel[] =>
  rows.length > 0 ? [{ kind: 'table', title, heading, rows }] : [];

/** The tables for a terminal. */
export const summaryOf = (title: string | undefined, tables: readonly TablePanel[]): string =>
  [
    ...(title ? [title] : []),
    ...tables.map((table) => `${table.title}\n${formatTable([table.heading, ...table.rows])}`),
  ].join('\n\n');

/** Shows as zero what is only noise beside `values`. */
export function quietBeside(values: readonly number[], noise = 1e-9): (value: number) => number {
  const floor = noise * maxAbs(values);
  return (value) => (Math.abs(value) <= floor ? 0 : value);
}

export const percent = (part: number): string => `${Number((100 * part).toPrecision(2))} %`;
