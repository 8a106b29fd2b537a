import { type Boundary, type Conditions, type RigidMode, rigidModes } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { complement, dot, extendBasis, maxAbs, range, scale } from '@greenbound/numerics';
import type { Field } from '../physics.ts';
import type { Sample } from './stations.ts';

/** What an equation takes of one domain's displacement and of its traction on the station's normal. */
interface Entry {
  row: number;
  station: number;
  field: number[];
  traction: number[];
}

/** The conditions at one quadrature point, whose rows follow those of the point before. */
interface Demands {
  /** The first of a loop starts the sum of the forces anew. */
  first: boolean;
  /** For each row on the traction: its direction times the point's weight. Then come the rows on the displacement. */
  forces: number[][];
  displacements: number;
  /** Whether the fit uses it (0), or the check between those (1), or neither. */
  role?: number;
}

/** The boundary conditions at all quadrature points, less what the particular solutions meet of them. */
export interface Equations {
  boundary: Boundary;
  demands: Demands[];
  /** By domain: x, y, z and the normal of each of its points, and the entries that refer to them. */
  points: Float64Array[];
  entries: Entry[][];
  /** By load case. */
  rightSides: number[][];
}

/** Collocation points for each source. As many again lie between them. */
const OVERSAMPLING = 2;

export const tractionOf = (flux: number[][], normal: Point): number[] => flux.map((row) => dot(row, normal));

export function equationsAt(
  boundary: Boundary,
  { supports, loadCases }: Conditions,
  particular: readonly Field[][],
  loops: readonly Sample[][],
): Equations {
  const { domains, sides } = boundary;
  const [points, entries] = [domains.map((): number[] => []), domains.map((): Entry[] => [])];
  const rightSides = loadCases.map((): number[] => []);
  const demands: Demands[] = [];
  const firsts = new Set(loops.map((samples) => samples.find(({ side }) => side === 0)));
  let passed = 0;
  for (const sample of loops.flat().filter(({ side }) => side === 0)) {
    const { element, point, normal, spacing } = sample;
    const around = sides[element].map(({ domain }) => ({
      domain,
      station: points[domain].push(...point, ...normal) / 6 - 1,
      states: particular.map((fields) => fields[domain](point)),
    }));
    /** One row, from the weights of each side's displacement and traction. */
    const demand = (weights: number[][][], valueIn: (c: number) => number): void => {
      const row = rightSides[0].length;
      for (const [c, values] of rightSides.entries()) values.push(valueIn(c));
      weights.slice(0, around.length).forEach(([field, traction], side) => {
        entries[around[side].domain].push({ row, station: around[side].station, field, traction });
        for (const [c, state] of around[side].states.entries())
          rightSides[c][row] -= dot(field, state.field) + dot(traction, tractionOf(state.flux, normal));
      });
    };
    const mu = Math.min(...around.map(({ domain }) => domains[domain].medium.stiffness[0]));
    const loads = loadCases.map((loadCase) => loadCase.loads[element]);
    const fixed = supports[element]?.fixed?.(point, normal) ?? [];
    const spring = supports[element]?.spring?.(point, normal);
    const none = [0, 0];
    const free = complement(extendBasis([], fixed), 2);
    for (const direction of free) {
      // t + K (u − ground) is the applied traction.
      const stiffness = spring ? tractionOf(spring, direction) : none;
      const weight = 1 / (1 + (spacing * maxAbs(stiffness)) / mu);
      const given = (c: number): number =>
        dot(direction, loads[c]?.traction?.(point, normal) ?? none) +
        dot(stiffness, loads[c]?.ground?.(point, normal) ?? none);
      demand(
        [
          [scale(stiffness, weight), scale(direction, weight)],
          [none, scale(direction, -weight)],
        ],
        (c) => weight * given(c),
      );
    }
    for (const [k, direction] of fixed.entries())
      demand([[scale(direction, mu), none]], (c) => mu * (loads[c]?.prescribed?.(point, normal)[k] ?? 0));
    for (const axis of around.length > 1 ? complement([], 2) : [])
      demand(
        [
          [scale(axis, mu), none],
          [scale(axis, -mu), none],
        ],
        () => 0,
      );
    const before = Math.floor(passed);
    passed += (2 * OVERSAMPLING * sample.weight) / spacing;
    demands.push({
      first: firsts.has(sample),
      forces: free.map((direction) => scale(direction, sample.weight)),
      displacements: fixed.length + 2 * (around.length - 1),
      role: Math.floor(passed) > before ? before % 2 : undefined,
    });
  }
  return { boundary, demands, points: points.map((list) => Float64Array.from(list)), entries, rightSides };
}

/**
 * From a value for each row, those of the fit and those of the check. A traction counts by its integral along the loop,
 * the force so far. That is as smooth as a displacement, and keeps a load from being traded for a better fit of the
 * far larger stress at a corner.
 */
export function collocated({ demands }: Equations, values: ArrayLike<number>): Float64Array[] {
  const picked: number[][] = [[], []];
  let [row, x, y] = [0, 0, 0];
  for (const { first, forces, displacements, role } of demands) {
    if (first) [x, y] = [0, 0];
    for (const force of forces) {
      x += force[0] * values[row];
      y += force[1] * values[row++];
    }
    if (role !== undefined) {
      if (forces.length > 0) picked[role].push(x, y);
      for (let k = 0; k < displacements; k++) picked[role].push(values[row + k]);
    }
    row += displacements;
  }
  return picked.map((list) => new Float64Array(list));
}

/** By domain: the three rigid motions, which no sum of sources gives. */
export const rigidMotions = (boundary: Boundary): RigidMode[][] =>
  boundary.domains.map((_, domain) => rigidModes(boundary, [domain]).modes);

/** For each domain in turn: a column for each component of each source, then one for each rigid motion; each {@link collocated}. */
export function columnsOf(
  equations: Equations,
  sources: readonly Point[][],
  motions: readonly RigidMode[][],
): Float64Array[][] {
  const { boundary, points, entries, rightSides } = equations;
  return boundary.domains.flatMap(({ medium }, domain) => {
    const count = points[domain].length / 6;
    const [single, double] = range(2).map(() => new Float64Array(4 * count));
    const column = new Float64Array(rightSides[0].length);
    const forces = sources[domain].flatMap((source) => {
      medium.fundamental.field.evaluate(Float64Array.from(source), points[domain], count, single, double);
      return [0, 1].map((i) => {
        for (const { row, station, field, traction } of entries[domain]) {
          const at = 4 * station + i;
          column[row] =
            field[0] * single[at] + field[1] * single[at + 2] + traction[0] * double[at] + traction[1] * double[at + 2];
        }
        return collocated(equations, column);
      });
    });
    const rigid = motions[domain].map((mode) => {
      for (const { row, station, field } of entries[domain])
        column[row] = maxAbs(field) && dot(field, mode.at(range(3).map((k) => points[domain][6 * station + k])));
      return collocated(equations, column);
    });
    return [...forces, ...rigid];
  });
}
