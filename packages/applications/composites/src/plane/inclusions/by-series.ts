import { type IsotropicElasticity, planeStressEquivalent } from '@greenbound/materials';
import { InputError, maxAbs } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { tailWarnings } from '../elements/discretize.ts';
import { SeriesFields } from '../series/fields.ts';
import { solveSeries } from '../series/iterate.ts';
import { type PlaneModuli, termsOf } from '../series/response.ts';
import { MOST_TERMS, seriesOf } from '../series/translation.ts';
import { checkCount, type Prepared, toleranceOf } from './prepare.ts';
import type { InclusionProblem } from './problem.ts';
import type { Found } from './results.ts';

/** What stands in the way of `imperfect-inclusions`, if anything. */
export function obstacleToSeries({ solids, circles }: Prepared, { nodes }: InclusionProblem): InputError | undefined {
  const needsElements = (what: string, path?: InputError['path']): InputError =>
    new InputError(`${what} needs the method circular-elements.`, path);
  const [anisotropic] = [...solids].find(([, { isotropic }]) => !isotropic) ?? [];
  if (anisotropic !== undefined) return needsElements('An anisotropic material', ['materials', anisotropic]);
  const layered = circles.find(({ layers }) => layers.some(({ inner }) => inner > 0));
  if (layered) return needsElements('A coating or a bore', layered.path);
  return nodes === undefined ? undefined : needsElements('"nodes"', ['nodes']);
}

/** Checks a problem for the Galerkin series, and returns what solves it. */
export function bySeries(
  prepared: Prepared,
  problem: InclusionProblem,
  remote: readonly number[],
): (team: Team) => Promise<Found> {
  const obstacle = obstacleToSeries(prepared, problem);
  if (obstacle) throw obstacle;
  checkCount(problem.terms, 'terms', 2, MOST_TERMS);
  const tolerance = toleranceOf(problem.solver, ['auto', 'gauss-seidel'], 1e-8);
  const { plane, solids, circles } = prepared;
  const moduliOf = (name: string): PlaneModuli => {
    const solid = solids.get(name)?.isotropic as IsotropicElasticity;
    const { shearModulus, poissonRatio } = plane === 'stress' ? planeStressEquivalent(solid) : solid;
    return { mu: shearModulus, kappa: 3 - 4 * poissonRatio };
  };
  const inclusions = circles.map(({ centre: [x, y], radius, layers, compliance }) => ({
    x,
    y,
    radius,
    outgoing: seriesOf(0),
    incident: seriesOf(0),
    moduli: layers[0] && moduliOf(layers[0].material),
    normal: compliance?.normal ?? 0,
    shear: compliance?.shear ?? 0,
  }));
  const system = { matrix: moduliOf(prepared.matrix), inclusions, remote };
  return async (team) => {
    const solution = await solveSeries(system, {
      tolerance,
      terms: problem.terms,
      gaussSeidel: problem.solver?.method === 'gauss-seidel',
      report: (fraction) => team.report('solution', fraction),
    });
    const fields = new SeriesFields(system, solution);
    const terms = solution.tractions.map(termsOf);
    const advice = problem.terms
      ? 'Give more terms, or leave them out.'
      : `Its series has all ${MOST_TERMS} terms that it can; its neighbour is too close.`;
    return {
      method: 'imperfect-inclusions',
      unknowns: terms.reduce((sum, count) => sum + 4 * count - 1, 0),
      iterations: solution.iterations,
      truncation: maxAbs(solution.tails),
      warnings: tailWarnings(circles, solution.tails, problem.terms ? Math.max(1e-4, tolerance) : tolerance, advice),
      terms,
      stateAt: (point, { inclusion }) => (inclusion < 0 ? fields.outside(point) : fields.inside(inclusion, point)),
      rim: (k) => fields.rim(k),
    };
  };
}
