import { fillOutline, joinMeshes, type Mesh, type Point } from '@greenbound/geometry';
import {
  dot,
  formatNumber,
  InputError,
  maxAbs,
  type RunOptions,
  range,
  SolveError,
  subtract,
  within,
} from '@greenbound/numerics';
import { listAt, reporterOf } from '../checks.ts';
import { extentOf, placeAt, withShape } from '../plates/input.ts';
import { fieldOf } from './field.ts';
import { type Layout, layoutOf, zoneAt } from './layout.ts';
import { condense, type MacroElement, macroElementOf, solveSymmetric } from './macro-element.ts';
import { particularOf } from './particular.ts';
import type { PlateInterface, PlateState, ZonedPlateProblem, ZonedPlateSolution } from './problem.ts';
import type { Zone } from './zones.ts';

/** The misfit of a pressure that earns a warning, and the one that is refused. */
const [DOUBTFUL_MISFIT, WORST_MISFIT] = [1e-3, 2e-2];
const DOUBTFUL_ERROR = { deflection: 0.01, moments: 0.1 };

const triangles = ({ shape }: Zone, size: number): Mesh =>
  withShape(shape, (figure) => fillOutline(figure, { size, arcStep: Math.PI / 8 }).area);

/** All that can be done, and refused, before the integrals. */
function prepare(problem: ZonedPlateProblem) {
  const layout = layoutOf(problem);
  const warnings = [...layout.warnings];
  const probes = listAt(problem.probes, ['probes']).map((given, k) => {
    const point = placeAt(given, ['probes', k]);
    return { point, zone: zoneAt(layout, point, ['probes', k]) };
  });
  const zones = layout.zones.map((zone, k) => {
    const extent = extentOf(zone.arcs);
    const varies = [problem.pressure, problem.zones[k].pressure].some((value) => typeof value === 'function');
    const { nodes, elements } = within(['zones', k], () => triangles(zone, extent / (varies ? 20 : 6)));
    const centres = elements.map((each) => [0, 1].map((d) => each.nodes.reduce((sum, n) => sum + nodes[n][d] / 6, 0)));
    // Samples stay just inside, so that one formula may jump from zone to zone.
    const corners = elements.flatMap((each, e) =>
      each.nodes
        .slice(0, 3)
        .map((n): [number, Point] => [n, centres[e].map((c, d) => nodes[n][d] + 1e-2 * (c - nodes[n][d]))]),
    );
    const particular = particularOf((x, y) => zone.pressure(x, y) / zone.D, [...centres, ...new Map(corners).values()]);
    const misfit = `A polynomial misses the pressure on "${zone.name}" by ${formatNumber(100 * particular.misfit, 2)} % of its peak. Give a patch of load, or a peak, a zone of its own.`;
    const path = typeof problem.zones[k].pressure === 'function' ? ['zones', k, 'pressure'] : ['pressure'];
    if (particular.misfit > WORST_MISFIT) throw new InputError(misfit, path);
    if (particular.misfit > DOUBTFUL_MISFIT) warnings.push(misfit);
    const samples = centres.filter((_, e) => e % Math.ceil(centres.length / 24) === 0);
    return { particular, samples, kernel: { nu: zone.nu, reach: 1.5 * extent } };
  });
  return { layout, probes, zones, warnings };
}

/** Assembles the zones like finite elements, K u = −Zᵀ P̂, and recovers the values of each. */
function solveJoined({ zones }: Layout, macros: readonly MacroElement[], lowerDegree: boolean) {
  const condensed = macros.map((macro) => condense(macro, lowerDegree));
  const globals = [...new Set(condensed.flatMap((zone) => zone.globals))];
  const [stiffness, load] = [globals.map(() => new Float64Array(globals.length)), new Float64Array(globals.length)];
  const parts = condensed.map((zone, k) => {
    const unknowns = zone.globals.map((global) => globals.indexOf(global));
    const own = zone.stiffness.map((row) => row.map((value) => zones[k].D * value));
    unknowns.forEach((row, i) => {
      load[row] -= zones[k].D * zone.load[i];
      for (const [j, column] of unknowns.entries()) stiffness[row][column] += own[i][j];
    });
    return { unknowns, stiffness: own };
  });
  const [shared] = solveSymmetric(stiffness, range(globals.length), [load]);
  const values = condensed.map((zone, k) => zone.recover(parts[k].unknowns.map((unknown) => shared[unknown])));
  if (!values.every((each) => each.every(Number.isFinite)))
    throw new SolveError('The equations of the plate are singular.');
  return { values, globals, stiffness, parts };
}

function unknownOf({ nodes, elements }: Layout, global: number): PlateInterface['unknowns'][number] {
  const [owner, k] = [Math.floor(global / 3), global % 3];
  if (owner >= nodes.length) return { kind: 'inner', point: elements[owner - nodes.length].arc.at(0.5) };
  const { point, axes } = nodes[owner];
  return k === 0 ? { kind: 'deflection', point } : { kind: 'slope', point, direction: axes[k - 1] };
}

function reactionsOf(layout: Layout, macros: readonly MacroElement[], values: readonly Float64Array[]) {
  const atPoint = new Map<Point, number>();
  macros.forEach(({ forces, matrix, constant }, k) => {
    for (const { point, entry, deflection } of forces) {
      const force =
        deflection === undefined ? values[k][entry] : dot(matrix[deflection], values[k]) + constant[deflection];
      atPoint.set(point, (atPoint.get(point) ?? 0) + layout.zones[k].D * force);
    }
  });
  const holding = layout.elements.filter(({ deflection }) => deflection);
  const totals = new Map<number, number>();
  for (const { arc, condition = 0 } of holding) {
    for (const end of [arc.from, arc.to]) {
      const sharers = holding.filter((other) => other.arc.from === end || other.arc.to === end).length;
      totals.set(condition, (totals.get(condition) ?? 0) + (atPoint.get(end) ?? 0) / sharers);
    }
  }
  return {
    reactions: [...totals].sort(([a], [b]) => a - b).map(([condition, force]) => ({ condition, force })),
    pointReactions: layout.points
      .filter(({ force }) => force === undefined)
      .map(({ point, node }) => ({
        point,
        force: atPoint.get(node === undefined ? point : layout.nodes[node].point) ?? 0,
      })),
  };
}

/** The largest change in the states that `coarse` has, as a part of the peak in `fine`. */
function changeOf(
  fine: readonly PlateState[],
  coarse: readonly PlateState[],
  pick: (state: PlateState) => number[],
): number {
  const values = fine.flatMap(pick);
  return maxAbs(subtract(coarse.flatMap(pick), values)) / (maxAbs(values) || 1);
}

/** The size of a plate's system. Refuses all input that {@link solveZonedPlate} would. */
export function checkZonedPlate(problem: ZonedPlateProblem): { elements: number; edges: string[]; warnings: string[] } {
  const { layout, warnings } = prepare(problem);
  const edges = layout.zones.flatMap(({ name, edges }) =>
    edges.flatMap(({ names }) => names.map((own) => `${name}.${own}`)),
  );
  return { elements: layout.elements.length, edges: [...new Set(edges)], warnings };
}

/** Bending of a Kirchhoff plate made of zones, by multidomain symmetric Galerkin elements (Panzeca et al.). */
export async function solveZonedPlate(
  problem: ZonedPlateProblem,
  options: RunOptions = {},
): Promise<ZonedPlateSolution> {
  const [{ layout, probes, zones, warnings }, report] = [prepare(problem), reporterOf(options)];
  const macros: MacroElement[] = [];
  for (const [k, { kernel, particular }] of zones.entries())
    macros.push(await macroElementOf(layout, k, kernel, particular, report));
  const joined = solveJoined(layout, macros, false);
  await report('solution', 0.7);
  const [fields, lower] = [joined, solveJoined(layout, macros, true)].map(({ values }) =>
    macros.map((macro, k) => fieldOf(layout, k, macro, values[k])),
  );
  await report('solution', 1);
  const places = [...probes, ...zones.flatMap(({ samples }, zone) => samples.map((point) => ({ point, zone })))];
  const [fine, coarse] = [fields, lower].map((each) => places.map(({ point, zone }) => each[zone](point)));
  const estimatedError = {
    deflection: changeOf(fine, coarse, ({ w }) => [w]),
    moments: changeOf(fine, coarse.slice(0, probes.length), ({ moments = [] }) => moments),
  };
  for (const key of ['deflection', 'moments'] as const) {
    if (estimatedError[key] > DOUBTFUL_ERROR[key])
      warnings.push(
        `The ${key} may be off by up to ${formatNumber(100 * estimatedError[key], 2)} % of the peak. Lower "size".`,
      );
  }
  const { globals, stiffness, parts } = joined;
  return {
    elements: layout.elements.length,
    unknowns: globals.length + macros.flatMap(({ entries }) => entries.filter(({ role }) => role === 'own')).length,
    probes: fine.slice(0, probes.length),
    ...reactionsOf(layout, macros, joined.values),
    totalLoad: macros.reduce((sum, { load }) => sum + load, 0),
    estimatedError,
    interface: { unknowns: globals.map((global) => unknownOf(layout, global)), stiffness, zones: parts },
    warnings,
    at: (point, zone) => fields[zoneAt(layout, placeAt(point, ['point']), ['point'], zone)](point),
    field() {
      const meshes = layout.zones.map((zone) => triangles(zone, layout.extent / 20));
      const nodes = meshes.flatMap((mesh, k) => mesh.nodes.map(([x, y]) => fields[k]([x, y])));
      return { mesh: joinMeshes(meshes), nodes };
    },
  };
}
