// A transient problem as the marching schemes take it.
import {
  type Boundary,
  type ElementLoad,
  imagesOf,
  type MirrorPlane,
  reflect,
  type Support,
} from '@greenbound/assembly';
import { boundsOf, type Point } from '@greenbound/geometry';
import { add, distance, dot, within, zeros } from '@greenbound/numerics';
import { type Condition, buildingBlocks as statics } from '@greenbound/statics';
import { lagOf } from '../transient/incident.ts';
import type { PreparedTransient } from '../transient/prepare.ts';
import { historyOf, withAmplitudes } from '../transient/signals.ts';
import type { Formulation, LagKernel } from './formulation.ts';
import { type Ground, groundOf } from './ground.ts';
import { type MarchingSpace, spaceOf } from './space.ts';

export interface MarchingModel extends MarchingSpace {
  prepared: PreparedTransient;
  formulation: Formulation;
  boundary: Boundary;
  /** The mirror images that are integrated. */
  images: (readonly MirrorPlane[])[];
  /** By region. */
  kernels: LagKernel[];
  ground: Ground | undefined;
  /** The domain whose past the formulation sums itself, or −1. */
  fastDomain: number;
  /** By element. */
  supports: readonly (Support | undefined)[];
  /** The elements of each group that has a support. */
  supported: Map<string, number[]>;
  /** By element. They hold until the next call. */
  loadsAt(time: number): readonly (ElementLoad | undefined)[];
  /** The last step to solve for. A stepwise traction needs one beyond those that are reported. */
  lastStep: number;
}

/** A bound on the distance from any point of the mesh to any other, or to a probe, mirror images included. */
function diameterOf({ dynamics: { body, places, fieldPlaces } }: PreparedTransient): number {
  const { mesh, mirrors } = body.boundary;
  const points = [...mesh.nodes, ...[...places, ...fieldPlaces].flatMap((place) => (place ? [place.point] : []))];
  const { min, max } = boundsOf(imagesOf(mirrors).flatMap((image) => points.map((point) => reflect(image, point))));
  return 1.1 * distance(min, max);
}

export function modelOf(prepared: PreparedTransient, formulation: Formulation): MarchingModel {
  const { body } = prepared.dynamics;
  const meshed = { ...body.boundary, parts: 1 };
  const given = prepared.problem.analysis.ground;
  const ground = given && within(['analysis', 'ground'], () => groundOf(prepared, meshed, given));
  const boundary = ground?.boundary ?? meshed;
  let now = 0;
  const { conditions = [] } = withAmplitudes(prepared.problem, (signal, path) => {
    const history = historyOf(signal, path);
    return (point, normal) => history(point, normal, now);
  });
  const {
    supports,
    supported,
    loads: [loads],
  } = statics.resolveConditions(
    boundary,
    body.layout,
    { conditions: conditions as Condition[], path: ['conditions'] },
    [{ conditions: [], path: [] }],
  );
  const alike = (a: number, b: number): boolean => supports[a] === supports[b] && loads[a] === loads[b];
  const diameter = diameterOf(prepared);
  return {
    ...spaceOf(boundary, formulation.elements(boundary, alike, prepared)),
    prepared,
    formulation,
    boundary,
    images: imagesOf(boundary.mirrors.filter(({ revolved }) => !revolved)),
    kernels: [
      ...body.regions.map((_, region) => formulation.kernel(prepared, region, diameter)),
      ...(ground ? [ground.kernel] : []),
    ],
    ground,
    fastDomain:
      formulation.outerPast && prepared.problem.solver?.method !== 'dense'
        ? boundary.domains.findIndex(({ outer }) => !outer)
        : -1,
    supports,
    supported,
    loadsAt(time) {
      now = time;
      return loads;
    },
    lastStep: prepared.steps + (formulation.stepwiseTraction ? 1 : 0),
  };
}

/** The displacement of the incident waves at a point of a domain, by step. */
export function incidentAt(model: MarchingModel, domain: number, point: Point): (step: number) => number[] {
  const { prepared, boundary, ground, formulation, lastStep } = model;
  const { region, outer } = boundary.domains[domain];
  if (ground && !outer) return (step) => [ground.incident(point, step)];
  const { dt } = prepared;
  const pulses = prepared.pulses.filter((pulse) => !outer && pulse.region === region);
  const histories = pulses.map((pulse): ((step: number) => number) => {
    const lag = lagOf(pulse, point);
    const weights = lag > 0 && formulation.delayWeights?.(lag / dt, lastStep);
    if (!weights) return (step) => pulse.history(step * dt - lag);
    const samples = weights.map((_, n) => pulse.history((lastStep - n) * dt));
    return (step) => dot(samples.subarray(lastStep - step), weights);
  });
  return (step) =>
    pulses.reduce((sum, { field }, k) => add(sum, field, histories[k](step)), zeros(boundary.components));
}
