// The parts of the system that need no integration over the boundary.
import { accumulate, dot, norm, range, scale } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import type { Source } from './collocation.ts';
import { freeField } from './free-field.ts';
import { timesComplex } from './phasors.ts';
import type { Plan } from './plan.ts';
import type { SolveOptions } from './problem.ts';
import { combine } from './projection.ts';
import type { Collocation } from './unknowns.ts';

/** What each row of a collocation gets from values at its sources: real and imaginary parts in turn. */
function rowsFrom({ sources, directions, nullField }: Collocation, valueAt: (source: Source) => number[]): number[] {
  const mean = combine(
    sources.map(() => 1 / sources.length),
    sources.map(valueAt),
  );
  if (nullField) accumulate(mean, timesComplex(valueAt({ point: nullField.point, hosts: [] }), [0, nullField.weight]));
  return directions.flatMap((direction) =>
    range(mean.length / direction.length).map((part) => dot(direction, mean.slice(part * direction.length))),
  );
}

/** By load case: what incident fields and point sources put on the right of each row. */
export function freeRightSides({ boundary, loads, size, unknowns }: Plan, team: Team): Float64Array[] {
  return loads.map((load) => {
    const b = team.float64(boundary.parts * size);
    for (const collocation of unknowns.collocations) {
      const { domain, firstRow } = collocation;
      if (!load.loadCase.incident?.[boundary.domains[domain].region] && load.sources[domain].length === 0) continue;
      b.set(
        rowsFrom(collocation, ({ point }) => freeField(boundary, load, domain, point).field),
        boundary.parts * firstRow,
      );
    }
    return b;
  });
}

/** Moves what the known values add to a row, which are the numbers from `known[first]` on, to the right. */
export function subtractKnown(
  rightSides: readonly Float64Array[],
  row: number,
  known: Float64Array,
  parts: number,
  first = 0,
): void {
  for (let c = 0; c < rightSides.length; c++)
    for (let part = 0; part < parts; part++) rightSides[c][parts * row + part] -= known[first + parts * c + part];
}

/** The row and the column of side condition k, each of unit length like the others, and what the column was scaled by. Sets its right sides. */
export function sideParts(
  { boundary: { parts }, sideConditions, unknowns }: Plan,
  k: number,
  rightSides: readonly Float64Array[],
  options: SolveOptions,
): { row: Float64Array; column: Float64Array; scale: number } {
  const side = sideConditions[k];
  const { coefficients, rightSides: values } = side.equation(options);
  const length = norm(coefficients);
  for (const [c, b] of rightSides.entries())
    b.set(scale(values.slice(parts * c, parts * (c + 1)), 1 / length), parts * (unknowns.count + k));
  const column = new Float64Array(parts * unknowns.count);
  for (const collocation of unknowns.collocations) {
    const { domain, firstRow } = collocation;
    if (side.domains.includes(domain))
      column.set(
        rowsFrom(collocation, (source) => side.column(domain, source)),
        parts * firstRow,
      );
  }
  const factor = 1 / norm(column);
  return {
    row: coefficients.map((value) => value / length),
    column: side.domains.length > 0 ? column.map((value) => factor * value) : column,
    scale: factor,
  };
}
