// A function on a circle with n equally spaced nodes, the first at θ = 0, is its trigonometric interpolant. It is kept as
// the n coefficients of 1, cos θ, sin θ, cos 2θ, …, each with all its components, so that fewer terms are a leading part.
import { zeros } from '@greenbound/numerics';
import { blank, type Rows } from './dense.ts';

const tables = new Map<number, Float64Array>();

/** The cosine and sine, in turn, of `count` equally spaced angles. */
export function unitCircle(count: number): Float64Array {
  const table =
    tables.get(count) ??
    new Float64Array(2 * count).map((_, at) => (at & 1 ? Math.sin : Math.cos)((2 * Math.PI * (at >> 1)) / count));
  tables.set(count, table);
  return table;
}

/** At least `count`, and even, from a ladder of sizes about a fifth apart, so that tables are shared. */
export function onLadder(count: number): number {
  const step = Math.max(2, 2 ** Math.floor(Math.log2(count) - 2));
  return step * Math.ceil(count / step);
}

/** Term `term` at sample `sample` of the circle in `table`. */
const termAt = (table: Float64Array, term: number, sample: number): number =>
  table[((2 * ((term + 1) >> 1) * sample) % table.length) + (term > 0 && term % 2 === 0 ? 1 : 0)];

/** The values at `count` equally spaced points, from the first `terms` coefficients. */
export function sampled(coefficients: Float64Array, components: number, count: number, terms: number): Float64Array {
  const [table, values] = [unitCircle(count), new Float64Array(count * components)];
  for (let term = 0; term < Math.min(terms, coefficients.length / components); term++) {
    for (let q = 0; q < count; q++) {
      const shape = termAt(table, term, q);
      for (let J = 0; J < components; J++) values[q * components + J] += shape * coefficients[term * components + J];
    }
  }
  return values;
}

/** The matrix from coefficients to nodal values. */
export function nodalValues(nodes: number, components: number): Rows {
  const [table, matrix] = [unitCircle(nodes), blank(nodes * components, nodes * components)];
  matrix.forEach((row, i) => {
    for (let term = 0; term < nodes; term++)
      row[term * components + (i % components)] = termAt(table, term, Math.floor(i / components));
  });
  return matrix;
}

/** The coefficients of each column of nodal values. */
export function interpolate(values: Rows, components: number): Rows {
  const nodes = values.length / components;
  const [table, width] = [unitCircle(nodes), values[0].length];
  const coefficients = blank(values.length, width);
  for (let term = 0; term < nodes; term++) {
    const weight = (term === 0 || (term === nodes - 1 && nodes % 2 === 0) ? 1 : 2) / nodes;
    for (let node = 0; node < nodes; node++) {
      const factor = weight * termAt(table, term, node);
      for (let J = 0; J < components; J++) {
        const from = values[node * components + J];
        const to = coefficients[term * components + J];
        for (let column = 0; column < width; column++) to[column] += factor * from[column];
      }
    }
  }
  return coefficients;
}

/** The function and its derivative by θ at any angle. */
export function valueAt(
  coefficients: Float64Array,
  components: number,
  angle: number,
): { value: number[]; slope: number[] } {
  const [value, slope] = [Array.from(coefficients.subarray(0, components)), zeros(components)];
  for (let k = 1, at = components; at < coefficients.length; k++, at += 2 * components) {
    const [cosine, sine] = [Math.cos(k * angle), Math.sin(k * angle)];
    for (let J = 0; J < components; J++) {
      const [a, b] = [coefficients[at + J], coefficients[at + components + J] ?? 0];
      value[J] += a * cosine + b * sine;
      slope[J] += k * (b * cosine - a * sine);
    }
  }
  return { value, slope };
}
