import type { ContactFields, ContactGrid } from '@greenbound/contact';
import type { Mesh } from '@greenbound/geometry';
import type { FieldTable } from '@greenbound/io';
import { range } from '@greenbound/numerics';

/** A field with a value, or one along x and one along y, in each cell. */
export interface NamedField {
  name: string;
  parts: ArrayLike<number>[];
}

/** The fields that a problem has. */
export function namedFields(
  { pressure, gap, traction, stuck, wear }: ContactFields,
  friction: boolean,
  wears: readonly boolean[],
): NamedField[] {
  return [
    { name: 'pressure', parts: [pressure] },
    { name: 'gap', parts: [gap] },
    ...(friction
      ? [
          { name: 'traction', parts: traction },
          { name: 'stuck', parts: [stuck] },
        ]
      : []),
    ...wear.flatMap((depth, b) => (wears[b] ? [{ name: `wear${b + 1}`, parts: [depth] }] : [])),
  ];
}

/** The grid as a flat mesh, with the cells joined in blocks so that no side has more than `most`. */
export function blocksOf(
  { cells, spacing, x, y }: ContactGrid,
  most: number,
): { mesh: Mesh; tablesOf(fields: readonly NamedField[]): FieldTable[] } {
  const [columns, rows] = cells.map((count) => {
    const stride = Math.ceil(count / most);
    return range(Math.ceil(count / stride) + 1).map((k) => Math.min(count, k * stride));
  });
  const blocks = rows.slice(1).flatMap((_, j) => columns.slice(1).map((_, i) => [i, j]));
  const mesh: Mesh = {
    dimension: 3,
    nodes: rows.flatMap((j) => columns.map((i) => [x[0] + (i - 0.5) * spacing[0], y[0] + (j - 0.5) * spacing[1], 0])),
    elements: blocks.map(([i, j]) => ({
      type: 'quad4',
      nodes: [0, 1, columns.length + 1, columns.length].map((k) => j * columns.length + i + k),
    })),
    groups: new Map(),
  };
  const meanOf = (values: ArrayLike<number>, [i, j]: number[]): number => {
    let sum = 0;
    for (let row = rows[j]; row < rows[j + 1]; row++)
      for (let k = columns[i]; k < columns[i + 1]; k++) sum += values[row * cells[0] + k];
    return sum / ((rows[j + 1] - rows[j]) * (columns[i + 1] - columns[i]));
  };
  return {
    mesh,
    tablesOf: (fields) =>
      fields.map(({ name, parts }) => ({
        name,
        components: parts.length > 1 ? ['x', 'y'] : undefined,
        values: blocks.map((block) => parts.map((values) => meanOf(values, block))),
      })),
  };
}

/** A heading, and a row for each cell. */
export function cellRows({ x, y }: ContactGrid, fields: readonly NamedField[]): (string | number)[][] {
  const names = fields.flatMap(({ name, parts }) => (parts.length > 1 ? [`${name}_x`, `${name}_y`] : name));
  const parts = fields.flatMap((field) => field.parts);
  return [
    ['x', 'y', ...names],
    ...range(x.length * y.length).map((k) => [
      x[k % x.length],
      y[Math.floor(k / x.length)],
      ...parts.map((values) => values[k]),
    ]),
  ];
}
