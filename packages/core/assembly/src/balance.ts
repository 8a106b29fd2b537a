import {
  add,
  dot,
  formatNumber,
  formatPoint,
  InputError,
  maxAbs,
  norm,
  range,
  scale,
  unitVector,
  zeros,
} from '@greenbound/numerics';
import type { Discretized, Layers } from './layers.ts';
import { combine, shapeSamples } from './projection.ts';
import type { RigidMode } from './rigid-modes.ts';
import { slendernessOf } from './slenderness.ts';
import { ringLength } from './symmetry.ts';

/** The work of loads on each of some rigid modes: net, and if every load pulled the same way. */
export interface Work {
  net: number[];
  gross: number[];
}

/** An imbalance up to the first part of the loads may come from the mesh; above the second it is worth a warning. */
const [REFUSED, WARNED] = [1e-2, 1e-4];

/** The sum over a body's domains of something that has a value for each mode. */
export const overBody = (body: readonly number[], of: (domain: number) => number[]): number[] =>
  body.map(of).reduce((sum, each) => add(sum, each));

/** A mode's size at the body's rim. */
export const sizeOf = ({ translation, rotation }: RigidMode, weights: readonly number[]): number =>
  norm(translation.map((value, j) => value * weights[j])) + norm(rotation) * weights[0];

/** The work of a domain's point sources, and of the nodal tractions of its elements, by their place in its list. */
function workOf(
  { boundary, unknowns: { weights }, loads }: Discretized,
  domain: number,
  loadCase: number,
  modes: readonly RigidMode[],
  tractionOn: (index: number) => number[][] | undefined,
): Work {
  const work = { net: zeros(modes.length), gross: zeros(modes.length) };
  // A load that does no work on a rotation still counts, as if its arm were the body's thickness: not its length, against
  // which any couple on a slender body would look small.
  const slimness = Math.min(1, 2 / slendernessOf(boundary, [domain]));
  const sizes = modes.map((mode) => sizeOf({ ...mode, rotation: scale(mode.rotation, slimness) }, weights));
  const apply = (point: readonly number[], load: readonly number[], weight: number): void => {
    let squared = 0;
    for (let j = 0; j < load.length; j++) squared += (load[j] / weights[j]) ** 2;
    for (let m = 0; m < modes.length; m++) {
      const done = dot(modes[m].at(point), load);
      work.net[m] += weight * done;
      work.gross[m] += weight * Math.max(Math.abs(done), Math.sqrt(squared) * sizes[m]);
    }
  };
  boundary.domains[domain].elements.forEach((element, index) => {
    const values = tractionOn(index);
    if (!values?.some((value) => value.some((entry) => entry !== 0))) return;
    for (const { point, weight, shapes } of shapeSamples(boundary, element))
      apply(point, combine(shapes, values), weight);
  });
  for (const { point, strength } of loads[loadCase].sources[domain]) apply(point, strength, 1);
  return work;
}

/**
 * The work of a domain's known tractions and point sources. Body forces are included, since they balance the
 * particular solution's traction, which the densities leave out.
 */
export const workOn = (
  problem: Discretized,
  domain: number,
  { elements, densities }: Layers,
  loadCase: number,
  modes: readonly RigidMode[],
  counts: (element: number) => boolean = () => true,
): Work =>
  workOf(problem, domain, loadCase, modes, (index) =>
    counts(problem.boundary.domains[domain].elements[index])
      ? elements[index].singleSlots.map((slot) => densities[slot].known[loadCase])
      : undefined,
  );

/** The size of the loads as given. In a thin body the particular solution's traction far exceeds the body force. */
export function grossLoad(
  problem: Discretized,
  domain: number,
  loadCase: number,
  modes: readonly RigidMode[],
): number[] {
  const {
    boundary,
    unknowns: { weights },
    loads,
  } = problem;
  const { elements, region, outer, holes } = boundary.domains[domain];
  const {
    traction,
    loadCase: { particular },
  } = loads[loadCase];
  const { gross } = workOf(problem, domain, loadCase, modes, (index) =>
    boundary.sides[elements[index]][0].domain === domain ? traction[elements[index]] : undefined,
  );
  const state = particular?.[region];
  if (!state || !outer) return gross;
  const step = 1e-4 * boundary.size;
  const forces = elements.map((element) => {
    const slope = (k: number, side: number): number[] =>
      state(add(boundary.panels[element].centre, unitVector(3, k), side * step)).flux.map(
        (row, j) => (side * row[k]) / weights[j],
      );
    const terms = range(boundary.mesh.dimension).flatMap((k) => [slope(k, 1), slope(k, -1)]);
    return norm(
      combine(
        terms.map(() => 1 / (2 * step)),
        terms,
      ),
    );
  });
  const volume = holes.reduce((rest, hole) => rest - hole.volume, outer.volume);
  return add(
    gross,
    modes.map((mode) => sizeOf(mode, weights)),
    volume * ringLength(boundary.mirrors, boundary.panels[elements[0]].centre) * maxAbs(forces),
  );
}

function describe({ translation, rotation }: RigidMode, vectorComponents: number): { motion: string; load: string } {
  const direction = (vector: number[]): string =>
    formatPoint(vector.map((value) => Number((value / norm(vector)).toFixed(3))));
  const moved = translation.slice(0, vectorComponents);
  if (norm(rotation) > 1e-3) return { motion: `turning about the direction ${direction(rotation)}`, load: 'moment' };
  if (norm(moved) > 1e-3) return { motion: `moving along ${direction(moved)}`, load: 'force' };
  return { motion: 'changing its level (a temperature or a potential)', load: 'inflow' };
}

/** Refuses loads that would set a body moving along its `free` modes. */
export function checkBalance(
  problem: Discretized,
  layers: readonly Layers[],
  body: readonly number[],
  free: readonly RigidMode[],
  warnings: string[],
): void {
  const { boundary, loads } = problem;
  const place = formatPoint(boundary.panels[boundary.domains[body[0]].elements[0]].centre, boundary.mesh.dimension);
  loads.forEach(({ loadCase: { name, trial } }, c) => {
    if (trial) return;
    const net = overBody(body, (domain) => workOn(problem, domain, layers[domain], c, free).net);
    const gross = overBody(body, (domain) => grossLoad(problem, domain, c, free));
    const parts = net.map((value, m) => (gross[m] > 0 ? Math.abs(value) / gross[m] : 0));
    const [worst] = range(free.length).sort((a, b) => parts[b] - parts[a]);
    if (!(parts[worst] > WARNED)) return;
    const { motion, load } = describe(free[worst], boundary.vectorComponents);
    const size = load === 'moment' ? '' : `${formatNumber(Math.abs(net[worst]), 4)}, `;
    const cause =
      `The loads${name ? ` of "${name}"` : ''} do not balance: nothing keeps the body at ${place} from ${motion} as a rigid whole, ` +
      `and the net ${load} is ${size}${formatNumber(100 * parts[worst], 2)} % of all loads.`;
    if (parts[worst] > REFUSED) throw new InputError(`${cause} Add a support, or balance the loads.`, ['conditions']);
    warnings.push(`${cause} That much may come from the mesh, and was removed.`);
  });
}
