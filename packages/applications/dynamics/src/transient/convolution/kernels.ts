// The kernels of one contour share their quadrature points. The rules' errors are then analytic in s, as if the
// operator itself were a little different, and the inverse transform does not magnify them.
import {
  type EvaluateKernel,
  type FundamentalSolution,
  type Kernel,
  valueStride,
} from '@greenbound/fundamental-solutions';
import { followRecipe, type Recipe } from '@greenbound/numerics';

/** Zero beyond the distance `reach`, where nothing is evaluated. */
function truncated(evaluate: EvaluateKernel, stride: number, reach: number): EvaluateKernel {
  return (source, points, count, single, double) => {
    const near = (q: number): boolean =>
      (points[6 * q] - source[0]) ** 2 + (points[6 * q + 1] - source[1]) ** 2 + (points[6 * q + 2] - source[2]) ** 2 <=
      reach * reach;
    for (let first = 0, end = 1; first < count; first = end++) {
      const kept = near(first);
      while (end < count && near(end) === kept) end++;
      const [ownSingle, ownDouble] = [single?.subarray(first * stride) ?? null, double.subarray(first * stride)];
      if (kept) evaluate(source, points.subarray(6 * first), end - first, ownSingle, ownDouble);
      else for (const values of [ownSingle, ownDouble]) values?.fill(0, 0, (end - first) * stride);
    }
  };
}

/** The solution, with quadrature that resolves `wavenumber`, and with its boundary kernels dropped beyond `reach`. */
export function onContour(solution: FundamentalSolution, wavenumber: number, reach: number): FundamentalSolution {
  const { field, recipe } = solution;
  const stride = valueStride(solution, field);
  const cut = ({ evaluate, accelerate }: Kernel): Kernel => ({
    ...field,
    evaluate: truncated(evaluate, stride, reach),
    exact: field.exact ?? evaluate,
    accelerate: accelerate && ((heap) => truncated(accelerate(heap), stride, reach)),
  });
  return {
    ...solution,
    wavenumber,
    field: reach < Infinity ? cut(field) : field,
    recipe: recipe && { module: import.meta.url, name: 'remadeOnContour', parameters: [recipe, wavenumber, reach] },
  };
}

/** The same on another thread. */
export const remadeOnContour = async (
  recipe: Recipe,
  wavenumber: number,
  reach: number,
): Promise<FundamentalSolution> => onContour(await followRecipe<FundamentalSolution>(recipe), wavenumber, reach);
