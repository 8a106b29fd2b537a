import type { ContactGrid } from './grid.ts';

/** How one body wears in an increment. With a `track`, its surface runs through the grid along x. */
export interface Wearing {
  coefficient: number;
  track?: number;
}

/** Adds the depth that a pressure wears off. */
export type Abrasion = (pressure: Float64Array, depth: Float64Array) => void;

/**
 * Archard's law, depth = k p s, for a given slip s of each cell. It is linear in the pressure and symmetric, so the
 * contact is solved with the increment's own wear in its gap, and no increment is too long to be stable.
 *
 * On a track, each row wears evenly by k ∫ p s dx / track, and its slip is the mean under the pressure `weights`.
 */
export function abrasionOf(
  { cells: [nx, ny], spacing }: ContactGrid,
  { coefficient, track }: Wearing,
  slip: Float64Array,
  weights: Float64Array,
): Abrasion {
  if (coefficient === 0) return () => {};
  if (track === undefined) {
    return (pressure, depth) => {
      for (let k = 0; k < depth.length; k++) depth[k] += coefficient * slip[k] * pressure[k];
    };
  }
  const meanSlip = (from: number, to: number): number => {
    let [work, load] = [0, 0];
    for (let k = from; k < to; k++) {
      work += weights[k] * slip[k];
      load += weights[k];
    }
    return load > 0 ? work / load : Number.NaN;
  };
  const overall = meanSlip(0, slip.length) || 0;
  const rates = Array.from({ length: ny }, (_, j) => meanSlip(j * nx, (j + 1) * nx)).map(
    (mean) => (coefficient * (Number.isNaN(mean) ? overall : mean) * spacing[0]) / track,
  );
  return (pressure, depth) => {
    for (let j = 0; j < ny; j++) {
      let load = 0;
      for (let k = j * nx; k < (j + 1) * nx; k++) load += pressure[k];
      for (let k = j * nx; k < (j + 1) * nx; k++) depth[k] += rates[j] * load;
    }
  };
}
