// Two boundaries of different physics, each loaded by the other's field where they touch, as a solid and a fluid are.
import { add, range } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import {
  type BlockMatrix,
  blockBytes,
  createBlockMatrix,
  releaseBlockMatrix,
  rowsOf,
  solveLinear,
  solverSettings,
} from '@greenbound/solvers';
import { assemble, type LinearSystem } from './assemble.ts';
import type { Boundary } from './boundary.ts';
import { columnMap, unknownsOf } from './columns.ts';
import { solvedLayers } from './layers.ts';
import { mapTerm, tractionDensity } from './phasors.ts';
import { type Plan, planSystem, refuseOversized } from './plan.ts';
import type { Conditions, SolveOptions } from './problem.ts';
import { demandsOf } from './slenderness.ts';
import { type BoundarySolution, teamFor } from './solve.ts';

/** A traction at a node of an element that is linear in the field at a node of the other boundary. Both are complex. */
export interface Link {
  element: number;
  local: number;
  /** In the other boundary's space. */
  node: number;
  traction(field: readonly number[]): number[];
}

/** One of two coupled problems. They have the same number of load cases. */
export interface CoupledPart {
  boundary: Boundary;
  conditions: Conditions;
  links: readonly Link[];
  /** A typical size of its unknowns, which makes both couplings alike. */
  magnitude: number;
  /** Does the work that may refuse its loads, so that the caller can place the refusal. */
  within(work: () => Plan): Plan;
}

/** The part's own plan, in which every linked element has tractions of its own. */
function planAlone({ boundary, conditions, links }: CoupledPart): Plan {
  const [linked, nothing] = [new Set(links.map(({ element }) => element)), range(2 * boundary.components).fill(0)];
  const loadCases = conditions.loadCases.map((loadCase) => ({
    ...loadCase,
    loads: boundary.panels.map((_, element) => {
      const load = loadCase.loads[element];
      return linked.has(element) && !load?.traction ? { ...load, traction: () => nothing } : load;
    }),
  }));
  return planSystem(boundary, { ...conditions, loadCases });
}

/** Adds the links to the plan's tractions. The other part's unknowns follow its own. */
function link(plan: Plan, links: readonly Link[], other: Plan): Plan {
  const { boundary, size, loads } = plan;
  for (const { element, local, node, traction } of links) {
    const [{ domain, index }] = boundary.sides[element];
    const { densities, elements } = plan.layers[domain];
    const slot = elements[index].singleSlots[local];
    const given = {
      terms: other.unknowns.nodes[node].field.map((term) => ({
        ...mapTerm(term, traction),
        unknown: size + term.unknown,
      })),
      known: other.loads.map(({ field }) => traction(field[node])),
    };
    const { terms, known } = tractionDensity(given, boundary.domains[domain].medium);
    densities[slot] = {
      terms: [...densities[slot].terms, ...terms],
      known: known.map((value, c) => add(value, densities[slot].known[c])),
    };
  }
  const columnsOf = plan.layers.map((layer, domain) => {
    const own = plan.batches.find((batch) => batch.domain === domain)?.columns ?? [];
    return Int32Array.from(new Set([...own, ...unknownsOf(layer)])).sort();
  });
  const batches = plan.batches.map((batch) => ({ ...batch, columns: columnsOf[batch.domain] }));
  return {
    ...plan,
    batches,
    maps: plan.layers.map((layer, domain) => columnMap(layer, columnsOf[domain], loads.length, 2)),
    bytes: batches.reduce((sum, batch) => sum + blockBytes(batch, true), 0),
  };
}

/** The plans of both parts, and the size of the whole, whose matrix is held twice while it is put together. */
export function planCoupled(parts: readonly CoupledPart[]): { plans: Plan[]; size: number; bytes: number } {
  const alone = parts.map((part) => part.within(() => planAlone(part)));
  const plans = alone.map((plan, k) => link(plan, parts[k].links, alone[1 - k]));
  return { plans, size: plans[0].size + plans[1].size, bytes: 2 * (plans[0].bytes + plans[1].bytes) };
}

/** One matrix, in which the first part's unknowns come first, and each part's are divided by its magnitude. */
function join(systems: readonly LinearSystem[], magnitudes: readonly number[], team: Team): BlockMatrix {
  const sizes = systems.map(({ matrix }) => matrix.size);
  const pieces = systems.flatMap(({ matrix }, k) => {
    const global = (unknown: number): number => (unknown + k * sizes[0]) % (sizes[0] + sizes[1]);
    const sorted = new Map(
      [...new Set(matrix.blocks.map(({ columns }) => columns))].map((each) => [each, each.map(global).sort()]),
    );
    return matrix.blocks.map(({ rows, columns }, block) => ({
      k,
      block,
      own: columns.filter((unknown) => unknown < sizes[k]).length,
      rows: rows.map(global),
      columns: sorted.get(columns) as Int32Array,
    }));
  });
  const joined = createBlockMatrix(
    pieces.map(({ rows, columns }) => ({ rows, columns })),
    true,
    team,
  );
  const [target, sources] = [rowsOf(joined), systems.map(({ matrix }) => rowsOf(matrix))];
  pieces.forEach(({ k, block, own, rows }, piece) => {
    const factor = magnitudes[1 - k] / magnitudes[k];
    for (let row = 0; row < rows.length; row++) {
      const [from, to] = [sources[k](block, row), target(piece, row)];
      to.set(from.subarray(0, 2 * own), k === 0 ? 0 : from.length - 2 * own);
      for (let at = 2 * own, shift = k === 0 ? 0 : 2 * own; at < from.length; at++) to[at - shift] = factor * from[at];
    }
  });
  for (const { matrix } of systems) releaseBlockMatrix(matrix);
  return joined;
}

/** Solves two complex problems together, with a dense matrix. Each solution holds the timings of the whole. */
export async function solveCoupled(
  parts: readonly CoupledPart[],
  { ranks, ...given }: SolveOptions = {},
): Promise<BoundarySolution[]> {
  const start = performance.now();
  const demands = parts.map(({ boundary }) => demandsOf(boundary));
  const tolerance = given.quadrature?.tolerance ?? Math.min(...demands.map((each) => each.tolerance));
  const options = { ...given, solver: solverSettings(given.solver), quadrature: { ...given.quadrature, tolerance } };
  const { plans, ...whole } = planCoupled(parts);
  refuseOversized(whole);
  const team = teamFor(parts[0].boundary, whole.size, options);
  try {
    const planned = performance.now();
    const systems = [await assemble(plans[0], team, options), await assemble(plans[1], team, options)];
    const magnitudes = parts.map(({ magnitude }) => magnitude);
    const matrix = join(systems, magnitudes, team);
    const assembled = performance.now();
    const rightSides = systems[0].rightSides.map((_, c) =>
      Float64Array.from(
        systems.flatMap((system, k) => [...system.rightSides[c]].map((value) => value / magnitudes[k])),
      ),
    );
    const sites = plans.flatMap(({ unknowns: { nodes } }, k) =>
      nodes.map(({ point, unknowns }) => ({ point, unknowns: unknowns.map((unknown) => unknown + k * plans[0].size) })),
    );
    const illConditioned = demands.some((each) => each.illConditioned);
    const { solutions, report } = await solveLinear(matrix, rightSides, sites, team, {
      ...options.solver,
      illConditioned,
    });
    releaseBlockMatrix(matrix);
    const timings = {
      setup: (planned - start) / 1000,
      assembly: (assembled - planned) / 1000,
      solution: (performance.now() - assembled) / 1000,
    };
    const first = 2 * plans[0].size;
    return plans.map((plan, k) => {
      const values = solutions.map((x) =>
        x.map((_, at) => {
          const global = (at + k * first) % x.length;
          return x[global] * magnitudes[global < first ? 0 : 1];
        }),
      );
      return {
        plan,
        options,
        values,
        layers: plan.layers.map((layer) => solvedLayers(layer, values, 2)),
        remote: values.map(() => () => range(2 * plan.boundary.components).fill(0)),
        solver: report,
        memory: whole.bytes,
        equilibrium: values.map(() => 0),
        timings,
        warnings: [...plan.warnings, ...demands[k].warnings],
      };
    });
  } finally {
    await team.close();
  }
}
