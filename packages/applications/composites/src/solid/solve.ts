import {
  type Boundary,
  type BoundarySolution,
  checkSubregions,
  imbalanceWarnings,
  nodalStates,
  type Placement,
  place,
  planSystem,
  probe,
  type State,
  type SubregionReport,
  type SurfaceMesh,
  solveBoundary,
  solveSubregions,
  storageOf,
  surfaceMeshOf,
} from '@greenbound/assembly';
import { type Point, transformMesh } from '@greenbound/geometry';
import {
  add,
  dot,
  formatNumber,
  formatPoint,
  InputError,
  maxAbs,
  type RunOptions,
  subtract,
  within,
} from '@greenbound/numerics';
import { solverSettings } from '@greenbound/solvers';
import { type BoundarySolver, checkCellConditions, type Homogenised, homogenise } from '../effective/homogenise.ts';
import { type CheckedLoad, checkMeanLoads, meanFieldsOf } from '../effective/mean-loads.ts';
import { effectiveProperties } from '../effective/properties.ts';
import { slotsOf, unitLoads, unitTensor, wallsOf } from '../effective/unit-loads.ts';
import { compositionOf } from './constituents.ts';
import { describeState, fieldsUnder, peaksOf } from './local-fields.ts';
import { boundaryOf, type PreparedCell, prepareCell } from './prepare.ts';
import type { SolidCell } from './problem.ts';
import { triple } from './read-bodies.ts';
import type { SolidCellFields, SolidCellSolution, SolidCellSummary } from './solution.ts';

/** A probe, and the step of the lattice that brought it into the meshed cell. */
type CellProbe = Placement & { step: Point };

/** Above these parts, the asymmetry of a law and the imbalance of a region deserve a warning. */
const [ASYMMETRIC, UNBALANCED] = [5e-3, 0.05];

function placeProbe({ size, origin }: PreparedCell, boundary: Boundary, given: Point): CellProbe {
  const point = triple(given, 'a probe', []);
  if (point.some((x, k) => Math.abs(x - size[k] / 2) > (0.5 + 1e-9) * size[k]))
    throw new InputError(
      `The probe at ${formatPoint(point)} is outside the cell, which spans from the origin to ${formatPoint(size)}.`,
    );
  const step = point.map((x, k) => (x < origin[k] ? size[k] : 0));
  try {
    return { ...place(boundary, subtract(add(point, step), origin), 'The probe'), step };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`The probe at ${formatPoint(point)} is in a void.`) : error;
  }
}

function setUp(problem: SolidCell): {
  cell: PreparedCell;
  boundaries: Boundary[];
  loads: CheckedLoad[];
  probes: CellProbe[];
} {
  const cell = prepareCell(problem);
  const { mechanics, conducts } = cell.phases;
  const loads = checkMeanLoads(problem.loads, cell.phases);
  const boundaries = [...(mechanics ? [mechanics] : []), ...(conducts ? ['heat' as const] : [])].map((physics) =>
    boundaryOf(cell, physics),
  );
  for (const boundary of boundaries) checkCellConditions(boundary, cell.size, cell.conditions);
  solverSettings(problem.solver);
  if (problem.method === 'subregion-by-subregion') checkSubregions(boundaries[0], problem);
  const probes = (problem.probes ?? []).map((point, k) =>
    within(['probes', k], () => placeProbe(cell, boundaries[0], point)),
  );
  return { cell, boundaries, loads, probes };
}

function summaryOf(cell: PreparedCell, unknowns: number): SolidCellSummary {
  const { size, origin, bodies, mesh } = cell;
  return { size, origin, inclusions: bodies.length, elements: mesh.elements.length, unknowns, ...compositionOf(cell) };
}

/** Checks and meshes a 3D cell without solving it. Throws the `InputError` that {@link solveSolidCell} would. */
export function checkSolidCell(problem: SolidCell): SolidCellSummary {
  const {
    cell,
    boundaries: [boundary],
  } = setUp(problem);
  const [{ supports }] = unitLoads(boundary, cell.size, wallsOf(boundary, cell.size), cell.conditions);
  const plan = planSystem(boundary, { supports, loadCases: [] });
  storageOf(plan, problem.solver);
  return summaryOf(cell, plan.size);
}

function warningsOf(responses: readonly Homogenised[]): string[] {
  const solutions = responses.flatMap(({ systems }) => systems.map(({ solution }) => solution));
  const percent = (part: number): string => `${formatNumber(100 * part, 2)} %`;
  const [asymmetry, forbidden] = (['asymmetry', 'forbidden'] as const).map((key) =>
    maxAbs(responses.map((each) => each[key])),
  );
  const imbalance = maxAbs(solutions.flatMap(({ equilibrium }) => equilibrium));
  const warnings = solutions.flatMap((each) =>
    each.warnings.filter((text) => !imbalanceWarnings(each.equilibrium).includes(text)),
  );
  if (asymmetry > ASYMMETRIC)
    warnings.push(
      `The computed constants miss symmetry by ${percent(asymmetry)}, and may be off by more. Raise the resolution.`,
    );
  if (imbalance > UNBALANCED)
    warnings.push(
      `The tractions on one region miss balance by ${percent(imbalance)}, so its local fields may be off by that much. Raise the resolution.`,
    );
  if (forbidden > ASYMMETRIC)
    warnings.push(
      `The cell is not its own mirror image: couplings of ${percent(forbidden)} that symmetric walls cannot show were dropped. Use periodic conditions.`,
    );
  return [...new Set(warnings)];
}

/** By load: the fields at the nodes of `surface` and at the probes. A load without a mean gradient has none. */
async function sample(
  response: Homogenised,
  gradients: readonly (number[] | undefined)[],
  surface: SurfaceMesh,
  probes: readonly CellProbe[],
  options: RunOptions,
): Promise<({ nodes: SolidCellFields[]; probes: SolidCellFields[] } | undefined)[]> {
  const wanted = gradients.filter((gradient) => gradient !== undefined);
  if (wanted.length === 0) return [];
  const fields = fieldsUnder(response, wanted);
  const [nodal, probed] = [nodalStates(fields, surface), await probe(fields, probes, options)];
  const units = slotsOf(fields.boundary).map((slot) => unitTensor(fields.boundary, slot, 0.5));
  return gradients.map((gradient) => {
    if (!gradient) return undefined;
    const c = wanted.indexOf(gradient);
    const unwrapped = ({ field, flux }: State, step: Point): State => ({
      field: field.map(
        (value, J) =>
          value -
          dot(
            gradient,
            units.map((unit) => dot(unit[J], step)),
          ),
      ),
      flux,
    });
    return {
      nodes: nodal.map((states) => describeState(states[c])),
      probes: probed.map(({ states }, p) => describeState(unwrapped(states[c], probes[p].step))),
    };
  });
}

/** Options of {@link solveSolidCell}. */
export interface SolidCellOptions extends RunOptions {
  /** For `subregion-by-subregion`: false integrates congruent regions afresh, for comparison. Default true. */
  matrixCopy?: boolean;
}

/** Meshes a 3D cell, and finds its effective properties and the local fields under its loads. */
export async function solveSolidCell(
  problem: SolidCell,
  { matrixCopy, ...options }: SolidCellOptions = {},
): Promise<SolidCellSolution> {
  const start = performance.now();
  const { cell, boundaries, loads, probes } = setUp(problem);
  const meshed = performance.now();
  let subregions: SubregionReport | undefined;
  const solve: BoundarySolver = async (boundary, conditions, settings) => {
    if (problem.method !== 'subregion-by-subregion') return solveBoundary(boundary, conditions, settings);
    const solution = await solveSubregions(boundary, conditions, { ...settings, matrixCopy });
    subregions ??= solution.subregions;
    return solution;
  };
  const responses: Homogenised[] = [];
  for (const boundary of boundaries)
    responses.push(
      await homogenise(boundary, cell.size, cell.conditions, { ...options, solver: problem.solver }, solve),
    );
  const solved = performance.now();

  const [solid, heat] = [cell.phases.mechanics && responses[0], cell.phases.conducts ? responses.at(-1) : undefined];
  const means = loads.map((load) => meanFieldsOf(load, solid?.law, heat?.law));
  const surface = surfaceMeshOf(boundaries[0]);
  const samples = [
    solid
      ? await sample(
          solid,
          means.map(({ gradient }) => gradient),
          surface,
          probes,
          options,
        )
      : [],
    heat
      ? await sample(
          heat,
          loads.map((load) => load.temperatureGradient),
          surface,
          probes,
          options,
        )
      : [],
  ];
  const merged = (c: number, key: 'nodes' | 'probes', count: number): SolidCellFields[] =>
    Array.from({ length: count }, (_, k) => ({ ...samples[0][c]?.[key][k], ...samples[1][c]?.[key][k] }));
  const mesh = transformMesh(surface.mesh, (point) => add(point, cell.origin));
  const fields = loads.map((_, c) => merged(c, 'nodes', mesh.nodes.length));
  const { domains, sides } = boundaries[0];
  const materialOf = (region: number): string => cell.phaseOf[region].name;
  const walls = new Set(cell.mesh.groups.get('walls'));
  const solutions = responses.flatMap(({ systems }) => systems.map(({ solution }) => solution));
  const total = (of: (solution: BoundarySolution) => number): number =>
    solutions.reduce((sum, each) => sum + of(each), 0);
  const assembly = total(({ timings }) => timings.setup + timings.assembly);
  return {
    ...summaryOf(cell, maxAbs(solutions.map(({ plan }) => plan.size))),
    effective: effectiveProperties(solid?.law, heat?.law),
    asymmetry: maxAbs(responses.map(({ asymmetry }) => asymmetry)),
    results: loads.map(({ name }, c) => ({
      name,
      ...means[c].means,
      peaks: peaksOf(
        fields[c],
        mesh.nodes.map((point) => point.map((x, k) => (x > cell.size[k] ? x - cell.size[k] : x))),
        surface.nodes.map(({ region }) => materialOf(region)),
      ),
      probes: merged(c, 'probes', probes.length).map((found, p) => ({
        point: [...(problem.probes?.[p] ?? [])],
        material: materialOf(domains[probes[p].domain].region),
        ...found,
      })),
    })),
    surface: {
      mesh,
      elements: surface.origins.map(({ element, side }) => {
        const { region } = domains[sides[element][side].domain];
        return { material: materialOf(region), inMatrix: region === 0, onWall: walls.has(element) };
      }),
      fields,
    },
    solver: {
      ...solutions[0].solver,
      iterations: total(({ solver }) => solver.iterations),
      residual: maxAbs(solutions.map(({ solver }) => solver.residual)),
    },
    ...(subregions && { subregions }),
    timings: {
      mesh: (meshed - start) / 1000,
      assembly,
      solution: (solved - meshed) / 1000 - assembly,
      fields: (performance.now() - solved) / 1000,
    },
    warnings: warningsOf(responses),
  };
}
