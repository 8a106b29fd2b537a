import { add, dot, formatNumber, maxAbs, norm, scale, zeros } from '@greenbound/numerics';
import { grossLoad, overBody, sizeOf, type Work, workOn } from './balance.ts';
import type { Layers } from './layers.ts';
import type { Plan } from './plan.ts';
import type { PointSource } from './problem.ts';
import { bodiesOf, type RigidMode, rigidModes } from './rigid-modes.ts';
import { slendernessOf } from './slenderness.ts';
import { ringLength } from './symmetry.ts';

/** The worst net force, moment or inflow on any bounded domain, over the sum of their magnitudes. */
function worstDomain(
  plan: Plan,
  layers: readonly Layers[],
  loadCase: number,
  workOf: (domain: number, modes: readonly RigidMode[]) => Work,
): number {
  const { boundary, unknowns } = plan;
  const residuals = boundary.domains.flatMap(({ outer, medium, region }, domain) => {
    if (!outer) return [];
    const { modes } = rigidModes(boundary, [domain]);
    const { net, gross } = workOf(domain, modes);
    // A body that only moves, or expands freely, has tractions of mere rounding noise; their imbalance means nothing.
    const particular =
      plan.loads[loadCase].loadCase.particular?.[region]?.(boundary.panels[outer.elements[0]].centre).field ?? [];
    const fields = [
      particular,
      ...layers[domain].densities.slice(0, layers[domain].fieldSlots).map(({ known }) => known[loadCase]),
    ];
    const largest = maxAbs(
      fields.flatMap((field) => field.map((value, j) => (value * medium.stiffness[j]) / unknowns.weights[j])),
    );
    const noise =
      (1e-5 * largest * outer.volume * ringLength(boundary.mirrors, boundary.panels[outer.elements[0]].centre)) /
      boundary.size ** 2;
    return modes.map((mode, m) => Math.abs(net[m]) / (gross[m] + noise * sizeOf(mode, unknowns.weights)) || 0);
  });
  return maxAbs(residuals);
}

/**
 * The forces between the supports of a slender body that only their motion loads, as work on each mode. Zero if they
 * are too small to tell from error, as in pure bending or a rigid settlement.
 */
function supportWork(
  plan: Plan,
  layers: readonly Layers[],
  body: readonly number[],
  loadCase: number,
  modes: readonly RigidMode[],
): number[] {
  const {
    boundary,
    supports,
    loads,
    unknowns: { weights },
  } = plan;
  const [slenderness, moved] = [slendernessOf(boundary, body), maxAbs(loads[loadCase].field.flat())];
  if (slenderness < 10 || moved === 0 || loads[loadCase].loadCase.particular?.some(Boolean)) return zeros(modes.length);
  const sizes = modes.map((mode) => sizeOf(mode, weights));
  let [force, gross] = [0, 0];
  for (const support of new Set(supports.filter(Boolean))) {
    for (const domain of body) {
      const work = workOn(plan, domain, layers[domain], loadCase, modes, (element) => supports[element] === support);
      force += maxAbs(modes.map(({ rotation }, m) => (norm(rotation) < 1e-3 ? work.net[m] / sizes[m] : 0)));
      gross += maxAbs(work.gross.map((value, m) => value / sizes[m]));
    }
  }
  // The order of the force that bends a beam of these proportions by the largest prescribed value.
  const bending =
    (moved * weights[0] * boundary.size ** (boundary.mesh.dimension - 2)) /
    slenderness ** (boundary.mesh.dimension + 1);
  return scale(sizes, force > Math.max((0.02 * gross) / slenderness, 0.05 * bending) ? force : 0);
}

/**
 * The worst net work on any bounded body, over that of its applied loads, or of `unloaded` if it has none. The tractions
 * in a slender body's clamp are far larger than its load and nearly cancel, so they would hide a reaction that is badly wrong.
 */
function worstBody(
  plan: Plan,
  loadCase: number,
  workOf: (domain: number, modes: readonly RigidMode[]) => Work,
  unloaded?: (body: readonly number[], modes: readonly RigidMode[]) => number[],
): number {
  const { boundary } = plan;
  const residuals = bodiesOf(boundary).flatMap((body) => {
    if (body.some((domain) => !boundary.domains[domain].outer)) return [];
    const { modes } = rigidModes(boundary, body);
    const { net, gross } = body
      .map((domain) => workOf(domain, modes))
      .reduce((sum, work) => ({ net: add(sum.net, work.net), gross: add(sum.gross, work.gross) }));
    const applied = overBody(body, (domain) => grossLoad(plan, domain, loadCase, modes));
    const load = maxAbs(applied) > 0 || !unloaded ? applied : unloaded(body, modes);
    return modes.map((_, m) => (load[m] > 1e-4 * gross[m] ? net[m] / load[m] : 0));
  });
  return maxAbs(residuals);
}

/** That measure for a method with tractions of its own, given by domain as forces that include all loads. */
export function imbalanceOverLoads(plan: Plan, loadCase: number, forces: readonly (readonly PointSource[])[]): number {
  const { weights } = plan.unknowns;
  return worstBody(plan, loadCase, (domain, modes) => {
    const size = forces[domain].reduce(
      (sum, { strength }) => sum + norm(strength.map((value, j) => value / weights[j])),
      0,
    );
    return {
      net: modes.map((mode) =>
        forces[domain].reduce((sum, { point, strength }) => sum + dot(mode.at(point), strength), 0),
      ),
      gross: modes.map((mode) => size * sizeOf(mode, weights)),
    };
  });
}

/** How far loads and reactions miss balance, as a part of their size. 0 if the problem is not static. */
export function equilibriumResidual(plan: Plan, layers: readonly Layers[], loadCase: number): number {
  const { parts, domains } = plan.boundary;
  if (parts > 1 || domains.some(({ medium }) => medium.fundamental.staticPart) || plan.loads[loadCase].loadCase.trial)
    return 0;
  // A body of one domain has that domain's modes.
  const works = new Map<number, Work>();
  const alone = new Set(bodiesOf(plan.boundary).flatMap((body) => (body.length === 1 ? body : [])));
  const workOf = (domain: number, modes: readonly RigidMode[]): Work => {
    const work = works.get(domain) ?? workOn(plan, domain, layers[domain], loadCase, modes);
    if (alone.has(domain)) works.set(domain, work);
    return work;
  };
  return Math.max(
    worstDomain(plan, layers, loadCase, workOf),
    worstBody(plan, loadCase, workOf, (body, modes) => supportWork(plan, layers, body, loadCase, modes)),
  );
}

/** A warning if any load case misses balance by more than 1 %. */
export function imbalanceWarnings(equilibrium: readonly number[]): string[] {
  const worst = maxAbs(equilibrium);
  if (worst <= 0.01) return [];
  return [
    `Loads and reactions miss balance by ${formatNumber(100 * worst, 2)} %, so reactions may be off by that much, and other results too. The mesh is too coarse somewhere, most often at the rim of a support: refine it, as --refine does.`,
  ];
}
