import { formatNumber, InputError, maxAbs, range, SolveError } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { gmres } from '@greenbound/solvers';
import { apply, divide, joined, transpose, unit } from './dense.ts';
import type { CondensedFibre } from './fibre.ts';
import { assembleCircles, type CircleEquations, type CircleSystem } from './system.ts';

export interface CircleSolution extends CircleSystem {
  /** By element. */
  condensed: CondensedFibre[];
  /** By load: each element's incident harmonics, and the surroundings' amplitudes, each followed by the loads' weights. */
  loads: { incident: Float64Array[]; amplitudes: Float64Array }[];
  iterations: number;
  /** How many different fibres were condensed. */
  condensations: number;
  /** By element: its density's last harmonics and all that would follow, as a part of the largest density. It estimates the error in stress. */
  tails: number[];
}

/** The most unknowns that LU takes. */
const MOST_DIRECT = 6000;

export const unknownsOf = ({ matrix, elements, surroundings }: CircleSystem): number =>
  elements.reduce((sum, { nodes }) => sum + nodes * matrix.fundamental.components, surroundings.amplitudes);

/** Whether the solver's `method` asks for LU. */
export function isDirect(system: CircleSystem, method?: string): boolean {
  const direct = method === 'dense' || method === 'lu';
  if (!direct || unknownsOf(system) <= MOST_DIRECT) return direct;
  throw new InputError(`${unknownsOf(system)} unknowns are too many for the solver "${method}". Use "auto".`, [
    'solver',
    'method',
  ]);
}

function tailsOf({ elements, matrix }: CircleSystem, densities: readonly Float64Array[][]): number[] {
  const largest = maxAbs(densities.flat().map(maxAbs)) || 1;
  return elements.map(({ decay }, k) => {
    const last = maxAbs(densities.map((all) => maxAbs(all[k].subarray(-4 * matrix.fundamental.components))));
    return last / largest / -Math.expm1(-decay);
  });
}

/** By load: x and the amplitudes. An outer boundary's equations stay in the system, which checks their condensation. */
function solveDirectly({ matrix, surroundings }: CircleSystem, { starts, scatter, gather }: CircleEquations) {
  const { equations, amplitudes: count } = surroundings;
  const [size, loads] = [starts[starts.length - 1], matrix.prestress.length];
  const columns = range(size + count + loads).map((j) => {
    const all = unit(size + count + loads, j);
    const [x, amplitudes, weights] = [all.subarray(0, size), all.subarray(size), all.subarray(size + count)];
    const { densities, controls } = scatter(x, weights);
    const outer = equations
      ? apply(equations, amplitudes).map((value, i) => value + controls[i])
      : surroundings.respond(controls, weights).map((value, i) => amplitudes[i] - value);
    return joined(
      gather(densities, amplitudes).map((value, i) => x[i] - value),
      outer,
    );
  });
  const solved = transpose(divide(transpose(columns.slice(0, -loads)), transpose(columns.slice(-loads))));
  return solved
    .map((all) => all.map((value) => -value))
    .map((all) => ({ x: all.subarray(0, size), own: all.subarray(size), iterations: 0 }));
}

/** The same by GMRES on the circles alone: the Schur complement. */
async function solveIteratively(
  { matrix, surroundings }: CircleSystem,
  { starts, scatter, gather }: CircleEquations,
  tolerance: number,
  team: Team,
) {
  const [size, loads] = [starts[starts.length - 1], matrix.prestress.length];
  const respond = (x: Float64Array, weights: Float64Array) => {
    const { densities, controls } = scatter(x, weights);
    const own = surroundings.respond(controls, weights);
    return { x: gather(densities, joined(own, weights)), own };
  };
  // A circle's translation moves nothing else, and far from the origin it would swamp the residual.
  const withoutMeans = (x: Float64Array): Float64Array => {
    for (const start of starts) x.fill(0, start, start + matrix.fundamental.components);
    return x;
  };
  const multiply = (x: Float64Array): Float64Array =>
    withoutMeans(respond(x, new Float64Array(loads)).x).map((value, i) => x[i] - value);
  const goal = Math.max(1e-13, 0.01 * tolerance);
  const solved = [];
  for (const load of range(loads)) {
    const onIteration = (left: number): Promise<void> =>
      team.report('solution', (load + Math.min(1, Math.log(left) / Math.log(goal))) / loads);
    const b = withoutMeans(respond(new Float64Array(size), unit(loads, load)).x);
    const { x, residual, iterations } = await gmres(multiply, b, { tolerance: goal, maxIterations: 600, onIteration });
    if (!(residual <= Math.max(tolerance, 1e-10)))
      throw new SolveError(
        `The equations of the circles did not converge: the residual is ${formatNumber(residual, 2)} after ${iterations} iterations. Loosen the tolerance, or use the solver "dense".`,
      );
    solved.push({ ...respond(x, unit(loads, load)), iterations });
  }
  return solved;
}

/** Solves under each load, with `tolerance` for quadrature and iteration. */
export async function solveCircles(
  system: CircleSystem,
  tolerance: number,
  direct: boolean,
  team: Team,
): Promise<CircleSolution> {
  const equations = await assembleCircles(system, tolerance, team);
  const solved = direct ? solveDirectly(system, equations) : await solveIteratively(system, equations, tolerance, team);
  const loads = solved.map(({ x, own }, load) => {
    const weights = unit(solved.length, load);
    return { ...equations.scatter(x, weights), amplitudes: joined(own, weights) };
  });
  const { condensed } = equations;
  return {
    ...system,
    condensed,
    loads,
    iterations: solved.reduce((sum, { iterations }) => sum + iterations, 0),
    condensations: new Set(condensed).size,
    tails: tailsOf(
      system,
      loads.map(({ densities }) => densities),
    ),
  };
}
