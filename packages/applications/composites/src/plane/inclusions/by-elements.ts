import { type PlaneSolid, reduceToPlane, type Solid, toVoigt } from '@greenbound/materials';
import { add, dot, InputError, maxAbs, scale, within } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { discretize, MOST_NODES, tailWarnings } from '../elements/discretize.ts';
import type { LoadedMedium } from '../elements/fibre.ts';
import { CircleFields } from '../elements/fields.ts';
import { planeMedium } from '../elements/medium.ts';
import { isDirect, solveCircles, unknownsOf } from '../elements/solve.ts';
import type { Surroundings } from '../elements/surroundings.ts';
import { bytesOf } from '../elements/system.ts';
import type { PlacedCircle } from '../layout.ts';
import { checkCount, type Prepared, toleranceOf } from './prepare.ts';
import type { InclusionLayout, PlaneMaterials } from './problem.ts';
import type { Found } from './results.ts';

/** The matrix of a plane body, divided by its `modulus`, as all stresses are while it is solved. */
export interface ScaledMatrix {
  law: PlaneSolid;
  modulus: number;
  medium: LoadedMedium;
  /** Another material, scaled alike. */
  mediumOf(solid: Solid, name: string): LoadedMedium;
}

export function scaledMatrix({ plane, matrix }: PlaneMaterials, solid: Solid, size: number): ScaledMatrix {
  const lawOf = ({ stiffness }: Solid, name: string): PlaneSolid =>
    within(['materials', name], () => {
      if (stiffness) return reduceToPlane(stiffness, plane);
      throw new InputError('Circular elements need nu below 0.5. Give nu its true value, such as 0.499.', ['nu']);
    });
  const law = lawOf(solid, matrix);
  const modulus = law.stiffness[0][1][1][0];
  const mediumOf = (other: Solid, name: string): LoadedMedium => {
    const scaled = lawOf(other, name).stiffness.map((slice) =>
      slice.map((block) => block.map((row) => scale(row, 1 / modulus))),
    );
    return { ...planeMedium(scaled, 16 * size), prestress: [[]] };
  };
  return { law, modulus, medium: mediumOf(solid, matrix), mediumOf };
}

/** Checks a layout for circular elements, and returns what solves it. */
export function byElements(
  { circles, solids }: Prepared,
  { nodes, solver }: InclusionLayout,
  { medium: matrix, modulus, mediumOf }: ScaledMatrix,
  surroundings: Surroundings,
  toWall?: (circle: PlacedCircle) => number,
): (team: Team) => Promise<Found> {
  checkCount(nodes, 'nodes', 3, MOST_NODES);
  const accuracy = toleranceOf(solver, ['auto', 'dense'], 1e-6);
  const tolerance = Math.max(1e-14, 0.01 * accuracy);
  const media = new Map([...solids].map(([name, solid]) => [name, mediumOf(solid, name)]));
  const elements = discretize(circles, {
    matrix,
    mediumOf: (name) => media.get(name) as LoadedMedium,
    axes: [0, 1],
    modulus,
    accuracy: 0.1 * accuracy,
    nodes,
    toWall,
  });
  const system = { matrix, elements, surroundings };
  bytesOf(system, tolerance);
  const direct = isDirect(system, solver?.method);
  return async (team) => {
    const solution = await solveCircles(system, tolerance, direct, team);
    const fields = new CircleFields(solution, [1]);
    // With a handful of nodes, the last harmonics are the answer itself and not its error.
    const judged = nodes === undefined || nodes > 8;
    const advice = nodes ? 'Give more nodes, or leave them out.' : 'Give more nodes, or part it from its neighbour.';
    const unjudged = judged
      ? []
      : [`With ${nodes} nodes to a circle, the error is not estimated. Leave out "nodes" to meet the tolerance.`];
    return {
      method: 'circular-elements',
      unknowns: unknownsOf(system),
      iterations: solution.iterations,
      truncation: maxAbs(solution.tails),
      warnings: [
        ...unjudged,
        ...tailWarnings(circles, judged ? solution.tails : [], Math.max(1e-4, 10 * accuracy), advice),
      ],
      terms: elements.map((element) => element.nodes >> 1),
      stateAt(point, { inclusion, layer }, wanted = tolerance) {
        const { field, flux } =
          inclusion < 0 ? fields.inMatrix(point, wanted) : fields.inLayer(inclusion, layer, point, wanted);
        return [...field, ...scale(toVoigt(flux, 2), modulus)];
      },
      rim: (k) => (angle) => {
        const normal = [Math.cos(angle), Math.sin(angle)];
        const tangent = [-normal[1], normal[0]];
        const { flux } = fields.onRim(k, add(circles[k].centre, normal, circles[k].radius));
        const [across, along] = [normal, tangent].map((direction) => flux.map((row) => modulus * dot(row, direction)));
        return [dot(across, normal), dot(across, tangent), dot(along, tangent)];
      },
    };
  };
}
