import type { Tensor } from '@greenbound/materials';
import { formatNumber, groupBy, InputError, type RunOptions } from '@greenbound/numerics';
import { cellState, meanGradient } from '../../cell/loads.ts';
import type { CellLoadResult, CellProbe } from '../../cell/problem.ts';
import { estimatesOf } from '../../effective/estimates.ts';
import type { Phase } from '../../effective/phases.ts';
import { effectiveProperties } from '../../effective/properties.ts';
import { type Averaged, average } from './average.ts';
import { peaksOf } from './peaks.ts';
import { planCell } from './plan.ts';
import type { PlaneCellCheck, PlaneCellProblem, PlaneCellSolution } from './problem.ts';
import { firstCut, type GroupSolution, isInCell, partsOf, type Site, siteOf } from './section.ts';

/** Refuses all that {@link solvePlaneCell} would refuse, without solving. */
export const checkPlaneCell = (problem: PlaneCellProblem): PlaneCellCheck => planCell(problem).check;

/**
 * The full effective stiffness, piezoelectric constants and conductivity of a composite of parallel fibres, from its
 * cross-section, and its local fields.
 */
export async function solvePlaneCell(problem: PlaneCellProblem, options: RunOptions = {}): Promise<PlaneCellSolution> {
  const { section, phases, loads, probes, physics, check, tolerance } = planCell(problem);
  const { bytes, ...figures } = check;
  const averaged: Partial<Record<'law' | 'conductivity', Averaged>> = {};
  const warnings: string[] = [];
  for (const { on, laws, groups } of physics) {
    const solutions: GroupSolution[] = [];
    for (const { solve } of groups) solutions.push(await solve(options));
    warnings.push(...solutions.flatMap((solution) => solution.warnings));
    averaged[on] = average(laws, solutions, section.size[0] * section.size[1], check.fractions);
  }
  const asymmetry = Math.max(...Object.values(averaged).map((each) => each.asymmetry));
  if (asymmetry > 1e-3)
    warnings.push(
      `The effective properties may be in error by ${formatNumber(asymmetry, 1)}, which is how far from symmetric they came out. Raise the resolution.`,
    );

  const phaseOf = (name: string): Phase => phases.byName.get(name) as Phase;
  const statesOf = async (load: number, sites: readonly Site[], wanted = tolerance): Promise<CellProbe[]> => {
    const { on } = loads[load];
    const { law, gradientsAt } = averaged[on] as Averaged;
    return (await gradientsAt(meanGradient(loads[load], law), sites, wanted)).map((gradient, s) => {
      const { point, material } = sites[s];
      return { point, material, ...cellState(phaseOf(material)[on] as Tensor, gradient) };
    });
  };
  const results: CellLoadResult[] = [];
  for (const [k, load] of loads.entries()) {
    const { law } = averaged[load.on] as Averaged;
    const peaks = await peaksOf(section, (sites) => statesOf(k, sites));
    results.push({ name: load.name, mean: cellState(law, meanGradient(load, law)), peaks, probes: await statesOf(k, probes) });
  }
  if (check.method === 'isoparametric' && firstCut(section) >= 0 && loads.length > 0)
    warnings.push('Where a wall cuts an interface the local fields are singular, so a peak found there depends on the resolution.');

  const constituents = [...groupBy(partsOf(section), (parts) => JSON.stringify(parts)).values()].map((alike) => ({
    shape: { axis: [0, 0, 1], aspect: Infinity },
    layers: alike[0].map(({ material, fraction }) => ({
      phase: material === undefined ? undefined : phaseOf(material),
      fraction: fraction * alike.length,
    })),
  }));
  return {
    ...figures,
    conditions: section.conditions,
    effective: effectiveProperties(averaged.law?.law, averaged.conductivity?.law),
    estimates: estimatesOf(phaseOf(section.matrix), constituents),
    asymmetry,
    results,
    warnings: [...new Set(warnings)],
    async statesAt(load, points, wanted) {
      if (!loads[load]) throw new InputError(`There is no load ${load}: they run from 0 to ${loads.length - 1}.`);
      const sites = points.map((point) =>
        section.conditions === 'periodic' || isInCell(section, point) ? siteOf(section, point.slice(0, 2)) : undefined,
      );
      const states = (await statesOf(load, sites.filter((site) => site !== undefined), wanted)).values();
      return sites.map((site) => site && states.next().value);
    },
  };
}
