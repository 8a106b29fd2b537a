// A small residual is not enough where a flux comes from small differences of a large field: temperatures near 300 K that
// differ by 0.1 K, a stiff inclusion that its matrix carries along, or a body on soft supports.
import { boundsOf } from '@greenbound/geometry';
import { distance, norm } from '@greenbound/numerics';
import { solvedLayers } from '../layers.ts';
import type { Plan } from '../plan.ts';

/** The misfit may be this many times the tolerance, as a part of the field that makes a flux. */
const SLACK = 3;
/** A field is not asked to be more accurate than this part of the tolerance, or one with no flux at all would never do. */
const RESOLVED = 1e-5;

/** The root mean square of some vectors' lengths, with `weights` by component; about their mean if `centred`. */
function typicalSize(vectors: readonly (readonly number[])[], weights: readonly number[], centred = false): number {
  let squares = 0;
  for (let j = 0; j < (vectors[0]?.length ?? 0); j++) {
    const mean = centred ? vectors.reduce((sum, vector) => sum + vector[j], 0) / vectors.length : 0;
    for (const vector of vectors) squares += ((vector[j] - mean) * weights[j % weights.length]) ** 2;
  }
  return squares && Math.sqrt(squares / vectors.length);
}

/**
 * How many times too large the `misfits` of a collocation's equations are for the flux of any domain, in any load case.
 * The field errs by that much, and only the part of it that tractions or sources cause makes a flux.
 */
export function fluxMiss(
  { boundary, unknowns: { weights }, layers, loads }: Plan,
  values: readonly Float64Array[],
  misfits: readonly number[],
  tolerance: number,
): number {
  const byDomain = layers.map((layer, domain) => {
    const { densities, fieldSlots, elements } = solvedLayers(layer, values, boundary.parts);
    const { min, max } = boundsOf(elements.map(({ panel }) => panel.centre));
    const length = elements.reduce((most, { panel }) => Math.max(most, 2 * panel.radius), distance(min, max));
    const { medium, region } = boundary.domains[domain];
    const compliances = weights.map((weight, j) => (weight * length) / medium.stiffness[j]);
    return loads.map(({ loadCase, sources }, c) => {
      const known = densities.map((density) => density.known[c]);
      const [fields, tractions] = [known.slice(0, fieldSlots), known.slice(fieldSlots)];
      const driven = loadCase.incident?.[region] || sources[domain].length > 0;
      return {
        field: typicalSize(fields, weights),
        straining: Math.max(typicalSize(tractions, compliances), driven ? typicalSize(fields, weights, true) : 0),
      };
    });
  });
  let worst = 0;
  misfits.forEach((misfit, c) => {
    const largest = byDomain.reduce((most, sizes) => Math.max(most, sizes[c].field), 0);
    // The unknowns hold the particular solution too, which the densities leave out.
    const whole = Math.max(largest, norm(values[c]) / Math.sqrt(values[c].length || 1));
    const most = misfit / (whole * Math.max(1e-12, RESOLVED * tolerance));
    for (const { field, straining } of byDomain.map((sizes) => sizes[c])) {
      if (misfit > 0 && field > 0)
        worst = Math.max(worst, Math.min(most, (misfit * field) / (largest * straining * SLACK * tolerance)));
    }
  });
  return worst;
}
