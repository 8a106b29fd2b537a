import type { Measurement } from '@greenbound/dynamics';
import { formatCsv } from '@greenbound/io';
import { InputError } from '@greenbound/numerics';
import { numberReader } from '../decimal-mark.ts';
import { cellsOf, rowsIn, SEPARATORS } from '../delimited-text.ts';

const COLUMNS = ['omega', 'source', 'receiver', 'component', 're', 'im'] as const;
const ALIASES: Record<string, string> = { ω: 'omega', real: 're', imag: 'im', imaginary: 'im' };

export const formatMeasurements = (measurements: readonly Measurement[]): string =>
  formatCsv([
    COLUMNS,
    ...measurements.map(({ omega, source, receiver, component, displacement }) => [
      omega,
      source,
      receiver,
      component,
      ...displacement,
    ]),
  ]);

/** A heading without its unit. */
function nameOf(cell: string): string {
  const name = cell.replace(/^#\s*|\s*[([].*/g, '');
  return Object.hasOwn(ALIASES, name) ? ALIASES[name] : name;
}

/**
 * The rows under the heading `omega,source,receiver,component,re,im`, each with its line. The columns may come in any
 * order, and `frequency`, in cycles, may stand for `omega`.
 */
export function parseMeasurements(bytes: Uint8Array, file: string): { measurements: Measurement[]; lines: number[] } {
  const rows = rowsIn(bytes);
  const fail = (index: number, cause: string): never => {
    throw new InputError(`${file}:${index + 1}: ${cause}`);
  };
  const fits = (row: string, separator: string): boolean =>
    ['source', 'receiver'].every((name) => cellsOf(row, separator).map(nameOf).includes(name));
  const start = rows.findIndex((row) => SEPARATORS.some((separator) => fits(row, separator)));
  if (start < 0) fail(0, `The measurements need the heading ${COLUMNS.join(',')}.`);
  const separator = SEPARATORS.find((each) => fits(rows[start], each)) as string;
  const heading = cellsOf(rows[start], separator).map(nameOf);
  const inCycles = !heading.includes('omega') && heading.includes('frequency');
  const names = COLUMNS.map((name) => (name === 'omega' && inCycles ? 'frequency' : name));
  for (const name of names) {
    const count = heading.filter((each) => each === name).length;
    if (count !== 1) fail(start, `The heading must have one column "${name}", but has ${count}.`);
  }
  const found: ReturnType<typeof parseMeasurements> = { measurements: [], lines: [] };
  const data = rows
    .map((row, index) => ({ row, index, cells: cellsOf(row, separator) }))
    .filter(({ index, cells }) => index > start && cells.some((cell) => cell !== ''))
    .filter(({ row }) => !/^\s*(#\s|#$|%|\/\/)/.test(row) && !fits(row, separator));
  const numberIn = numberReader(data.flatMap(({ cells }) => names.map((name) => cells[heading.indexOf(name)] ?? '')));
  for (const { index, cells } of data) {
    if (cells.slice(heading.length).some((cell) => cell !== ''))
      fail(index, `This row has more cells than the heading. A decimal comma needs quotes, or ";" between the cells.`);
    const cellOf = (name: string): string => cells[heading.indexOf(name)] ?? '';
    const numberOf = (name: string): number =>
      numberIn(cellOf(name), (cause) => fail(index, cause)) ??
      fail(index, `Expected a number under "${name}", but found "${cellOf(name).slice(0, 40)}".`);
    found.lines.push(index + 1);
    found.measurements.push({
      omega: numberOf(names[0]) * (inCycles ? 2 * Math.PI : 1),
      source: numberOf('source'),
      receiver: numberOf('receiver'),
      component: cellOf('component') as Measurement['component'],
      displacement: [numberOf('re'), numberOf('im')],
    });
  }
  return found;
}
