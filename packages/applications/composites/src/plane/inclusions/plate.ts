import { type Mesh, meshSize, type Point, repairMesh, selectElements } from '@greenbound/geometry';
import {
  formatNumber,
  formatPoint,
  InputError,
  type InputPath,
  type RunOptions,
  refuseUnknownKeys,
  within,
} from '@greenbound/numerics';
import type { Components, Value } from '@greenbound/statics';
import { nameOfBall } from '../../packing/overlaps.ts';
import { type EdgeCondition, footOn, OuterBoundary, outlineOf } from '../elements/outer-boundary.ts';
import { published } from '../layout.ts';
import { onOneThread } from '../one-thread.ts';
import { byElements, scaledMatrix } from './by-elements.ts';
import { LAYOUT_KEYS, prepare, solidOf } from './prepare.ts';
import type { InclusionCheck, InclusionLayout, InclusionSolution, PlateProblem } from './problem.ts';
import { solutionOf } from './results.ts';

/** A plate whose outer boundary is assembled and factorised, ready for any layout of circles. */
export interface Plate {
  /** Refuses all that `solve` would refuse, without solving. */
  check(layout: InclusionLayout): InclusionCheck;
  solve(layout: InclusionLayout, options?: RunOptions): Promise<InclusionSolution>;
  /** Whether a point is within the outline, or on it. */
  contains(point: Point): boolean;
}

type Formula = (point: Point, normal: Point) => number;

function formulaOf(value: Value, path: InputPath): Formula {
  return (point, normal) => {
    const result = typeof value === 'function' ? value(point, normal) : value;
    if (Number.isFinite(result)) return result;
    throw new InputError(`The ${path[2]} is ${result} at ${formatPoint(point, 2)}.`, path);
  };
}

/** The x and y of a vector, where it has them. */
function formulasOf(vector: Components<Value> = {}, path: InputPath): (Formula | undefined)[] {
  if (Array.isArray(vector) && vector.length !== 2)
    throw new InputError(`The ${path[2]} must list two components.`, path);
  if (!Array.isArray(vector)) refuseUnknownKeys(vector, ['x', 'y'], path);
  return (Array.isArray(vector) ? [0, 1] : ['x', 'y']).map((key) => {
    const value = (vector as Record<string, Value | undefined>)[key];
    return value === undefined ? undefined : formulaOf(value, [...path, key]);
  });
}

/** Tractions on one edge add up. A displacement stands alone. */
function edgeConditions(
  { conditions }: PlateProblem,
  mesh: Mesh,
  modulus: number,
): (element: number, J: number) => EdgeCondition {
  if (!conditions?.length)
    throw new InputError('The plate needs conditions: supports and loads on its edges.', ['conditions']);
  const edges = mesh.elements.map(() => [0, 1].map(() => ({ held: false, parts: [] as Formula[] })));
  conditions.forEach((condition, k) => {
    const path = ['conditions', k];
    refuseUnknownKeys(condition, ['at', 'displacement', 'traction', 'pressure'], path);
    const [moves, pulls] = (['displacement', 'traction'] as const).map((key) =>
      formulasOf(condition[key], [...path, key]),
    );
    const pressure =
      condition.pressure === undefined ? undefined : formulaOf(condition.pressure, [...path, 'pressure']);
    if (!pressure && [...moves, ...pulls].every((formula) => !formula))
      throw new InputError('The condition needs a displacement, a traction or a pressure.', path);
    for (const element of selectElements(mesh, condition.at, [...path, 'at'])) {
      edges[element].forEach((edge, J) => {
        const push: Formula | undefined = pressure && ((point, normal) => -pressure(point, normal) * normal[J]);
        const added = [moves[J], pulls[J], push].filter((formula) => formula !== undefined);
        edge.held ||= moves[J] !== undefined;
        if (edge.parts.push(...added) > 1 && edge.held)
          throw new InputError(
            `An edge is held along ${'xy'[J]}, and is given another displacement or a load along it too.`,
            path,
          );
      });
    }
  });
  return (element, J) => {
    const { held, parts } = edges[element][J];
    return {
      held,
      values: (point, normal) => [parts.reduce((sum, part) => sum + part(point, normal), 0) / (held ? 1 : modulus)],
    };
  };
}

/** Prepares a bounded plate for circular holes and inclusions, by the method `circular-elements`. */
export function preparePlate(problem: PlateProblem): Plate {
  refuseUnknownKeys(problem, ['plane', 'materials', 'matrix', 'mesh', 'conditions']);
  if (problem.mesh?.dimension !== 2) throw new InputError('A plate needs a mesh of curves in the xy plane.', ['mesh']);
  const { mesh } = within(['mesh'], () => repairMesh(problem.mesh));
  const matrix = scaledMatrix(problem, solidOf(problem, problem.matrix, ['matrix']), meshSize(mesh));
  const outline = outlineOf(mesh, matrix.medium, true, 2);
  const outer = new OuterBoundary(outline, matrix.medium, edgeConditions(problem, mesh, matrix.modulus));
  const contains = (point: Point): boolean => {
    const { foot, behind } = footOn(outline, point);
    return behind || foot.distance <= 1e-3 * outline.panels[foot.element].radius;
  };

  const plan = (layout: InclusionLayout) => {
    refuseUnknownKeys(layout, LAYOUT_KEYS);
    const prepared = prepare(problem, layout);
    const warnings: string[] = [];
    for (const [k, circle] of prepared.circles.entries()) {
      const { foot, behind } = footOn(outline, circle.centre);
      if (!behind || foot.distance <= circle.radius)
        throw new InputError(
          `Inclusion ${nameOfBall(circle, k)} ${behind ? 'crosses the edge of' : 'lies outside'} the plate.`,
          circle.path,
        );
      // The field along the edge varies over the length of a tangent to the circle.
      const allowed = 0.5 * Math.sqrt(foot.distance ** 2 - circle.radius ** 2);
      if (2 * outline.panels[foot.element].radius > allowed && warnings.length === 0)
        warnings.push(
          `The edge's elements are too long to resolve inclusion ${nameOfBall(circle, k)}. Give the mesh a size of ${formatNumber(0.9 * allowed, 2)} or less.`,
        );
    }
    const outside = prepared.probes.findIndex((point) => !contains(point));
    if (outside >= 0)
      throw new InputError(`The probe at ${formatPoint(prepared.probes[outside])} is outside the plate.`, [
        'probes',
        outside,
      ]);
    const solve = byElements(prepared, layout, matrix, outer, ({ centre }) => footOn(outline, centre).foot.distance);
    return { prepared, warnings, solve };
  };
  return {
    contains,
    check: (layout) => ({ method: 'circular-elements', inclusions: plan(layout).prepared.circles.map(published) }),
    async solve(layout, options = {}) {
      const { prepared, warnings, solve } = plan(layout);
      const found = await onOneThread(options, solve);
      return solutionOf(prepared, {
        ...found,
        warnings: [...warnings, ...found.warnings],
        stateAt: (point, ...rest) => (contains(point) ? found.stateAt(point, ...rest) : undefined),
      });
    },
  };
}
