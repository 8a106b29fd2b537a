// The boundary matrix Q(ω) of a body with no loads. Its natural frequencies make Q singular.
import {
  assembleMatrix,
  bodiesOf,
  demandsOf,
  nodalLoads,
  type Plan,
  planSystem,
  type SolveOptions,
  sortModes,
} from '@greenbound/assembly';
import { Complex, InputError, maxAbs, norm, range } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { type BlockMatrix, rowsOf } from '@greenbound/solvers';
import { bendingWarnings } from '../harmonic/bending.ts';
import { mediumAt } from '../harmonic/media.ts';
import { type PreparedDynamics, prepareDynamics, systemAt } from '../harmonic/prepare.ts';
import type { DynamicProblem } from '../harmonic/problem.ts';
import type { ModalProblem } from './problem.ts';

/** A checked body, free of loads and losses. */
export interface FreeBody {
  prepared: PreparedDynamics;
  /** The time that the slowest wave takes to cross it. */
  crossing: number;
  /** How many leading components have inertia. */
  inertial: number;
  rigidModes: number;
  /** Potentials that nothing earths, each by a domain of its body and its component. */
  unearthed: { domain: number; component: number }[];
  /** The plan at the lowest frequencies. */
  plan: Plan;
  options: SolveOptions;
  warnings: string[];
}

/** A solution of Q(ω) x = 0, with the plan that numbers its unknowns. */
export interface Root {
  omega: Complex;
  vector: Float64Array;
  plan: Plan;
}

function refuseLosses({ regions = [], conditions = [], solver, ...rest }: ModalProblem & DynamicProblem): void {
  if (rest.physics === 'unsaturated-waves')
    throw new InputError('Flow through its pores damps a soil, so it needs a harmonic analysis.', ['physics']);
  const exterior = regions.findIndex((region) => region?.exterior);
  if (exterior >= 0)
    throw new InputError(
      'An unbounded region carries waves away, so it has no natural frequencies. Sweep it with a harmonic analysis.',
      ['regions', exterior, 'exterior'],
    );
  for (const key of ['incident', 'farField'] as const)
    if (rest[key] !== undefined) throw new InputError(`"${key}" needs a harmonic analysis.`, [key]);
  for (const key of ['dashpot', 'impedance'] as const) {
    const index = conditions.findIndex((condition) => condition?.[key] !== undefined);
    if (index < 0) continue;
    throw new InputError(
      `Natural frequencies are those of a body without losses. Leave out the ${key}, or use a harmonic analysis.`,
      ['conditions', index, key],
    );
  }
  if (solver?.method !== undefined && !['auto', 'dense', 'lu'].includes(solver.method))
    throw new InputError(`A modal analysis factors dense matrices, so it cannot use "${solver.method}".`, [
      'solver',
      'method',
    ]);
}

/** Up to this many elements, a plane model gets a cubic field, whose frequencies are some ten times as accurate. */
const FEW_ELEMENTS = 100;

function spaceOf({ mesh, elements, method }: ModalProblem): ModalProblem['elements'] {
  const small = mesh?.dimension === 2 && mesh.elements?.length <= FEW_ELEMENTS && method !== 'piezoelectric-modes';
  return small ? { ...elements, order: elements?.order ?? 3 } : elements;
}

/** The plan for frequencies up to `omega`. */
export function planUpTo(prepared: PreparedDynamics, omega: number): Plan {
  const { boundary, conditions } = systemAt(prepared, [0, omega], { nullFieldAt: omega });
  return planSystem(boundary, { supports: conditions.supports, loadCases: [{ loads: [] }] });
}

/** The same plan with the kernels of one frequency. */
export function planAt({ media }: PreparedDynamics, plan: Plan, omega: number): Plan {
  const at = new Map([...new Set(media)].map((substance) => [substance, mediumAt(substance, [0, omega], 0)]));
  const domains = plan.boundary.domains.map((domain) => ({
    ...domain,
    medium: at.get(media[domain.region]) ?? domain.medium,
  }));
  return { ...plan, boundary: { ...plan.boundary, domains } };
}

export function freeBodyOf(problem: ModalProblem): FreeBody {
  refuseLosses(problem);
  const { method, ...shared } = problem;
  const given = prepareDynamics({ ...shared, elements: spaceOf(problem) });
  const undamped = new Map(
    given.media.map((substance) => [substance, { ...substance, damping: { lossFactor: 0, mass: 0, stiffness: 0 } }]),
  );
  const prepared = { ...given, media: given.media.map((substance) => undamped.get(substance) ?? substance) };
  const { setting, layout } = prepared.body;
  // The length of the setting is 16 radii of the body with its mirror images.
  const crossing = setting.length / 8 / Math.min(...prepared.media.map(({ slowest }) => slowest));
  const plan = planUpTo(prepared, 1 / crossing);
  const { boundary } = plan;
  const inertial = Math.max(1, layout.axes.length);
  const bodies = bodiesOf(boundary).map((body) => {
    const { free } = sortModes(plan, body);
    const level = (J: number): boolean => norm(free.map(({ translation }) => translation[J])) > 0.1;
    const potentials = range(boundary.components).slice(inertial).filter(level);
    return {
      rigid: free.length - potentials.length,
      unearthed: potentials.map((J) => ({ domain: body[0], component: J })),
    };
  });

  const [loadCase] = systemAt(prepared, [0, 1 / crossing]).conditions.loadCases;
  const { field, traction } = nodalLoads(boundary, plan.unknowns, loadCase, []);
  const loaded =
    maxAbs([...field, ...traction.flatMap((nodes) => nodes ?? [])].flat()) > 0 || loadCase.pointSources?.length;
  const damped = given.media.some(({ damping }) => maxAbs(Object.values(damping)) > 0);
  const demands = demandsOf(boundary, true);
  return {
    prepared,
    crossing,
    inertial,
    rigidModes: bodies.reduce((sum, { rigid }) => sum + rigid, 0),
    unearthed: bodies.flatMap(({ unearthed }) => unearthed),
    plan,
    options: { quadrature: { ...problem.quadrature, tolerance: problem.quadrature?.tolerance ?? demands.tolerance } },
    warnings: [
      ...plan.warnings,
      ...demands.warnings,
      ...bendingWarnings(plan, 'frequencies'),
      ...(loaded
        ? ['Loads are left out, with any stiffening that they cause, and prescribed values are taken as 0.']
        : []),
      ...(damped ? ['Damping is left out: these are the frequencies of the undamped body.'] : []),
    ],
  };
}

/** A uniform potential solves the equations at every frequency. Adding its mean to each of its rows rules that out. */
function earth(
  matrix: BlockMatrix,
  { batches, unknowns }: Plan,
  { domain, component }: FreeBody['unearthed'][0],
): void {
  const signs = new Map(
    unknowns.nodes.flatMap(({ field }) => field.map(({ unknown, vector }) => [unknown, Math.sign(vector[component])])),
  );
  const rowAt = rowsOf(matrix);
  batches.forEach((batch, block) => {
    if (batch.domain !== domain) return;
    const mean = Array.from(batch.columns, (unknown) => signs.get(unknown) ?? 0);
    const count = norm(mean) ** 2;
    for (const [row, direction] of batch.collocations.flatMap(({ directions }) => directions).entries()) {
      const [entries, weight] = [rowAt(block, row), direction[component] / norm(direction) / count];
      for (let k = 0; k < mean.length; k++) entries[2 * k] += weight * mean[k];
    }
  });
}

/** Q(ω) exp(iω `advance`). Release it when done. */
export async function matrixAt(
  body: FreeBody,
  plan: Plan,
  omega: number,
  team: Team,
  advance = 0,
): Promise<BlockMatrix> {
  const matrix = await assembleMatrix(planAt(body.prepared, plan, omega), team, body.options);
  for (const potential of body.unearthed) earth(matrix, plan, potential);
  const [rowAt, [cos, sin]] = [rowsOf(matrix), Complex.polar(1, omega * advance)];
  matrix.blocks.forEach(({ rows }, block) => {
    for (let row = 0; advance !== 0 && row < rows.length; row++) {
      const entries = rowAt(block, row);
      for (let k = 0; k < entries.length; k += 2) {
        const re = entries[k];
        entries[k] = cos * re - sin * entries[k + 1];
        entries[k + 1] = sin * re + cos * entries[k + 1];
      }
    }
  });
  return matrix;
}

/** The share of its real part that a root's imaginary part may reach. Beyond that it is a resonance of the outside. */
export const MOST_IMAGINARY = 0.05;
