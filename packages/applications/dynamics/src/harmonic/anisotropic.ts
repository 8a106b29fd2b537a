import type { Medium } from '@greenbound/assembly';
import { type FundamentalSolution, anisotropicWaves as wavesOf } from '@greenbound/fundamental-solutions';
import type { ExtendedStiffness } from '@greenbound/materials';
import type { Complex } from '@greenbound/numerics';

/** The least wave speed of an anisotropic or coupled solid, and its undamped kernels at any Laplace parameter. */
export function anisotropicWaves(
  stiffness: ExtendedStiffness,
  density: number,
  displacements: number,
  { length }: { length: number },
  { fundamental, tabulated }: Medium,
): { slowest: number; at(s: Complex): Pick<Medium, 'fundamental' | 'tabulated'> } {
  // The length is 16 radii of the body's nodes, and a curved element may bulge a little beyond those.
  const waves = wavesOf(stiffness, density, { reach: 0.128 * length, length, displacements });
  return {
    slowest: waves.slowest,
    at(s) {
      const solutions = new Map<FundamentalSolution, FundamentalSolution>();
      const over = (statical: FundamentalSolution): FundamentalSolution => {
        if (!solutions.has(statical)) solutions.set(statical, waves.at(s, statical));
        return solutions.get(statical) as FundamentalSolution;
      };
      return { fundamental: over(fundamental), tabulated: tabulated && ((tolerance) => over(tabulated(tolerance))) };
    },
  };
}
