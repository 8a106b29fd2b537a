import {
  type BoundarySolution,
  fieldsOf,
  nodalStates,
  type Placement,
  probe,
  solveBoundary,
  surfaceMeshOf,
} from '@greenbound/assembly';
import { type Complex, distance, type RunOptions } from '@greenbound/numerics';
import { solveByMultipoles } from '../multipole/solve.ts';
import { describeReaction, describeState } from './describe.ts';
import { coarsenessWarnings, looseBodyWarnings, resolutionAt } from './doubts.ts';
import { farFieldOf } from './far-field.ts';
import { type PreparedDynamics, systemAt } from './prepare.ts';
import type { DynamicResponse, WaveQuantities } from './solution.ts';

/** How one response is found. */
export interface ResponseOptions extends RunOptions {
  /** Also find the fields on the surface and at the problem's `fieldPoints`. Default false. */
  fields?: boolean;
}

async function quantitiesAt(
  prepared: PreparedDynamics,
  s: Complex,
  solution: BoundarySolution,
  places: readonly Placement[],
  run: RunOptions,
): Promise<WaveQuantities[]> {
  const probes = await probe(fieldsOf(solution), places, run);
  return probes.map(({ region, states, point }) => describeState(prepared, s, region, states[0], point));
}

async function wholeFields(
  prepared: PreparedDynamics,
  s: Complex,
  solution: BoundarySolution,
  run: RunOptions,
): Promise<Pick<DynamicResponse, 'surface' | 'fieldPoints'>> {
  const { boundary, loads } = solution.plan;
  const shown = surfaceMeshOf(boundary);
  const surface = nodalStates(fieldsOf(solution), shown).map(([state], node) =>
    describeState(prepared, s, shown.nodes[node].region, state, shown.mesh.nodes[node]),
  );
  const sources = loads[0].sources.flat();
  const places = prepared.fieldPlaces.map((place) =>
    place && sources.every(({ point }) => distance(point, place.point) > 1e-12 * boundary.size) ? place : undefined,
  );
  const found = (
    await quantitiesAt(
      prepared,
      s,
      solution,
      places.filter((place) => place !== undefined),
      run,
    )
  ).values();
  return { surface, fieldPoints: places.map((place) => (place && found.next().value) ?? null) };
}

/** The response at `s`, without the warning of a coarse mesh, which a sweep gives once for all its frequencies. */
export async function respond(
  prepared: PreparedDynamics,
  s: Complex,
  { fields, ...run }: ResponseOptions,
): Promise<DynamicResponse> {
  const { problem, places, directions } = prepared;
  const { boundary, conditions } = systemAt(prepared, s);
  const solution =
    problem.method === 'multipole-acoustics'
      ? await solveByMultipoles(prepared, s, { boundary, conditions }, run)
      : await solveBoundary(boundary, conditions, {
          ...run,
          solver: problem.solver,
          quadrature: problem.quadrature,
        });
  const solved = performance.now();
  const { nodes } = resolutionAt(prepared, s);
  const probes = await quantitiesAt(prepared, s, solution, places, run);
  return {
    unknowns: solution.plan.size,
    ...(nodes < Infinity && { nodesPerWavelength: nodes }),
    probes: (problem.probes ?? []).map((point, p) => ({ point, ...probes[p] })),
    reactions: Object.fromEntries(
      [...conditions.supported].map(([group, elements]) => [group, describeReaction(prepared, s, solution, elements)]),
    ),
    ...(directions.length > 0 && { farField: farFieldOf(prepared, s, solution) }),
    ...(fields && (await wholeFields(prepared, s, solution, run))),
    solver: solution.solver,
    timings: { ...solution.timings, recovery: (performance.now() - solved) / 1000 },
    warnings: [...solution.warnings, ...looseBodyWarnings(prepared, s, solution.plan)],
  };
}

/**
 * The response to loads that vary as exp(st), for any complex `s` but 0. That is also the Laplace transform of the
 * response from rest, if the loads are transforms. Functions among the loads are given Im s as their frequency.
 */
export async function responseAt(
  prepared: PreparedDynamics,
  s: Complex,
  options: ResponseOptions = {},
): Promise<DynamicResponse> {
  const doubts = coarsenessWarnings(prepared, [s]);
  const response = await respond(prepared, s, options);
  return { ...response, warnings: [...doubts, ...response.warnings] };
}
