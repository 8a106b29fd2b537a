import { CENTRES, locate, type Point, pointOnPlanes, type Shell } from '@greenbound/geometry';
import {
  add,
  dot,
  extendBasis,
  formatPoint,
  InputError,
  norm,
  range,
  reject,
  resize,
  scale,
  subtract,
  zeros,
} from '@greenbound/numerics';
import { type Boundary, outwardPoint } from './boundary.ts';
import { columnMap, unknownsOf } from './columns.ts';
import { domainIntegrals } from './domain-integrals.ts';
import { freeField } from './free-field.ts';
import type { Density, Discretized, Layers } from './layers.ts';
import { RowBuilder } from './rows.ts';
import { addIntegral, emptyEquation, type LinearEquation, type SideCondition } from './side-equation.ts';

/** Below this value of 1 − 2ν, a solid gets the side conditions of an incompressible one. */
export const NEARLY_INCOMPRESSIBLE = 0.15;

/** The column that frees the one combination of a shell's equations which degenerates: the normal on that shell. */
function normalOn(boundary: Boundary, domain: number, shell: Shell): SideCondition['column'] {
  const [{ elements }, wall] = [boundary.domains[domain], new Set(shell.elements)];
  const length = boundary.components * boundary.parts;
  return (_, { hosts }) => {
    if (hosts.length === 0) return zeros(length);
    const [{ element: index, at }] = hosts;
    const side = boundary.sides[elements[index]].findIndex((each) => each.domain === domain);
    return resize(
      wall.has(elements[index])
        ? outwardPoint(boundary, elements[index], at, side).normal.slice(0, boundary.components)
        : [],
      length,
    );
  };
}

/** A point well inside a hole: the best of some depths along some normals. */
function pointInHole({ panels, mirrors, halves, mesh }: Boundary, hole: Shell): Point {
  let best = { point: [] as Point, clearance: 0 };
  for (const index of new Set(range(5).map((k) => Math.floor((k * hole.elements.length) / 5)))) {
    const panel = panels[hole.elements[index]];
    const { foot } = locate(panels, hole, panel.centre, mirrors);
    for (
      let depth = hole.volume ** (1 / mesh.dimension);
      depth > best.clearance && depth > 1e-9 * panel.radius;
      depth /= 2
    ) {
      const point = add(foot.point, foot.normal, -hole.signs[index] * depth);
      if (mirrors.some(({ axis, position }, k) => halves[k] * (point[axis] - position) < 0)) continue;
      const found = locate(panels, hole, point, mirrors);
      if (found.behind && found.foot.distance > best.clearance) best = { point, clearance: found.foot.distance };
    }
  }
  return best.point;
}

/**
 * The integral equation says that the represented field vanishes on a hole's wall. Near ν = 0.5 that no longer makes
 * its pressure vanish in the hole, and the hole's change of volume is lost. So say it: zero mean stress at a point there.
 */
export function emptyHole(problem: Discretized, domain: number, layers: Layers, hole: Shell): SideCondition {
  const { boundary, loads } = problem;
  const { elements, medium } = boundary.domains[domain];
  const { dimension } = boundary.mesh;
  const { parts, components } = boundary;
  return {
    domains: [domain],
    column: normalOn(boundary, domain, hole),
    equation(options) {
      const [point, columns] = [pointInHole(boundary, hole), unknownsOf(layers)];
      const integrals = domainIntegrals(
        boundary,
        domain,
        layers,
        columnMap(layers, columns, loads.length, parts),
        options,
        1,
      );
      const builder = new RowBuilder(integrals, medium.fundamental, 'flux');
      const [row] = builder.rowsOf({
        sources: [{ point: [...point], hosts: [], weight: [1, 0] }],
        anchor: { element: elements.indexOf(hole.elements[0]), at: CENTRES[boundary.panels[hole.elements[0]].shape] },
        jump: 0,
        directions: [range(dimension ** 2).map((row) => (row % (dimension + 1) === 0 ? 1 : 0))],
        firstRow: 0,
      });
      const equation = emptyEquation(problem);
      for (const [column, unknown] of columns.entries())
        equation.coefficients.set(row.subarray(builder.lead + parts * column).subarray(0, parts), parts * unknown);
      equation.rightSides = loads.flatMap((load, c) => {
        const { flux } = freeField(boundary, load, domain, point);
        return range(parts).map((part) =>
          range(dimension).reduce((sum, i) => sum + flux[part * components + i][i], -row[parts * c + part]),
        );
      });
      builder.release();
      return equation;
    },
  };
}

/** Whether an element's support holds it along its normal. */
function isHeld({ boundary, supports }: Discretized, element: number): boolean {
  if (supports[element]?.period) return true;
  const { point, normal } = outwardPoint(boundary, element, CENTRES[boundary.panels[element].shape]);
  return (
    norm(
      reject(resize(normal, boundary.components), extendBasis([], supports[element]?.fixed?.(point, normal) ?? [])),
    ) < 1e-6
  );
}

/** Whether a domain is bounded, and can swell only by pushing on supports or, if `bonded`, on other domains. */
export function isWalled(problem: Discretized, domain: number, bonded: boolean): boolean {
  const { domains, sides, mirrors } = problem.boundary;
  const { outer, medium, elements } = domains[domain];
  if (!outer || medium.freePlanes || mirrors.some((plane) => plane.parity < 0 && outer.planes.includes(plane)))
    return false;
  return elements.every((element) => (bonded && sides[element].length > 1) || isHeld(problem, element));
}

/** Refuses an incompressible body, or part of one, whose volume is prescribed: any pressure would do. */
export function refuseConfined(problem: Discretized, body: readonly number[]): void {
  const { domains, panels, mesh } = problem.boundary;
  const rubber = body.filter((domain) => domains[domain].medium.compressibility === 0);
  const whole = rubber.length === body.length && body.every((domain) => isWalled(problem, domain, true));
  const confined = whole ? body[0] : rubber.find((domain) => isWalled(problem, domain, false));
  if (confined === undefined) return;
  throw new InputError(
    `The body at ${formatPoint(panels[domains[confined].elements[0]].centre, mesh.dimension)} is incompressible (nu = 0.5) and held along the normal on every face, ` +
      'so its pressure is undetermined. Free a face, or give nu its true value below 0.5.',
    ['conditions'],
  );
}

/**
 * In a walled domain near ν = 0.5, the pressure is the bulk modulus times a change of volume that collocation gets only
 * roughly. So state it exactly, by Betti's theorem with a uniform expansion: ∮ u·n dS = c (∮ x·t dS + Σ x·f), where c is
 * the strain of unit tension all round.
 */
export function volumeConditions(problem: Discretized, layers: readonly Layers[]): SideCondition[] {
  const { boundary, loads } = problem;
  const { domains, mirrors, mesh, sides, components } = boundary;
  return domains.flatMap(({ medium: { compressibility = 1, stiffness }, elements, signs, outer }, domain) => {
    if (!outer || compressibility >= NEARLY_INCOMPRESSIBLE || !isWalled(problem, domain, true)) return [];
    const solid = mesh.dimension === 3 || mirrors.some(({ revolved }) => revolved);
    const c = compressibility / (stiffness[0] * (solid ? 3 - compressibility : 2));
    const origin = pointOnPlanes(
      mirrors.filter((plane) => plane.revolved || outer.planes.includes(plane)),
      boundary.panels[elements[0]].centre,
    );
    const expansion = (point: Point): number[] => resize(scale(subtract(point, origin), -c), components);
    const equation = (): LinearEquation => {
      const sum = emptyEquation(problem);
      const densitiesAt = (slots: readonly number[]): Density[] => slots.map((slot) => layers[domain].densities[slot]);
      elements.forEach((element, index) => {
        const { doubleSlots, singleSlots } = layers[domain].elements[index];
        const outward = (_: Point, normal: Point): number[] =>
          resize(scale(normal, signs[index] * sides[element][0].sign), components);
        addIntegral(sum, boundary, element, { at: outward }, densitiesAt(doubleSlots));
        addIntegral(sum, boundary, element, { at: expansion }, densitiesAt(singleSlots));
      });
      loads.forEach(({ sources }, k) => {
        for (const { point, strength } of sources[domain]) sum.rightSides[k] -= dot(expansion(point), strength);
      });
      return sum;
    };
    return [{ domains: [domain], column: normalOn(boundary, domain, outer), equation }];
  });
}
