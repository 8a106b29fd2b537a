import { type BoundarySolution, type Plan, planSystem, solutionOf } from '@greenbound/assembly';
import { Complex, formatNumber, InputError, type RunOptions, range, SolveError } from '@greenbound/numerics';
import { startTeam, type Team, usableMemory } from '@greenbound/parallel';
import { gmres, type Multipoles, planMultipoles, solverSettings } from '@greenbound/solvers';
import { dampedAt } from '../harmonic/media.ts';
import type { DynamicSystem, PreparedDynamics } from '../harmonic/prepare.ts';
import { addToRows, type DomainEquations, densityOf, equationsOf, rowIntegrals } from './equations.ts';
import { nearBytes, openNearField } from './near-field.ts';
import { preconditionerOf } from './preconditioner.ts';

const DEFAULT_TOLERANCE = 1e-7;
/** Below this many unknowns, starting workers costs more than it saves. */
const UNKNOWNS_FOR_WORKERS = 8000;
const MOST_ITERATIONS = 3000;
const SAMPLED_ROWS = 16;
/** For each unknown: the engine's own description of it, and the preconditioner. */
const OTHER_BYTES = 6000;

interface MultipoleSystem {
  /** Its `bytes` are those of this method. */
  plan: Plan;
  tolerance: number;
  domains: DomainEquations[];
  trees: Multipoles[];
  free: Float64Array;
}

/** Lays out the system at `s`, and refuses one that this machine cannot hold. */
export function planMultipoleSystem(
  { problem, media }: PreparedDynamics,
  s: Complex,
  { boundary, conditions }: DynamicSystem,
): MultipoleSystem {
  const { tolerance } = solverSettings({
    ...problem.solver,
    tolerance: problem.solver?.tolerance ?? DEFAULT_TOLERANCE,
  });
  const plan = planSystem(boundary, conditions);
  const fluids = media.map((substance) => ({
    kappa: Complex.scale(dampedAt(substance, s).shifted, 1 / substance.slowest),
    conductivity: substance.medium.stiffness[0],
  }));
  if (fluids.some(({ kappa }) => kappa[0] < 0))
    throw new InputError(
      'The method "multipole-acoustics" needs a Laplace parameter whose real part is not negative.',
      ['method'],
    );
  const { domains, free } = equationsOf(plan, fluids, tolerance);
  const trees = domains.map(planMultipoles);
  const bytes = trees.reduce((sum, tree) => sum + tree.bytes + nearBytes(tree.near), OTHER_BYTES * plan.size);
  if (bytes > 0.8 * usableMemory()) {
    const [needed, had] = [bytes, usableMemory()].map((value) => formatNumber(value / 2 ** 30, 3));
    throw new InputError(
      `The expansions for ${plan.size} unknowns need ${needed} GiB of memory, and this machine has ${had} GiB. Use a coarser mesh, or symmetry.`,
      ['mesh'],
    );
  }
  return { plan: { ...plan, bytes }, tolerance, domains, trees, free };
}

/** The system's product with the unknowns `x`; without them, with the known densities. */
async function openProduct({ plan, domains, trees }: MultipoleSystem, team: Team) {
  const parts: { domain: DomainEquations; fields: Awaited<ReturnType<Multipoles['open']>>[] }[] = [];
  for (const [k, domain] of domains.entries())
    parts.push({ domain, fields: [await trees[k].open(team), await openNearField(domain, trees[k].near, team)] });
  return async (x?: Float64Array): Promise<Float64Array> => {
    const out = new Float64Array(2 * plan.size);
    for (const { domain, fields } of parts) {
      const [single, double] = [domain.single, domain.double].map((density) =>
        x ? densityOf(density, x) : density.known,
      );
      for (const { apply } of fields) addToRows(domain, await apply(single, double), out);
    }
    return out;
  };
}

/** ‖b − Ax‖ without expansions, estimated from some rows of each domain. */
function sampledResidual({ domains, free }: MultipoleSystem, x: Float64Array): number {
  let squares = 0;
  for (const domain of domains) {
    const [{ rows }, integrals] = [domain, rowIntegrals(domain)];
    const [single, double] = [domain.single, domain.double].map((density) =>
      densityOf(density, x).map((value, k) => value + density.known[k]),
    );
    const count = Math.min(SAMPLED_ROWS, rows.length);
    for (const row of range(count).map((k) => rows[Math.floor(((k + 0.38) * rows.length) / count)])) {
      let [re, im] = free.subarray(2 * row.row);
      for (let k = 0; k < single.length; k += 2) {
        const values = integrals(row, k / 2);
        re += values[0] * single[k] - values[1] * single[k + 1] - (values[2] * double[k] - values[3] * double[k + 1]);
        im += values[0] * single[k + 1] + values[1] * single[k] - (values[2] * double[k + 1] + values[3] * double[k]);
      }
      squares += ((re * re + im * im) * rows.length) / count;
    }
  }
  return Math.sqrt(squares);
}

/** Solves the engine's system for constant elements by GMRES, without forming its matrix. */
export async function solveByMultipoles(
  prepared: PreparedDynamics,
  s: Complex,
  given: DynamicSystem,
  run: RunOptions,
): Promise<BoundarySolution> {
  const start = performance.now();
  const system = planMultipoleSystem(prepared, s, given);
  const { plan, tolerance, domains, trees, free } = system;
  const team = startTeam(run.threads === undefined && plan.size < UNKNOWNS_FOR_WORKERS ? { ...run, threads: 1 } : run);
  try {
    const planned = performance.now();
    const product = await openProduct(system, team);
    const precondition = await preconditionerOf(
      plan,
      domains,
      trees.map(({ near }) => near),
      team,
    );
    const b = (await product()).map((value, k) => free[k] - value);
    const assembled = performance.now();
    const { x, residual, iterations } = await gmres(product, b, {
      complex: true,
      tolerance,
      precondition,
      maxIterations: Math.min(
        prepared.problem.solver?.maxIterations ?? MOST_ITERATIONS,
        Math.floor((0.9 * usableMemory() - plan.bytes) / b.byteLength),
      ),
      onIteration: (left) => team.report('solution', Math.min(1, Math.log(left) / Math.log(tolerance))),
    });
    if (!(residual <= tolerance)) {
      throw new SolveError(
        `GMRES did not converge: the residual is ${formatNumber(residual, 2)} after ${iterations} iterations, and ${tolerance} was asked for. ` +
          'A closed space may be at a resonance. Add damping or an impedance, take a larger solver.tolerance, or leave out "method".',
      );
    }
    const sampled = sampledResidual(system, x) / Math.sqrt(b.reduce((sum, value) => sum + value * value, 0)) || 0;
    const warnings = [...plan.warnings];
    if (sampled > 30 * tolerance) {
      warnings.push(
        `Without the multipole expansions the residual is about ${formatNumber(sampled, 2)}, well above the tolerance of ${tolerance}. The system is nearly singular, as at a resonance; check the result with a smaller solver.tolerance.`,
      );
    }
    const stored = plan.bytes - OTHER_BYTES * plan.size;
    const seconds = (from: number, to: number): number => (to - from) / 1000;
    return {
      ...solutionOf(plan, x, { ...run, quadrature: prepared.problem.quadrature }),
      solver: {
        method: 'gmres',
        iterations,
        residual,
        preconditioner: 'schwarz',
        compression: { tolerance, sampledResidual: sampled, bytes: [stored], ratio: stored / (16 * plan.size ** 2) },
      },
      timings: {
        setup: seconds(start, planned),
        assembly: seconds(planned, assembled),
        solution: seconds(assembled, performance.now()),
      },
      warnings,
    };
  } finally {
    await team.close();
  }
}
