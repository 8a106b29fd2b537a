import { addStates, type Boundary, type Conditions } from '@greenbound/assembly';
import { boundsOf, locate, type Point } from '@greenbound/geometry';
import { type IsotropicElasticity, resolveSolid } from '@greenbound/materials';
import { accumulate, add, distance, formatNumber, range, reject, scale, subtract } from '@greenbound/numerics';
import type { Body } from '../body.ts';
import type { Field } from '../physics.ts';
import type { Loads, StaticProblem } from '../problem.ts';
import { bodyLoadsOf } from '../solids/body-loads.ts';
import { checked, entriesOf } from '../values.ts';
import { type FitPoints, reciprocalField } from './reciprocity.ts';
import type { Loop } from './stations.ts';

const NOTHING: Field = () => ({
  field: [0, 0],
  flux: [
    [0, 0],
    [0, 0],
  ],
});

/** A square grid of about 3 × `count` points inside a domain, and points of its boundary as far apart. */
function fitPoints({ domains, panels }: Boundary, loops: readonly Loop[], domain: number, count: number): FitPoints {
  const rim = loops.flatMap((loop) => (loop.domain === domain ? loop.cells.map(({ point }) => point) : []));
  const { min, max } = boundsOf(rim);
  const { outer, holes } = domains[domain];
  const step = Math.sqrt(holes.reduce((area, { volume }) => area - volume, outer?.volume ?? 0) / (3 * count));
  const grid = (phase: number, margin: number): Point[] => {
    const [xs, ys] = [0, 1].map((k) =>
      range(Math.ceil((max[k] - min[k]) / step)).map((i) => min[k] + (i + phase) * step),
    );
    return xs
      .flatMap((x) => ys.map((y) => [x, y, 0]))
      .filter((point) => {
        const { foot, behind } = locate(panels, domains[domain], point);
        return behind && foot.distance > margin * step;
      });
  };
  const edge: Point[] = [];
  for (const point of rim) if (edge.every((other) => distance(point, other) > 0.7 * step)) edge.push(point);
  return {
    centres: [...edge, ...grid(0.5, 0.3)],
    checks: grid(0.95, 0.01),
    middle: scale(add(min, max), 0.5),
    radius: distance(min, max) / 2,
  };
}

/** The body forces among some loads, on one region. */
function forcesOn(
  { regions, setting }: Body,
  problem: StaticProblem,
  region: number,
  loads: readonly Loads[],
): ((point: Point) => number[])[] {
  const { material } = regions[region];
  const solid = resolveSolid(problem.materials[material], 3);
  const given = entriesOf(problem.bodyForce ?? {}, [0, 1], ['bodyForce']).map(({ index, value, path }) => {
    const size = checked(value, path);
    return (point: Point) => [0, 0].with(index, size(point, [0, 0, 0]));
  });
  const inertial = loads.flatMap((own) => {
    const { weight, centrifugal: spin } = bodyLoadsOf(own, solid, setting, [0, 1], material);
    return [
      ...(weight ? [() => weight] : []),
      ...(spin
        ? [(point: Point) => scale(reject(subtract(point, spin.centre), [spin.axis]), spin.strength).slice(0, 2)]
        : []),
    ];
  });
  return [...given, ...inertial];
}

/** By load case, then by domain: a solution that carries the body forces and the change of temperature. */
export function particularSolutions(
  body: Body,
  problem: StaticProblem,
  { loadCases }: Conditions,
  loops: readonly Loop[],
  { count, spline }: { count: number; spline: number },
): { particular: Field[][]; warnings: string[] } {
  const { boundary, substances } = body;
  const points: FitPoints[] = [];
  let worst = 0;
  const particular = loadCases.map((loadCase, c) =>
    boundary.domains.map(({ region }, domain): Field => {
      if (loadCase.trial) return loadCase.particular?.[region] ?? NOTHING;
      const loads = [problem, problem.loadCases?.[c] ?? {}];
      const fields = loads.flatMap(({ temperatureChange }) => substances[region].particular({ temperatureChange }));
      const forces = forcesOn(body, problem, region, loads);
      if (forces.length > 0) {
        points[domain] ??= fitPoints(boundary, loops, domain, count);
        const total = (point: Point): number[] => {
          const sum = [0, 0];
          for (const force of forces) accumulate(sum, force(point));
          return sum;
        };
        const { field, misfit } = reciprocalField(
          total,
          substances[region].constants.isotropic as IsotropicElasticity,
          points[domain],
          spline,
        );
        fields.push(field);
        worst = Math.max(worst, misfit);
      }
      return (point) => fields.reduce((sum, field) => addStates(sum, field(point)), NOTHING(point));
    }),
  );
  const warning = `The splines miss the body force by up to ${formatNumber(100 * worst, 2)} % of its largest value. Raise sources.count, or part the body into regions where the force jumps.`;
  return { particular, warnings: worst > 0.02 ? [warning] : [] };
}
