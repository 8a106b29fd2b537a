import type { ModalSolution } from '@greenbound/dynamics';
import { type Check, compare } from '../../case.ts';

/** That there are as many modes as exact frequencies, each within `relative` of its own, and none in doubt. */
export function spectrumChecks(
  { results, warnings }: ModalSolution,
  exact: readonly number[],
  relative: number,
): Check[] {
  const ratios = exact.map((omega, k) => (results[k]?.omega ?? Number.NaN) / omega);
  return [
    compare('number of modes', results.length, exact.length, 0),
    compare(
      'frequency over the exact one',
      ratios,
      ratios.map(() => 1),
      relative,
    ),
    compare(
      'doubts of a mode',
      warnings.filter((warning) => /tell for certain|rigid motion/.test(warning)).length,
      0,
      0,
    ),
  ];
}
