import { type Boundary, type Conditions, contains, type Placement, place, placeProbes } from '@greenbound/assembly';
import { Complex, InputError, refuseUnknownKeys, unknownName, within } from '@greenbound/numerics';
import { type StaticProblem, buildingBlocks as statics } from '@greenbound/statics';
import { fittedToMethod } from '../multipole/problem.ts';
import { unsaturated } from '../soil/unsaturated/physics.ts';
import { acoustics } from './acoustics.ts';
import { conditionsAt } from './conditions.ts';
import { type Immersion, isImmersed, prepareImmersed } from './immersion.ts';
import { type DynamicSubstance, mediumAt, withInertia } from './media.ts';
import { surroundings } from './plane-waves.ts';
import type { DynamicPhysics, DynamicProblem, HarmonicProblem } from './problem.ts';

const PROBLEM_KEYS = [
  ...['physics', 'analysis', 'mesh', 'plane', 'materials', 'regions', 'symmetry', 'conditions', 'pointLoads'],
  ...['lineLoads', 'incident', 'probes', 'farField', 'fieldPoints', 'elements', 'quadrature', 'solver', 'method'],
];

const PHYSICS: Record<DynamicPhysics, statics.Physics> = {
  elasticity: withInertia(statics.PHYSICS.elasticity),
  acoustics,
  'unsaturated-waves': unsaturated,
  piezoelectric: withInertia(statics.PHYSICS.piezoelectric),
  'magneto-electro-elastic': withInertia(statics.PHYSICS['magneto-electro-elastic']),
};

/** All of a checked problem that does not depend on the frequency. Pass it on; its contents may change between versions. */
export interface PreparedDynamics {
  /** @internal */
  problem: DynamicProblem & Pick<HarmonicProblem, 'method'>;
  /** @internal */
  physics: statics.Physics;
  /** Its boundary is complex, but holds the static media. @internal */
  body: statics.Body;
  /** By region. @internal */
  media: DynamicSubstance[];
  /** Of the probes. @internal */
  places: Placement[];
  /** Of the field points that are in the material. @internal */
  fieldPlaces: (Placement | undefined)[];
  /** Of the far field, as unit vectors. @internal */
  directions: number[][];
  /** If it has both solids and fluids. Then only its phases can be solved. @internal */
  immersion?: Immersion;
}

/**
 * Checks a problem's body and makes it ready to be solved at any number of Laplace parameters.
 *
 * @throws InputError if the problem cannot be solved as given. Its `path` leads to the value at fault.
 */
export function prepareDynamics(given: DynamicProblem & Pick<HarmonicProblem, 'method'>): PreparedDynamics {
  const problem = fittedToMethod(given);
  const { physics: name = 'elasticity', farField = [], fieldPoints = [] } = problem;
  if (!Object.hasOwn(PHYSICS, name))
    throw new InputError(unknownName('physics', String(name), Object.keys(PHYSICS)), ['physics']);
  refuseUnknownKeys(statics.givenIn(problem), PROBLEM_KEYS);
  refuseUnknownKeys(problem.solver ?? {}, ['method', 'tolerance', 'preconditioner', 'maxIterations'], ['solver']);
  refuseUnknownKeys(problem.quadrature ?? {}, ['scheme', 'tolerance'], ['quadrature']);
  if ((problem.plane as string) === 'axisymmetric')
    throw new InputError(
      'Waves have no axisymmetric form. Mesh a quarter of the body in 3D, with two symmetry planes.',
      ['plane'],
    );
  if (isImmersed(problem)) return prepareImmersed(problem, prepareDynamics);
  const physics = PHYSICS[name];
  const body = statics.buildBody(problem as StaticProblem, physics);
  const boundary = { ...body.boundary, parts: 2 };
  const prepared = {
    problem,
    physics,
    body: { ...body, boundary },
    media: body.substances as DynamicSubstance[],
    places: placeProbes(boundary, problem.probes ?? []),
    fieldPlaces: fieldPoints.map((point, index) =>
      within(['fieldPoints', index], () =>
        contains(boundary, point) ? place(boundary, point, 'The point') : undefined,
      ),
    ),
    directions: farField.map((direction, index) =>
      statics.directionOf(direction, boundary.mesh.dimension, ['farField', index]),
    ),
  };
  if (farField.length > 0) surroundings(prepared, 'farField');
  return prepared;
}

/** The boundary and conditions of a problem at one Laplace parameter. */
export interface DynamicSystem {
  boundary: Boundary;
  conditions: Conditions & { supported: Map<string, number[]> };
}

/**
 * The problem in the engine's terms at the Laplace parameter `s`. With `nullFieldAt`, null-field equations stay as they
 * are at that frequency, so that the matrix is analytic in s.
 */
export function systemAt(
  prepared: PreparedDynamics,
  s: Complex,
  { nullFieldAt }: { nullFieldAt?: number } = {},
): DynamicSystem {
  if (!(Complex.abs(s) > 0 && Complex.abs(s) < Infinity))
    throw new InputError(`The Laplace parameter must be finite and not 0, but is [${s}].`);
  if (prepared.immersion) throw new InputError('Only a harmonic analysis can join a solid to a fluid.', ['regions']);
  const { boundary } = prepared.body;
  const media = new Map(
    [...new Set(prepared.media)].map((substance) => [substance, mediumAt(substance, s, nullFieldAt)]),
  );
  const domains = boundary.domains.map((domain) => ({
    ...domain,
    medium: media.get(prepared.media[domain.region]) ?? domain.medium,
  }));
  return { boundary: { ...boundary, domains }, conditions: conditionsAt(prepared, s) };
}
