// The subregion-by-subregion method of Araújo and Gray (2008).
import { groupBy, InputError, maxAbs, zeros } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { releaseBlockMatrix, solveByBicg, solveLinear, solverSettings } from '@greenbound/solvers';
import type { Boundary } from '../boundary.ts';
import { type SystemSolution, solveWithCompression, storageOf } from '../compression/solve.ts';
import { equilibriumResidual, imbalanceWarnings } from '../equilibrium.ts';
import { solvedLayers } from '../layers.ts';
import type { Plan } from '../plan.ts';
import type { Conditions, SolveOptions } from '../problem.ts';
import { demandsOf } from '../slenderness.ts';
import { type BoundarySolution, teamFor } from '../solve.ts';
import { assembleMixed, assembleSubregions, type Filler, fillSubregions } from './assemble.ts';
import { congruentFamilies } from './congruence.ts';
import { planDiscontinuous } from './discontinuous.ts';

/** Options of {@link solveSubregions}. */
export interface SubregionOptions extends SolveOptions {
  /** False integrates every subregion afresh, for comparison. Default true. */
  matrixCopy?: boolean;
}

/** How the matrices of the subregions were found. */
export interface SubregionReport {
  integrated: number;
  /** From a congruent one. */
  copied: number;
  compressed: number;
  /** The time that the integrated and the copied ones took. */
  seconds: number;
}

/** In a compressed system, a subregion with fewer collocations than this stays dense, unless it is the largest. */
const LARGE = 1000;
const TOLERANCE = 1e-6;

/** Refuses what the method cannot solve. */
export function checkSubregions({ mesh, mirrors, parts, domains }: Boundary, { solver }: SolveOptions): void {
  const special = domains.some(({ medium }) => medium.freePlanes || medium.fundamental.staticPart);
  if (mesh.dimension !== 3 || mirrors.length > 0 || parts > 1 || special)
    throw new InputError(
      'The subregion-by-subregion method is for static 3D problems, without symmetry planes, half-spaces or layers.',
      ['method'],
    );
  if (solverSettings(solver).method === 'lu')
    throw new InputError(
      'The subregion-by-subregion method has no global matrix to factorize. Use another solver method.',
      ['solver', 'method'],
    );
}

async function solveDense(plan: Plan, fill: Filler, team: Team, options: SolveOptions): Promise<SystemSolution> {
  const start = performance.now();
  const { matrix, rightSides, sideScales } = await assembleSubregions(plan, fill, team, options);
  const assembly = (performance.now() - start) / 1000;
  const solver = { ...options.solver, tolerance: options.solver?.tolerance ?? TOLERANCE };
  const { solutions, report } = await (solver.method === 'gmres' ? solveLinear : solveByBicg)(
    matrix,
    rightSides,
    plan.unknowns.sites,
    team,
    solver,
  );
  releaseBlockMatrix(matrix);
  return { values: solutions, sideScales, report, assembly, warnings: [] };
}

/**
 * Solves as `solveBoundary` does, but keeps each subregion's equations apart, integrates congruent subregions once, and
 * takes Kelvin's nearly singular integrals round the edges of the elements. The solver is Jacobi-preconditioned BiCG; it is
 * GMRES if `solver.method` asks for that, or if large subregions are compressed.
 */
export async function solveSubregions(
  boundary: Boundary,
  conditions: Conditions,
  { matrixCopy = true, ...given }: SubregionOptions = {},
): Promise<BoundarySolution & { subregions: SubregionReport }> {
  const start = performance.now();
  checkSubregions(boundary, given);
  const demands = demandsOf(boundary);
  const options = {
    ...given,
    quadrature: { ...given.quadrature, tolerance: given.quadrature?.tolerance ?? demands.tolerance },
  };
  const team = teamFor(boundary, boundary.points.length, options);
  try {
    const plan = planDiscontinuous(boundary, conditions);
    const { blocks, bytes } = storageOf(plan, options.solver, team.ranks.size);
    const collocations = groupBy(plan.unknowns.collocations, ({ domain }) => domain);
    const sizes = boundary.domains.map((_, domain) => collocations.get(domain)?.length ?? 0);
    const small = [...sizes.keys()].filter((domain) => !blocks || sizes[domain] < Math.min(LARGE, maxAbs(sizes)));
    const families = congruentFamilies(plan, small, matrixCopy);
    let seconds = 0;
    const fill: Filler = async (matrix, rightSides) => {
      const begun = performance.now();
      await fillSubregions(plan, families, matrix, rightSides, team, options);
      seconds += (performance.now() - begun) / 1000;
    };
    const planned = performance.now();
    const { values, report, assembly, warnings } = blocks
      ? await solveWithCompression(
          plan,
          blocks,
          team,
          options,
          demands.magnification,
          assembleMixed(new Set(small), fill),
        )
      : await solveDense(plan, fill, team, options);
    const timings = {
      setup: (planned - start) / 1000,
      assembly,
      solution: (performance.now() - planned) / 1000 - assembly,
    };
    const layers = plan.layers.map((layer) => solvedLayers(layer, values, 1));
    const equilibrium = values.map((_, c) => equilibriumResidual(plan, layers, c));
    return {
      plan,
      options,
      values,
      layers,
      remote: values.map(() => () => zeros(boundary.components)),
      solver: report,
      memory: report.compression?.bytes[team.ranks.rank] ?? bytes,
      equilibrium,
      timings,
      warnings: [...plan.warnings, ...demands.warnings, ...imbalanceWarnings(equilibrium), ...warnings],
      subregions: {
        integrated: families.length,
        copied: small.length - families.length,
        compressed: sizes.length - small.length,
        seconds,
      },
    };
  } finally {
    await team.close();
  }
}
