import { contains, place, placeProbes } from '@greenbound/assembly';
import { refuseUnknownKeys, within } from '@greenbound/numerics';
import { type StaticProblem, buildingBlocks as statics } from '@greenbound/statics';
import { type DynamicSubstance, withInertia } from '../harmonic/media.ts';
import type { PreparedDynamics } from '../harmonic/prepare.ts';
import type { DynamicProblem } from '../harmonic/problem.ts';

/** A solid of revolution, as `prepareDynamics` gives other bodies. */
export function prepareRevolved(problem: DynamicProblem): PreparedDynamics {
  refuseUnknownKeys(problem.solver ?? {}, ['method', 'tolerance', 'preconditioner', 'maxIterations'], ['solver']);
  refuseUnknownKeys(problem.quadrature ?? {}, ['scheme', 'tolerance'], ['quadrature']);
  const physics = withInertia(statics.PHYSICS.elasticity);
  const body = statics.buildBody(problem as StaticProblem, physics);
  const boundary = { ...body.boundary, parts: 2 };
  return {
    problem,
    physics,
    body: { ...body, boundary },
    media: body.substances as DynamicSubstance[],
    places: placeProbes(boundary, problem.probes ?? []),
    fieldPlaces: (problem.fieldPoints ?? []).map((point, index) =>
      within(['fieldPoints', index], () =>
        contains(boundary, point) ? place(boundary, point, 'The point') : undefined,
      ),
    ),
    directions: [],
  };
}
