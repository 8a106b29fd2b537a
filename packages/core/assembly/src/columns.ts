import type { Layers } from './layers.ts';

/**
 * Turns the integrals in a domain's slots into a row of ∮ (T u − U t) dS: a column for each of the domain's unknowns,
 * then one for the known values of each load case. If complex, each of those is a real and an imaginary column.
 */
export interface ColumnMap {
  /** Column c has the entries `starts[c]` … `starts[c + 1]`. */
  starts: Int32Array;
  slots: Int32Array;
  /** The density component of each entry; if complex, twice that, plus one for the kernel's imaginary part. */
  components: Uint8Array;
  factors: Float64Array;
}

/** The unknowns that a domain's densities depend on, ascending. */
export function unknownsOf({ densities }: Layers): number[] {
  return [...new Set(densities.flatMap(({ terms }) => terms.map(({ unknown }) => unknown)))].sort((a, b) => a - b);
}

/** The map for the unknowns `columns`, which must include {@link unknownsOf} the layers. */
export function columnMap(
  { densities, fieldSlots }: Layers,
  columns: ArrayLike<number>,
  loadCases: number,
  parts: number,
): ColumnMap {
  const columnOf = new Map(Array.from(columns, (unknown, column) => [unknown, column]));
  const visit = (entry: (column: number, slot: number, component: number, factor: number) => void): void => {
    const add = (column: number, slot: number, j: number, re: number, im: number): void => {
      const sign = slot < fieldSlots ? 1 : -1;
      for (let part = 0; part < parts && re !== 0; part++)
        entry(parts * column + part, slot, parts * j + part, sign * re);
      if (im === 0) return;
      entry(2 * column, slot, 2 * j + 1, -sign * im);
      entry(2 * column + 1, slot, 2 * j, sign * im);
    };
    densities.forEach(({ terms, known }, slot) => {
      for (const { unknown, vector, imaginary } of terms) {
        for (let j = 0; j < vector.length; j++)
          add(columnOf.get(unknown) as number, slot, j, vector[j], imaginary?.[j] ?? 0);
      }
      for (let c = 0; c < loadCases; c++) {
        const count = known[c].length / parts;
        for (let j = 0; j < count; j++)
          add(columns.length + c, slot, j, known[c][j], parts === 2 ? known[c][count + j] : 0);
      }
    });
  };
  const starts = new Int32Array(parts * (columns.length + loadCases) + 1);
  visit((column) => starts[column + 1]++);
  for (let column = 1; column < starts.length; column++) starts[column] += starts[column - 1];
  const total = starts[starts.length - 1];
  const map = {
    starts,
    slots: new Int32Array(total),
    components: new Uint8Array(total),
    factors: new Float64Array(total),
  };
  const next = starts.slice();
  visit((column, slot, component, factor) => {
    const at = next[column]++;
    map.slots[at] = slot;
    map.components[at] = component;
    map.factors[at] = factor;
  });
  return map;
}
