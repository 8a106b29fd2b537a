import type { Shell } from '@greenbound/geometry';
import { distance, dot, maxAbs } from '@greenbound/numerics';
import { checkBalance, workOn } from './balance.ts';
import { emptyHole, isWalled, NEARLY_INCOMPRESSIBLE, refuseConfined, volumeConditions } from './incompressible.ts';
import type { Discretized, Layers } from './layers.ts';
import { equivalentRadius } from './null-field.ts';
import type { Medium } from './problem.ts';
import { bodiesOf, isInfinitePlate, type RigidMode, sortModes } from './rigid-modes.ts';
import { addIntegral, emptyEquation, type SideCondition } from './side-equation.ts';

/** The reactions of tied supports sum to zero. The unknown, their common value, is already among the densities. */
function balanceTie(problem: Discretized, tie: readonly number[]): SideCondition {
  return {
    domains: [],
    column: () => [],
    equation() {
      const equation = emptyEquation(problem);
      problem.supports.forEach((support, element) => {
        if (support?.tie !== tie) return;
        const reactions = problem.unknowns.reaction[element].map((terms = []) => ({ terms, known: [] }));
        addIntegral(equation, problem.boundary, element, { at: () => [...tie] }, reactions);
      });
      return equation;
    },
  };
}

/** Removes a free rigid mode: its mean over the body's surface is zero. The unknown takes up what imbalance is left. */
function pinMode(problem: Discretized, body: readonly number[], mode: RigidMode): SideCondition {
  const { boundary, unknowns, loads } = problem;
  return {
    domains: body,
    column: (_, { point }) => mode.at(point),
    equation() {
      const equation = emptyEquation(problem);
      for (const element of body.flatMap((domain) => boundary.domains[domain].elements)) {
        if (boundary.sides[element].length > 1) continue;
        const field = boundary.space.nodesOf[element].map((node) => ({
          terms: unknowns.nodes[node].field,
          known: loads.map((load) => load.field[node]),
        }));
        addIntegral(equation, boundary, element, mode, field);
      }
      return equation;
    },
  };
}

/** In an unbounded plane or plate the supports must take the net load, or the field grows without bound; its level far away follows. */
function boundField(problem: Discretized, domain: number, layers: Layers, mode: RigidMode): SideCondition {
  return {
    domains: [domain],
    remote: mode,
    column: (_, { point }) => mode.at(point),
    equation() {
      const equation = emptyEquation(problem);
      problem.boundary.domains[domain].elements.forEach((element, index) => {
        addIntegral(
          equation,
          problem.boundary,
          element,
          mode,
          layers.elements[index].singleSlots.map((slot) => layers.densities[slot]),
        );
      });
      problem.loads.forEach(({ sources }, c) => {
        for (const { point, strength } of sources[domain]) equation.rightSides[c] -= dot(mode.at(point), strength);
      });
      return equation;
    },
  };
}

function warnOfGrowth(
  problem: Discretized,
  body: readonly number[],
  layers: readonly Layers[],
  free: readonly RigidMode[],
  warnings: string[],
): void {
  const grows = problem.loads.some(({ loadCase }, c) => {
    if (loadCase.trial) return false;
    const works = body.map((domain) => workOn(problem, domain, layers[domain], c, free));
    const total = (pick: 'net' | 'gross', m: number): number => works.reduce((sum, work) => sum + work[pick][m], 0);
    return free.some((_, m) => Math.abs(total('net', m)) > 1e-3 * total('gross', m));
  });
  if (grows) {
    warnings.push(
      body.some((domain) => isInfinitePlate(problem.boundary.domains[domain]))
        ? 'Nothing supports the infinite plate, so displacements grow with distance. They hold only up to a rigid motion and, under a net transverse load, a uniform bending, which shifts σxx and σyy too.'
        : 'In an unbounded plane, a net load makes the displacement or temperature grow as ln r. Only their differences mean anything; stresses and fluxes are unaffected.',
    );
  }
}

/** Whether a load case prescribes a displacement, or has nothing to it but one level of a scalar. */
function movesItsSupports({ boundary, unknowns, loads }: Discretized): boolean {
  return loads.some(({ field, traction, sources, loadCase }) => {
    const held = field.filter((_, node) => unknowns.nodes[node].faces.some(({ fixed }) => fixed.length > 0));
    if (held.some((values) => maxAbs(values.slice(0, boundary.vectorComponents)) > 0)) return true;
    const alone = !traction.some(Boolean) && sources.flat().length === 0 && !loadCase.incident?.some(Boolean);
    return (
      alone && maxAbs(held[0] ?? []) > 0 && held.every((values) => distance(values, held[0]) <= 1e-12 * maxAbs(held[0]))
    );
  });
}

/** Empties those holes of nearly incompressible solids that are `wanted`, and whose change of volume is open. */
function holeConditions(
  problem: Discretized,
  layers: readonly Layers[],
  wanted: (medium: Medium, hole: Shell) => boolean,
): SideCondition[] {
  const { domains, mirrors } = problem.boundary;
  return domains.flatMap(({ medium, holes }, domain) => {
    const { compressibility = 1, freePlanes = [] } = medium;
    return holes
      .filter(
        (hole) =>
          compressibility < NEARLY_INCOMPRESSIBLE &&
          wanted(medium, hole) &&
          !freePlanes.some((plane) => hole.planes.includes(plane)) &&
          !mirrors.some((plane) => plane.parity < 0 && hole.planes.includes(plane)),
      )
      .map((hole) => emptyHole(problem, domain, layers[domain], hole));
  });
}

/** Inertia leaves no rigid mode open. A hole's pressure is nearly open only while P waves find it uniform. */
function dynamicConditions(problem: Discretized, layers: readonly Layers[], warnings: string[]): SideCondition[] {
  const { domains, mesh } = problem.boundary;
  const confined = domains.some(
    ({ medium: { compressibility = 1, pressureWavenumber } }, domain) =>
      pressureWavenumber !== undefined && compressibility < 0.005 && isWalled(problem, domain, false),
  );
  if (confined) {
    warnings.push(
      'A nearly incompressible solid is held along the normal on every face, so its mean pressure magnifies the errors of the mesh. Check it on a finer one.',
    );
  }
  return holeConditions(
    problem,
    layers,
    ({ pressureWavenumber = Infinity }, hole) => pressureWavenumber * equivalentRadius(hole, mesh.dimension) < 1.5,
  );
}

/** The side conditions of a problem. Refuses a static one that has no solution, or many. */
export function sideConditions(problem: Discretized, layers: readonly Layers[], warnings: string[]): SideCondition[] {
  const { boundary } = problem;
  const { domains, mesh, mirrors } = boundary;
  const ties = problem.unknowns.ties.map((tie) => balanceTie(problem, tie));
  if (boundary.parts > 1 || domains.some(({ medium }) => medium.fundamental.staticPart))
    return [...ties, ...dynamicConditions(problem, layers, warnings)];
  const modal = bodiesOf(boundary).flatMap((body) => {
    refuseConfined(problem, body);
    const unbounded = body.find((domain) => !domains[domain].outer);
    const decays =
      mesh.dimension === 3
        ? !body.some((domain) => isInfinitePlate(domains[domain]))
        : mirrors.some(({ revolved }) => revolved);
    if (unbounded !== undefined && decays) return [];
    const { free, held } = sortModes(problem, body);
    if (unbounded !== undefined) {
      warnOfGrowth(problem, body, layers, free, warnings);
      if (held.length > 0 && movesItsSupports(problem)) {
        warnings.push(
          'An unbounded plane or plate offers no resistance to a common motion, or level, of all its supports: the material far away follows them. Only differences between prescribed values load it.',
        );
      }
      return held.map((mode) => boundField(problem, unbounded, layers[unbounded], mode));
    }
    if (free.length > 0) checkBalance(problem, layers, body, free, warnings);
    return free.map((mode) => pinMode(problem, body, mode));
  });
  return [...ties, ...modal, ...holeConditions(problem, layers, () => true), ...volumeConditions(problem, layers)];
}
