import type { Boundary, RigidMode, State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { accumulate } from '@greenbound/numerics';
import type { Field } from '../physics.ts';
import type { Fit } from './search.ts';

/** By load case: the state at a point of a domain. */
export type StatesAt = (domain: number, point: Point) => State[];

/** The sum of the particular solution, the sources and the rigid motions. */
export function statesOf(
  { domains }: Boundary,
  { sources, strengths }: Fit,
  motions: readonly RigidMode[][],
  particular: readonly Field[][],
): StatesAt {
  const widths = sources.map(({ length }, domain) => 2 * length + motions[domain].length);
  const firsts = widths.map((_, domain) => widths.slice(0, domain).reduce((a, b) => a + b, 0));
  const places = sources.map((list) => list.map((source) => Float64Array.from(source)));
  const [single, double] = [new Float64Array(8), new Float64Array(8)];
  return (domain, point) => {
    const states = particular.map((fields) => {
      const { field, flux } = fields[domain](point);
      return { field: [...field], flux: flux.map((row) => [...row]) };
    });
    // The tractions on the normals x and y are the stress.
    const facets = Float64Array.of(point[0], point[1], 0, 1, 0, 0, point[0], point[1], 0, 0, 1, 0);
    places[domain].forEach((source, s) => {
      domains[domain].medium.fundamental.field.evaluate(source, facets, 2, single, double);
      states.forEach(({ field, flux }, c) => {
        const x = strengths[c][firsts[domain] + 2 * s];
        const y = strengths[c][firsts[domain] + 2 * s + 1];
        for (let j = 0; j < 2; j++) {
          field[j] += x * single[2 * j] + y * single[2 * j + 1];
          for (let k = 0; k < 2; k++) flux[j][k] += x * double[4 * k + 2 * j] + y * double[4 * k + 2 * j + 1];
        }
      });
    });
    for (const [m, mode] of motions[domain].entries())
      for (const [c, { field }] of states.entries())
        accumulate(field, mode.at(point), strengths[c][firsts[domain] + 2 * sources[domain].length + m]);
    return states;
  };
}
