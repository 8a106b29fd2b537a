// Tables of complex amplitudes, whatever their names.
import { Complex, formatNumber, norm } from '@greenbound/numerics';
import type { ViewField } from '@greenbound/report';
import { tablesOf } from '../tables.ts';

/** Lists of numbers that are not complex numbers. */
const REAL_VECTORS = ['point', 'direction'];

const isPhasor = (name: string, value: unknown): boolean => Array.isArray(value) && !REAL_VECTORS.includes(name);

/** One table for each quantity, from the quantities at each place. Only those of complex ones have `imaginary`. */
export function phasorTables(places: readonly object[]): ViewField[] {
  const partOf = (part: number) => (place: object) =>
    Object.fromEntries(
      Object.entries(place).flatMap(([name, value]) => {
        if (!isPhasor(name, value)) return part === 0 ? [[name, value]] : [];
        return [[name, typeof value[0] === 'number' ? value[part] : value.map((each: Complex) => each[part])]];
      }),
    );
  const [real, imaginary] = [0, 1].map((part) => tablesOf(places.map(partOf(part))));
  return real.map((table) => ({ ...table, imaginary: imaginary.find(({ name }) => name === table.name)?.values }));
}

/** Complex tables as real ones, named `…_re` and `…_im`. */
export const splitTables = (tables: readonly ViewField[]): ViewField[] =>
  tables.flatMap(({ imaginary, ...table }) =>
    imaginary
      ? [
          { ...table, name: `${table.name}_re` },
          { ...table, name: `${table.name}_im`, values: imaginary },
        ]
      : [table],
  );

/** A heading and a row for each place, with a column for each part of each component. What a place lacks is blank. */
export function phasorColumns(places: readonly object[]): (string | number)[][] {
  const columns = phasorTables(places).flatMap(({ name, components = [''], values, imaginary }) =>
    components.flatMap((component, k) => {
      const title = name === 'point' ? component : `${name}${component && '_'}${component}`;
      const column = (suffix: string, rows: ViewField['values']) => [
        title + suffix,
        ...rows.map((row) => (Number.isNaN(row[k]) ? '' : row[k])),
      ];
      return imaginary ? [column('_re', values), column('_im', imaginary)] : [column('', values)];
    }),
  );
  return (columns[0] ?? []).map((_, row) => columns.map((column) => column[row]));
}

/** The entry of a table at one place and component. */
export const entryOf = ({ values, imaginary }: ViewField, place: number, component: number): Complex => [
  values[place][component],
  imaginary?.[place][component] ?? 0,
];

/** By place: the root of the sum of the squared amplitudes of the components. */
export const amplitudesOf = ({ values, imaginary }: ViewField): number[] =>
  values.map((row, place) => norm([...row, ...(imaginary?.[place] ?? [])]));

export const degreesOf = ([re, im]: Complex): number => (Math.atan2(im, re) * 180) / Math.PI;

/** The components at one place, each as amplitude ∠ phase, with rounding noise shown as 0. */
export function formatPhasors(table: ViewField, place: number): string {
  const entries = table.values[place].map((_, k) => entryOf(table, place, k));
  const noise = 1e-12 * Math.max(...entries.map(Complex.abs));
  const texts = entries.map((entry) => {
    if (!table.imaginary) return formatNumber(entry[0], 5);
    return Complex.abs(entry) > noise
      ? `${formatNumber(Complex.abs(entry), 5)}∠${Math.round(10 * degreesOf(entry)) / 10}°`
      : '0';
  });
  return texts.length > 1 ? `(${texts.join(', ')})` : texts[0];
}
