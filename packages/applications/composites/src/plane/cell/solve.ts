import { principalStresses, type Tensor, vonMises } from '@greenbound/materials';
import { dot, formatNumber, groupBy, InputError, type RunOptions } from '@greenbound/numerics';
import { estimatesOf } from '../../effective/estimates.ts';
import { meanFieldsOf } from '../../effective/mean-loads.ts';
import type { Phase } from '../../effective/phases.ts';
import { effectiveProperties } from '../../effective/properties.ts';
import { type Averaged, average } from './average.ts';
import { peaksOf } from './peaks.ts';
import { planCell } from './plan.ts';
import type { PlaneCell, PlaneCellFields, PlaneCellResult, PlaneCellSolution, PlaneCellSummary } from './problem.ts';
import { firstCut, type GroupSolution, isInCell, partsOf, type Site, siteOf } from './section.ts';

/** What users read, from the gradient of a 3×3, 6×6 or 9×9 law. */
function named(law: Tensor, gradient: readonly number[]): Partial<PlaneCellFields> {
  const flux = law.map((row) => dot(row, gradient));
  if (law.length === 3) return { heatFlux: flux.map((value) => 0 - value) };
  const stress = flux.slice(0, 6);
  const electric = { electricField: gradient.slice(6).map((value) => 0 - value), electricDisplacement: flux.slice(6) };
  return {
    stress,
    vonMises: vonMises(stress),
    maxPrincipalStress: principalStresses(stress)[0],
    ...(law.length > 6 && electric),
  };
}

/** Refuses all that {@link solvePlaneCell} would refuse, without solving. */
export const checkPlaneCell = (problem: PlaneCell): PlaneCellSummary => planCell(problem).check;

/**
 * The full effective stiffness, piezoelectric constants and conductivity of a composite of parallel fibres, from its
 * cross-section, and its local fields.
 */
export async function solvePlaneCell(problem: PlaneCell, options: RunOptions = {}): Promise<PlaneCellSolution> {
  const { section, phases, loads, probes, physics, check, tolerance } = planCell(problem);
  let condensations: number | undefined;
  const averaged: Partial<Record<'law' | 'conductivity', Averaged>> = {};
  const warnings: string[] = [];
  for (const { on, laws, groups } of physics) {
    const solutions: GroupSolution[] = [];
    for (const { solve } of groups) solutions.push(await solve(options));
    warnings.push(...solutions.flatMap((solution) => solution.warnings));
    condensations ??= solutions[0].condensations;
    averaged[on] = average(laws, solutions, section.size[0] * section.size[1], check.fractions);
  }
  const asymmetry = Math.max(...Object.values(averaged).map((each) => each.asymmetry));
  if (asymmetry > 1e-3)
    warnings.push(
      `The effective properties may be in error by ${formatNumber(asymmetry, 1)}, which is how far from symmetric they came out. Raise the resolution.`,
    );

  const phaseOf = (name: string): Phase => phases.byName.get(name) as Phase;
  const means = loads.map((load) => meanFieldsOf(load, averaged.law?.law, averaged.conductivity?.law));
  const fieldsOf = async (load: number, sites: readonly Site[], wanted = tolerance): Promise<PlaneCellFields[]> => {
    const fields: PlaneCellFields[] = sites.map(({ point, material }) => ({ point, material }));
    for (const [on, mean] of [
      ['law', means[load].gradient],
      ['conductivity', loads[load].temperatureGradient],
    ] as const) {
      const gradients = mean && (await averaged[on]?.gradientsAt(mean, sites, wanted));
      for (const [s, gradient] of gradients?.entries() ?? [])
        Object.assign(fields[s], named(phaseOf(sites[s].material)[on] as Tensor, gradient));
    }
    return fields;
  };
  const results: PlaneCellResult[] = [];
  for (const [k, { name }] of loads.entries()) {
    const peaks = await peaksOf(section, (sites) => fieldsOf(k, sites));
    results.push({ name, ...means[k].means, peaks, probes: await fieldsOf(k, probes) });
  }
  if (check.method === 'isoparametric' && firstCut(section) >= 0 && loads.length > 0)
    warnings.push(
      'Where a wall cuts an interface the local fields are singular, so a peak found there depends on the resolution.',
    );

  const constituents = [...groupBy(partsOf(section), (parts) => JSON.stringify(parts)).values()].map((alike) => ({
    shape: { axis: [0, 0, 1], aspect: Infinity },
    layers: alike[0].map(({ material, fraction }) => ({
      phase: material === undefined ? undefined : phaseOf(material),
      fraction: fraction * alike.length,
    })),
  }));
  return {
    ...check,
    effective: effectiveProperties(averaged.law?.law, averaged.conductivity?.law),
    estimates: estimatesOf(phaseOf(section.matrix), constituents),
    asymmetry,
    results,
    condensations,
    warnings: [...new Set(warnings)],
    async fieldsAt(load, points, wanted) {
      if (!loads[load]) throw new InputError(`There is no load ${load}: they run from 0 to ${loads.length - 1}.`);
      const sites = points.map((point) =>
        section.conditions === 'periodic' || isInCell(section, point) ? siteOf(section, point.slice(0, 2)) : undefined,
      );
      const states = (
        await fieldsOf(
          load,
          sites.filter((site) => site !== undefined),
          wanted,
        )
      ).values();
      return sites.map((site) => site && states.next().value);
    },
  };
}
