// The fields under mean loads, as sums of those under the unit loads.
import { addStates, type BoundarySolution, combine, type Fields, fieldsOf, type State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { principalStresses, toVoigt, vonMises } from '@greenbound/materials';
import { add, norm, scale } from '@greenbound/numerics';
import type { Homogenised } from '../effective/homogenise.ts';
import type { SolidCellFields, SolidCellResult } from './solution.ts';

/** The solution whose load cases are sums of this one's, each with its `weights`. */
function mixed(solution: BoundarySolution, weights: readonly number[][]): BoundarySolution {
  const { plan, layers, values, remote } = solution;
  return {
    ...solution,
    plan: { ...plan, loads: weights.map(() => plan.loads[0]) },
    values: weights.map((mix) =>
      values[0].map((_, k) => mix.reduce((sum, weight, c) => sum + weight * values[c][k], 0)),
    ),
    remote: weights.map(() => remote[0]),
    layers: layers.map((layer) => ({
      ...layer,
      densities: layer.densities.map(({ known }) => ({ terms: [], known: weights.map((mix) => combine(mix, known)) })),
    })),
  };
}

/** The fields of a cell with a load case for each of these mean gradients. */
export function fieldsUnder({ systems, weightsOf }: Homogenised, gradients: readonly number[][]): Fields {
  const weights = gradients.map(weightsOf);
  const parts = systems.map(({ solution, slots }) =>
    fieldsOf(
      mixed(
        solution,
        weights.map((all) => slots.map((slot) => all[slot])),
      ),
    ),
  );
  return {
    boundary: parts[0].boundary,
    onSurface: (...place) =>
      parts
        .map((part) => part.onSurface(...place))
        .reduce((sums, states) =>
          sums.map((sum, c) => ({ ...addStates(sum, states[c]), traction: add(sum.traction, states[c].traction) })),
        ),
    async inside(places, run) {
      let sums: State[][] | undefined;
      for (const part of parts) {
        const states = await part.inside(places, run);
        sums = sums?.map((sum, p) => sum.map((state, c) => addStates(state, states[p][c]))) ?? states;
      }
      return sums ?? [];
    },
  };
}

/** What users read, from the state of a conducting, an elastic or a piezoelectric cell. */
export function describeState({ field, flux }: State): SolidCellFields {
  if (field.length === 1) return { temperature: field[0], heatFlux: scale(flux[0], -1) };
  const stress = toVoigt(flux, 3);
  return {
    displacement: field.slice(0, 3),
    stress,
    vonMises: vonMises(stress),
    maxPrincipalStress: principalStresses(stress)[0],
    ...(field.length > 3 && { electricPotential: field[3], electricDisplacement: flux[3] }),
  };
}

const PEAKED = ['vonMises', 'maxPrincipalStress', 'electricDisplacement', 'heatFlux'] as const;

/** The peaks of each material among the fields at some points. */
export function peaksOf(
  fields: readonly SolidCellFields[],
  points: readonly Point[],
  materials: readonly string[],
): SolidCellResult['peaks'] {
  const peaks = new Map(materials.map((material): [string, SolidCellResult['peaks'][string]] => [material, {}]));
  fields.forEach((found, node) => {
    const own = peaks.get(materials[node]) ?? {};
    for (const key of PEAKED) {
      const value = typeof found[key] === 'object' ? norm(found[key]) : found[key];
      if (value !== undefined && !(own[key]?.value >= value)) own[key] = { value, point: points[node] };
    }
  });
  return Object.fromEntries(peaks);
}
