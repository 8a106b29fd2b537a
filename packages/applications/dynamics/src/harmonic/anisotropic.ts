import type { Medium } from '@greenbound/assembly';
import { type FundamentalSolution, anisotropicWaves as wavesOf } from '@greenbound/fundamental-solutions';
import type { ExtendedStiffness } from '@greenbound/materials';
import { type Complex, InputError } from '@greenbound/numerics';

/** Single points at which quadrature costs about as much as the tables do. */
const FEW_POINTS = 24;

/** A point source is felt at every node, so after a few single points the table serves them, if one can be built. */
function tablesInBulk(solution: FundamentalSolution): FundamentalSolution {
  for (const kernel of [solution.field, solution.flux]) {
    const { exact = kernel.evaluate } = kernel;
    let left = FEW_POINTS;
    kernel.exact = (...values) => {
      if (left-- > 0) return exact(...values);
      try {
        kernel.evaluate(...values);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        left = Infinity;
        exact(...values);
      }
    };
  }
  return solution;
}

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
        if (!solutions.has(statical)) solutions.set(statical, tablesInBulk(waves.at(s, statical)));
        return solutions.get(statical) as FundamentalSolution;
      };
      return { fundamental: over(fundamental), tabulated: tabulated && ((tolerance) => over(tabulated(tolerance))) };
    },
  };
}
