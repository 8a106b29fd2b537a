import { formatNumber, maxAbs } from '@greenbound/numerics';
import type { StaticSolution } from '@greenbound/statics';

/** How some linear systems were solved, and the worst of their residuals, as a phrase. */
export function describeSolver(reports: readonly StaticSolution['solver'][]): string {
  const worst = (values: number[]): string => formatNumber(maxAbs(values), 2);
  const methods = [...new Set(reports.map(({ method }) => method.toUpperCase()))].join(' and ');
  const solved = `${methods}, residual ${worst(reports.map(({ residual }) => residual))}`;
  const compressed = reports.flatMap(({ compression }) => compression ?? []);
  if (compressed.length === 0) return solved;
  const [share, tolerance, sampled] = [
    worst(compressed.map(({ ratio }) => 100 * ratio)),
    worst(compressed.map((each) => each.tolerance)),
    worst(compressed.map(({ sampledResidual }) => sampledResidual)),
  ];
  return `${solved}; matrix compressed to ${share} % at a tolerance of ${tolerance}, sampled true residual ${sampled}`;
}
