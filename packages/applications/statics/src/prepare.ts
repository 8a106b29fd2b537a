import { type Placement, placeProbes } from '@greenbound/assembly';
import { InputError, refuseUnknownKeys, unknownName } from '@greenbound/numerics';
import { type Body, buildBody } from './body.ts';
import { boundaryContour } from './boundary-contour/index.ts';
import { type Formulation, isoparametric } from './formulation.ts';
import { buildConditions, LOAD_KEYS } from './load-cases.ts';
import { meshlessSources } from './meshless-sources/index.ts';
import { PHYSICS, type Physics } from './physics.ts';
import type { StaticProblem } from './problem.ts';
import { tangentDerivative } from './tangent-derivative/index.ts';
import { givenIn } from './values.ts';

const PROBLEM_KEYS = [
  'physics',
  'mesh',
  'plane',
  'materials',
  'regions',
  'symmetry',
  'loadCases',
  'probes',
  'method',
  'greensFunction',
  'elements',
  'quadrature',
  'solver',
  'sources',
  'bodyForce',
];

const FORMULATIONS: Record<NonNullable<StaticProblem['method']>, (problem: StaticProblem) => Formulation> = {
  isoparametric: () => isoparametric,
  'boundary-contour': () => boundaryContour,
  'tangent-derivative': () => tangentDerivative,
  'meshless-sources': meshlessSources,
};

/** A problem that has been checked, in the engine's terms. */
export interface Prepared {
  problem: StaticProblem;
  physics: Physics;
  formulation: Formulation;
  body: Body;
  conditions: ReturnType<typeof buildConditions>;
  places: Placement[];
}

export function prepare(problem: StaticProblem): Prepared {
  const { physics: name = 'elasticity', method = 'isoparametric' } = problem;
  if (!Object.hasOwn(FORMULATIONS, method))
    throw new InputError(unknownName('method', String(method), Object.keys(FORMULATIONS)), ['method']);
  if (!Object.hasOwn(PHYSICS, name))
    throw new InputError(unknownName('physics', String(name), Object.keys(PHYSICS)), ['physics']);
  const physics: Physics = PHYSICS[name];
  refuseUnknownKeys(givenIn(problem), [...PROBLEM_KEYS, ...LOAD_KEYS, ...physics.bodyLoads]);
  refuseUnknownKeys(problem.solver ?? {}, ['method', 'tolerance', 'preconditioner', 'maxIterations'], ['solver']);
  refuseUnknownKeys(problem.quadrature ?? {}, ['scheme', 'tolerance'], ['quadrature']);
  const meshless = (['sources', 'bodyForce'] as const).find((key) => problem[key] !== undefined);
  if (meshless && method !== 'meshless-sources')
    throw new InputError(`"${meshless}" needs "method: meshless-sources".`, [meshless]);
  const body = buildBody(problem, physics);
  return {
    problem,
    physics,
    formulation: FORMULATIONS[method](problem),
    body,
    conditions: buildConditions(problem, body, physics),
    places: placeProbes(body.boundary, problem.probes ?? []),
  };
}
