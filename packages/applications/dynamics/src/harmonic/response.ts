import {
  type BoundarySolution,
  fieldsOf,
  nodalStates,
  type Placement,
  probe,
  solveBoundary,
  solveCoupled,
  surfaceMeshOf,
} from '@greenbound/assembly';
import { joinMeshes, type Mesh } from '@greenbound/geometry';
import { type Complex, distance, type RunOptions } from '@greenbound/numerics';
import { solveByMultipoles } from '../multipole/solve.ts';
import { bendingWarnings } from './bending.ts';
import { describeReaction, describeState } from './describe.ts';
import { coarsenessWarnings, looseBodyWarnings, resolutionAt } from './doubts.ts';
import { drivenSystemAt } from './earthing.ts';
import { farFieldOf } from './far-field.ts';
import { coupledParts, type Immersion, placedInWhole } from './immersion.ts';
import type { PreparedDynamics } from './prepare.ts';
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

/** All that is read from the solution of a problem of one physics. */
async function readOut(
  prepared: PreparedDynamics,
  s: Complex,
  solution: BoundarySolution,
  supported: Map<string, number[]>,
  { fields, ...run }: ResponseOptions,
): Promise<DynamicResponse> {
  const { problem, places, directions } = prepared;
  const solved = performance.now();
  const { nodes } = resolutionAt(prepared, s);
  const probes = await quantitiesAt(prepared, s, solution, places, run);
  return {
    unknowns: solution.plan.size,
    ...(nodes < Infinity && { nodesPerWavelength: nodes }),
    probes: (problem.probes ?? []).map((point, p) => ({ point, ...probes[p] })),
    reactions: Object.fromEntries(
      [...supported].map(([group, elements]) => [group, describeReaction(prepared, s, solution, elements)]),
    ),
    ...(directions.length > 0 && { farField: farFieldOf(prepared, s, solution) }),
    ...(fields && (await wholeFields(prepared, s, solution, run))),
    solver: solution.solver,
    timings: { ...solution.timings, recovery: (performance.now() - solved) / 1000 },
    warnings: [
      ...solution.warnings,
      ...looseBodyWarnings(prepared, s, solution.plan),
      ...bendingWarnings(solution.plan, 'frequencies and reactions'),
    ],
  };
}

const surfacesOf = ({ phases }: Immersion): Mesh[] =>
  phases.map(({ prepared }) => surfaceMeshOf(prepared.body.boundary).mesh);

/** The mesh whose nodes a response's `surface` follows. */
export const shownMesh = ({ body, immersion }: PreparedDynamics): Mesh =>
  immersion ? joinMeshes(surfacesOf(immersion)) : surfaceMeshOf(body.boundary).mesh;

/** The responses of the solids and the fluids as one. A point of a wet face gets the quantities of both. */
function merged(immersion: Immersion, responses: readonly DynamicResponse[]): DynamicResponse {
  const [solid, fluid] = responses;
  const probes: DynamicResponse['probes'] = [];
  immersion.phases.forEach(({ indices }, k) => {
    for (const [p, index] of indices.probes.entries()) probes[index] = { ...probes[index], ...responses[k].probes[p] };
  });
  const everywhere = (): Pick<DynamicResponse, 'surface' | 'fieldPoints'> => {
    const { size } = immersion.phases[0].prepared.body.boundary;
    const keys = surfacesOf(immersion).map(({ nodes }) =>
      nodes.map((node) => `${node.map((x) => Math.round((1e7 * Math.PI * x) / size))}`),
    );
    const found = keys.map((own, k) => new Map(own.map((key, node) => [key, responses[k].surface?.[node]])));
    return {
      surface: keys.flatMap((own, k) =>
        own.map((key, node) => ({ ...found[1 - k].get(key), ...responses[k].surface?.[node] })),
      ),
      fieldPoints: solid.fieldPoints?.map((own, p) =>
        own || fluid.fieldPoints?.[p] ? { ...own, ...fluid.fieldPoints?.[p] } : null,
      ),
    };
  };
  return {
    ...fluid,
    ...solid,
    unknowns: solid.unknowns + fluid.unknowns,
    nodesPerWavelength: Math.min(...responses.map(({ nodesPerWavelength = Infinity }) => nodesPerWavelength)),
    probes,
    reactions: { ...solid.reactions, ...fluid.reactions },
    ...(solid.surface && everywhere()),
    timings: { ...solid.timings, recovery: solid.timings.recovery + fluid.timings.recovery },
    warnings: [...new Set([...solid.warnings, ...fluid.warnings])],
  };
}

/** The response at `s`, without the warning of a coarse mesh, which a sweep gives once for all its frequencies. */
export async function respond(
  prepared: PreparedDynamics,
  s: Complex,
  options: ResponseOptions,
): Promise<DynamicResponse> {
  const { problem, immersion } = prepared;
  const { fields, ...run } = options;
  const settings = { ...run, solver: problem.solver, quadrature: problem.quadrature };
  if (!immersion) {
    const system = drivenSystemAt(prepared, s);
    const solution =
      problem.method === 'multipole-acoustics'
        ? await solveByMultipoles(prepared, s, system, run)
        : await solveBoundary(system.boundary, system.conditions, settings);
    return readOut(prepared, s, solution, system.conditions.supported, options);
  }
  const parts = coupledParts(immersion, s);
  const solutions = await solveCoupled(parts, settings);
  const responses: DynamicResponse[] = [];
  for (const [k, { prepared: own, indices }] of immersion.phases.entries()) {
    const reading = readOut(own, s, solutions[k], parts[k].conditions.supported, options);
    responses.push(await reading.catch((error) => Promise.reject(placedInWhole(indices, error))));
  }
  return merged(immersion, responses);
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
