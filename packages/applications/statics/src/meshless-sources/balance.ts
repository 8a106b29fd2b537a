import {
  type Boundary,
  bodiesOf,
  type Conditions,
  planSystem,
  type Resultant,
  type RigidMode,
  rigidModes,
  type State,
  sortModes,
} from '@greenbound/assembly';
import {
  accumulate,
  add,
  cross,
  dot,
  extendBasis,
  groupBy,
  InputError,
  maxAbs,
  norm,
  reject,
  scale,
  subtract,
  zeros,
} from '@greenbound/numerics';
import { Matrix, solve } from 'ml-matrix';
import type { Field } from '../physics.ts';
import { tractionOf } from './equations.ts';
import type { StatesAt } from './fields.ts';
import type { Sample } from './stations.ts';

/** Domains that interfaces join, with quadrature points on each of their sides. */
export interface Piece {
  domains: number[];
  samples: Sample[];
  /** The rigid motions that its supports leave free. */
  free: RigidMode[];
}

/** Loads on a free body may miss balance by this part of their size. */
const SLACK = 1e-3;

export function piecesOf(boundary: Boundary, { supports }: Conditions, samples: readonly Sample[]): Piece[] {
  const plan = planSystem(boundary, { supports, loadCases: [{ loads: [] }] });
  return bodiesOf(boundary).map((domains) => ({
    domains,
    samples: samples.filter(({ domain }) => domains.includes(domain)),
    free: sortModes(plan, domains).free,
  }));
}

const appliedAt = ({ loadCases }: Conditions, c: number, { element, side, point, normal }: Sample): number[] =>
  (side === 0 && loadCases[c].loads[element]?.traction?.(point, normal)) || [0, 0];

/** The work of all loads on some motions, and the sum of the loads' sizes. A body force is −∮ t_p of its particular solution. */
function loadsOn(
  { samples, domains }: Piece,
  conditions: Conditions,
  c: number,
  particular: readonly Field[],
  modes: readonly RigidMode[],
) {
  const work = zeros(modes.length);
  const weights = new Map(domains.map((domain) => [domain, [0, 0]]));
  let [applied, carried] = [0, 0];
  for (const sample of samples) {
    const { point, normal, weight, domain } = sample;
    const [given, own] = [appliedAt(conditions, c, sample), tractionOf(particular[domain](point).flux, normal)];
    accumulate(
      work,
      modes.map((mode) => dot(mode.at(point), subtract(given, own))),
      weight,
    );
    accumulate(weights.get(domain) as number[], own, weight);
    applied += weight * norm(given);
    carried += weight * norm(own);
  }
  return {
    work,
    net: [...weights.values()].reduce((sum, force) => sum + norm(force), applied),
    gross: applied + carried,
  };
}

export function refuseUnbalanced(
  pieces: readonly Piece[],
  conditions: Conditions,
  particular: readonly Field[][],
): void {
  for (const piece of pieces.filter(({ free }) => free.length > 0)) {
    conditions.loadCases.forEach(({ name, trial }, c) => {
      const { work, gross } = loadsOn(piece, conditions, c, particular[c], piece.free);
      if (trial || maxAbs(work) <= SLACK * gross) return;
      throw new InputError(
        `The supports leave the body free to move, and the loads${name ? ` of "${name}"` : ''} do not balance. Add a support, or balance them.`,
        ['conditions'],
      );
    });
  }
}

/** The same states, less the mean over the surface of each free motion. */
export function withoutFreeMotion({ sides }: Boundary, pieces: readonly Piece[], statesAt: StatesAt): StatesAt {
  const amounts = pieces.map(({ samples, free }) => {
    if (free.length === 0) return [];
    const outside = samples.filter(({ element }) => sides[element].length === 1);
    const columns = (valuesAt: (sample: Sample) => number[][]): Matrix =>
      new Matrix(
        outside.flatMap((sample) => new Matrix(valuesAt(sample)).mul(Math.sqrt(sample.weight)).transpose().to2DArray()),
      );
    const found = columns(({ domain, point }) => statesAt(domain, point).map(({ field }) => field));
    return solve(
      columns(({ point }) => free.map((mode) => mode.at(point))),
      found,
    ).to2DArray();
  });
  return (domain, point) => {
    const [states, p] = [statesAt(domain, point), pieces.findIndex(({ domains }) => domains.includes(domain))];
    for (const [m, mode] of pieces[p].free.entries())
      for (const [c, { field }] of states.entries()) accumulate(field, mode.at(point), -amounts[p][m][c]);
    return states;
  };
}

/** The reactions of the supports, and how far they miss the loads in each load case. */
export function balanceOf(
  boundary: Boundary,
  conditions: Conditions,
  pieces: readonly Piece[],
  particular: readonly Field[][],
  statesAt: StatesAt,
): { reaction(elements: readonly number[], loadCase: number): Resultant; equilibrium: number[] } {
  const forceAt = (sample: Sample, { flux }: State, c: number): number[] => {
    const { element, point, normal, weight } = sample;
    const [support, force] = [
      conditions.supports[element],
      subtract(tractionOf(flux, normal), appliedAt(conditions, c, sample)),
    ];
    // Along a free direction it is only misfit.
    const misfit = support?.spring ? [0, 0] : reject(force, extendBasis([], support?.fixed?.(point, normal) ?? []));
    return scale(subtract(force, misfit), weight);
  };
  const held = pieces.map(({ samples }) =>
    samples
      .filter(({ element }) => conditions.supports[element])
      .map((sample) => {
        const states = statesAt(sample.domain, sample.point);
        return { ...sample, states, forces: states.map((state, c) => forceAt(sample, state, c)) };
      }),
  );
  /** With no loads, the measure is the forces between the supports, unless these only move the body or bend it evenly. */
  const betweenSupports = (p: number, c: number): number => {
    const bySupport = [...groupBy(held[p], ({ element }) => conditions.supports[element]).values()];
    const net = bySupport.map((samples) => norm(samples.reduce((sum, { forces }) => add(sum, forces[c]), [0, 0])));
    const noise = held[p].map(
      ({ domain, states }) => 1e-7 * boundary.domains[domain].medium.stiffness[0] * norm(states[c].field),
    );
    const least = held[p].reduce((sum, { forces }) => sum + SLACK * norm(forces[c]), maxAbs(noise));
    return maxAbs(net) > least ? maxAbs(net) : Infinity;
  };
  const equilibrium = conditions.loadCases.map(({ trial }, c) =>
    maxAbs(
      (trial ? [] : pieces).map((piece, p) => {
        const { modes } = rigidModes(boundary, piece.domains);
        const { work, net, gross } = loadsOn(piece, conditions, c, particular[c], modes);
        for (const { point, forces } of held[p])
          accumulate(
            work,
            modes.map((mode) => dot(mode.at(point), forces[c])),
          );
        return maxAbs(work) / (net > SLACK * gross ? net : gross || betweenSupports(p, c));
      }),
    ),
  );
  return {
    equilibrium,
    reaction(elements, c) {
      const [among, total, moment] = [new Set(elements), zeros(2), zeros(3)];
      for (const { point, forces } of held.flat().filter(({ element }) => among.has(element))) {
        accumulate(total, forces[c]);
        accumulate(moment, cross(point, [...forces[c], 0]));
      }
      return { total, moment };
    },
  };
}
