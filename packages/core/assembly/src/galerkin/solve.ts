// V t − (K + I/2) u = −u₀ is tested with constants where the solid is held, and (I/2 − Kᵀ) t − D u = t₀ with linear
// functions elsewhere; u₀ and t₀ are the free field's. Tractions are in units of the shear modulus.
import { accumulate, cross, dot, range, scale } from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import { createBlockMatrix, releaseBlockMatrix, rowsOf, solveLinear } from '@greenbound/solvers';
import type { Boundary } from '../boundary.ts';
import { freeField } from '../free-field.ts';
import { solutionOf } from '../homogeneous.ts';
import { overModulus, timesComplex } from '../phasors.ts';
import { type Plan, planSystem } from '../plan.ts';
import type { Conditions, SolveOptions } from '../problem.ts';
import { shapeSamples } from '../projection.ts';
import { directReaction, type Resultant } from '../resultants.ts';
import type { BoundarySolution } from '../solve.ts';
import { type GalerkinLayout, layOutGalerkin } from './layout.ts';
import type { Wavenumbers } from './pair-integrals.ts';
import { FACET_VALUES, pairMatrices } from './pair-matrix.ts';

/** The known values, and what the free field puts on the right of each one's equation: real and imaginary parts in turn. */
function dataOf(
  { boundary, loads: [loads] }: Plan,
  { valuesOf, unknownOf }: GalerkinLayout,
  modulus: number,
): Float64Array[] {
  const [known, free] = [0, 1].map(() => new Float64Array(2 * unknownOf.length));
  valuesOf.forEach((values, element) => {
    const place = (a: number, j: number): number => 2 * values[3 * a + (j % 3)] + Math.floor(j / 3);
    for (const applied of loads.traction[element] ?? [])
      for (const [j, value] of overModulus(applied, boundary.domains[0].medium).entries())
        known[place(0, j)] += value / (3 * modulus);
    boundary.space.nodesOf[element].forEach((node, a) => {
      for (const [j, value] of loads.field[node].entries()) known[place(a + 1, j)] = value;
    });
    if (!loads.loadCase.incident?.some(Boolean) && loads.sources[0].length === 0) return;
    for (const { point, normal, weight, shapes } of shapeSamples(boundary, element)) {
      const { field, flux } = freeField(boundary, loads, 0, point);
      for (const j of range(6)) {
        free[place(0, j)] -= weight * field[j];
        for (const a of range(3)) free[place(a + 1, j)] += (weight * shapes[a] * dot(flux[j], normal)) / modulus;
      }
    }
  });
  return [known, free];
}

/**
 * Solves one load case of an isotropic solid at a complex s by the symmetric Galerkin method, with a dense matrix. The
 * solution gives fields as the engine's own does, but its reactions come from `reactionOf` here.
 */
export async function solveGalerkin(
  boundary: Boundary,
  conditions: Conditions,
  waves: Wavenumbers & { shearModulus: number },
  options: SolveOptions,
): Promise<{ solution: BoundarySolution; reactionOf(elements: readonly number[]): Resultant }> {
  const [plan, layout] = [planSystem(boundary, conditions), layOutGalerkin(boundary, conditions.supports)];
  const { facets, valuesOf, unknownOf, size, sites } = layout;
  const { medium } = boundary.domains[0];
  const [known, free] = dataOf(plan, layout, waves.shearModulus);
  // Each unknown is scaled so that the diagonal is near 1 in any units.
  const scales = new Float64Array(size);
  valuesOf.forEach((values, e) => {
    for (const [k, value] of values.entries())
      if (unknownOf[value] >= 0) scales[unknownOf[value]] = facets[e].area ** (k < 3 ? -0.75 : -0.25);
  });
  const team = startTeam(size < 1000 ? { ...options, threads: 1 } : options);
  try {
    const all = Int32Array.from(range(size));
    const blocks = range(Math.ceil(size / 48)).map((k) => ({ rows: all.slice(48 * k, 48 * (k + 1)), columns: all }));
    const [matrix, b] = [createBlockMatrix(blocks, true, team), team.float64(2 * size)];
    const rowAt = rowsOf(matrix);
    const rows = range(size).map((row) => rowAt(Math.floor(row / 48), row % 48).fill(0));
    const addEntry = (test: number, trial: number, re: number, im: number): void => {
      const row = unknownOf[test];
      const column = unknownOf[trial];
      if (row < 0) return;
      if (column < 0) {
        b[2 * row] -= scales[row] * (re * known[2 * trial] - im * known[2 * trial + 1]);
        b[2 * row + 1] -= scales[row] * (re * known[2 * trial + 1] + im * known[2 * trial]);
        return;
      }
      rows[row][2 * column] += scales[row] * scales[column] * re;
      rows[row][2 * column + 1] += scales[row] * scales[column] * im;
    };
    unknownOf.forEach((row, value) => {
      if (row >= 0) b.set(scale(free.subarray(2 * value, 2 * value + 2), scales[row]), 2 * row);
    });
    const between = pairMatrices(waves, medium.fundamental.wavenumber ?? 0);
    valuesOf.forEach((tests, e) => {
      options.signal?.throwIfAborted();
      for (let k = 3; k < FACET_VALUES; k++) {
        addEntry(tests[k % 3], tests[k], -facets[e].area / 6, 0);
        addEntry(tests[k], tests[k % 3], facets[e].area / 6, 0);
      }
      for (let f = 0; f <= e; f++) {
        const [entries, trials] = [between(facets[e], facets[f]), valuesOf[f]];
        for (let i = 0, at = 0; i < FACET_VALUES; i++) {
          for (let j = 0; j < FACET_VALUES; j++, at += 2) {
            addEntry(tests[i], trials[j], entries[at], entries[at + 1]);
            if (f < e) addEntry(trials[j], tests[i], entries[at], entries[at + 1]);
          }
        }
      }
    });
    const { solutions, report } = await solveLinear(matrix, [b], sites, team, { ...options.solver });
    releaseBlockMatrix(matrix);
    const x = Float64Array.from(solutions[0]);
    const vectorAt = (first: number): number[] =>
      range(6).map((j) => {
        const [value, part] = [first + (j % 3), Math.floor(j / 3)];
        return unknownOf[value] < 0
          ? known[2 * value + part]
          : scales[unknownOf[value]] * x[2 * unknownOf[value] + part];
      });
    const fields = boundary.points.map((_, node) => vectorAt(3 * (facets.length + node)));
    const tractions = facets.map((_, e) => scale(vectorAt(3 * e), waves.shearModulus));
    const layers = {
      fieldSlots: fields.length,
      densities: [...fields, ...tractions].map((values) => ({ terms: [], known: [values] })),
      elements: plan.layers[0].elements.map((slotted, k) => {
        const element = boundary.domains[0].elements[k];
        const { nodes } = facets[element];
        return { ...slotted, doubleSlots: [...nodes], singleSlots: nodes.map(() => fields.length + element) };
      }),
    };
    const reactionOf = (elements: readonly number[]): Resultant => {
      const resultant = directReaction(boundary, plan.loads[0], elements);
      for (const element of elements) {
        const held = tractions[element].map((value, j) => (unknownOf[3 * element + (j % 3)] < 0 ? 0 : value));
        const force = timesComplex(scale(held, facets[element].area), medium.modulusFactor ?? [1, 0]);
        accumulate(resultant.total, force);
        accumulate(
          resultant.moment,
          [0, 3].flatMap((first) => cross(facets[element].centre, force.slice(first, first + 3))),
        );
      }
      return resultant;
    };
    const blank = solutionOf(plan, new Float64Array(2 * plan.size), options);
    return { solution: { ...blank, values: [x], layers: [layers], solver: report }, reactionOf };
  } finally {
    await team.close();
  }
}
