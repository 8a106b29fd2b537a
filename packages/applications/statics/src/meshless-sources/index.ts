import { type Conditions, outwardPoint } from '@greenbound/assembly';
import { formatNumber, InputError, maxAbs, SolveError } from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import type { Body } from '../body.ts';
import type { Formulation } from '../formulation.ts';
import type { StaticProblem } from '../problem.ts';
import { balanceOf, piecesOf, refuseUnbalanced, withoutFreeMotion } from './balance.ts';
import { equationsAt, rigidMotions, tractionOf } from './equations.ts';
import { statesOf } from './fields.ts';
import { refusal, refuseOutOfScope, sourceSettings } from './options.ts';
import { particularSolutions } from './particular.ts';
import { placingOf } from './placement.ts';
import { searchRatio } from './search.ts';
import { loopsOf, samplesOn } from './stations.ts';

export type { SourceOptions } from './options.ts';
export type { SourceReport } from './search.ts';

/** Each candidate costs a QR of this order. */
const MOST_UNKNOWNS = 2000;
/** Residuals below which no other curve is tried, and above which there is a warning, or no answer. */
const [GOOD, DOUBTFUL, HOPELESS] = [1e-4, 5e-3, 0.3];

function prepare(problem: StaticProblem, body: Body, conditions: Conditions) {
  const { boundary } = body;
  const settings = sourceSettings(problem.sources);
  refuseOutOfScope(body, conditions);
  const idle = (['elements', 'quadrature', 'solver'] as const).find((key) =>
    Object.keys(problem[key] ?? {}).some((name) => name !== 'featureAngle'),
  );
  if (idle) throw refusal(`has no use for "${idle}": its settings are under "sources"`, [idle]);
  const loops = loopsOf(boundary, conditions, settings.count);
  const curves = settings.curves.flatMap((curve) => {
    const placing = placingOf(boundary, loops, curve, settings);
    return placing
      ? [{ curve, placing, unknowns: 2 * placing(settings.range[0]).flat().length + 3 * boundary.domains.length }]
      : [];
  });
  if (curves.length === 0)
    throw new InputError('The middle of a hole is in the material, so no circle fits it. Use "outline".', [
      'sources',
      'curve',
    ]);
  const unknowns = maxAbs(curves.map((each) => each.unknowns));
  if (unknowns > MOST_UNKNOWNS)
    throw refusal(`takes up to ${MOST_UNKNOWNS} unknowns, and this shape needs ${unknowns}: lower sources.count`);
  const { particular, warnings } = particularSolutions(body, problem, conditions, loops, settings);
  const samples = loops.map((loop) => samplesOn(boundary, loop));
  const pieces = piecesOf(boundary, conditions, samples.flat());
  refuseUnbalanced(pieces, conditions, particular);
  const size = { unknowns, order: 0, memory: 8 * 7 * unknowns ** 2, warnings };
  return { settings, curves, particular, pieces, samples, size };
}

/**
 * The method of fundamental solutions, with dual reciprocity for body forces and a genetic search for the sources
 * (Castro, Medeiros and Partridge). A problem selects it by `method: 'meshless-sources'`.
 */
export const meshlessSources = (problem: StaticProblem): Formulation => ({
  check: (body, conditions) => prepare(problem, body, conditions).size,

  async solve(body, conditions, options) {
    const start = performance.now();
    const { boundary } = body;
    const { settings, curves, particular, pieces, samples, size } = prepare(problem, body, conditions);
    const planned = performance.now();
    const equations = equationsAt(boundary, conditions, particular, samples);
    const motions = rigidMotions(boundary);
    const collocation = { equations, motions, cases: conditions.loadCases.filter(({ trial }) => !trial).length };
    const assembled = performance.now();
    const team = startTeam({ ...options, threads: 1 });
    const found = [];
    for (const { curve, placing, unknowns } of curves) {
      const search = await searchRatio(collocation, placing, settings, (fraction) =>
        team.report(`search on the ${curve}`, fraction),
      );
      const statesAt = withoutFreeMotion(boundary, pieces, statesOf(boundary, search.fit, motions, particular));
      const balance = balanceOf(boundary, conditions, pieces, particular, statesAt);
      const error = Math.max(search.fit.residual, ...balance.equilibrium);
      found.push({ curve, unknowns, statesAt, error, ...balance, ...search });
      if (error <= GOOD) break;
    }
    await team.close();
    const { curve, unknowns, fit, statesAt, reaction, equilibrium } = found.reduce((best, next) =>
      next.error < best.error ? next : best,
    );
    const { residual } = fit;
    const [miss, imbalance] = [residual, maxAbs(equilibrium)].map((part) => formatNumber(100 * part, 2));
    const verdict = `The sources miss the boundary conditions by ${miss} %, and the balance of the loads by ${imbalance} %`;
    const advice = 'Raise sources.count, try "curve: outline", or leave out "method".';
    if (!(residual < HOPELESS)) throw new SolveError(`${verdict}. ${advice}`);
    const doubtful = residual > DOUBTFUL || maxAbs(equilibrium) > 0.02;
    return {
      ...size,
      unknowns,
      warnings: [
        ...size.warnings,
        ...(doubtful ? [`${verdict}; results may be off by several times that. ${advice}`] : []),
      ],
      fields: {
        boundary,
        onSurface(element, at, side) {
          const { point, normal } = outwardPoint(boundary, element, at, side);
          return statesAt(boundary.sides[element][side].domain, point).map((state) => ({
            ...state,
            traction: tractionOf(state.flux, normal),
          }));
        },
        inside: async (places) => places.map(({ domain, point }) => statesAt(domain, point)),
      },
      reaction,
      equilibrium,
      solver: { method: 'qr', iterations: 0, residual },
      sources: {
        curve,
        ratio: fit.ratio,
        points: fit.sources.flat().map((point) => point.slice(0, 2)),
        residual,
        searches: found.map(({ curve, generations, ratios, residuals }) => ({ curve, generations, ratios, residuals })),
      },
      timings: {
        setup: (planned - start) / 1000,
        assembly: (assembled - planned) / 1000,
        solution: (performance.now() - assembled) / 1000,
      },
    };
  },
});
