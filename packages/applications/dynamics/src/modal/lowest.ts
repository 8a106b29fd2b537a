import { Complex, formatNumber } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { type BlockMatrix, polynomialEigenpairs, releaseBlockMatrix } from '@greenbound/solvers';
import { type FreeBody, matrixAt } from './system.ts';

/** In radians for each crossing: the lower sample, and the least frequency that rounding leaves apart from 0. */
const [NEARLY_STATIC, LEAST] = [1e-6, 1e-5];

/**
 * Estimates of the roots below about one radian for each crossing, in that unit and in rising order. There Q is close
 * to a stiffness less ω² times a mass, which two samples give.
 */
async function lowRoots(body: FreeBody, team: Team): Promise<number[]> {
  const samples: BlockMatrix[] = [];
  try {
    for (const part of [NEARLY_STATIC, 1]) samples.push(await matrixAt(body, body.plan, part / body.crossing, team));
    const pairs = await polynomialEigenpairs(samples, { centre: -1.02, radius: 2.1 }, team);
    return pairs.map(({ value }) => Math.sqrt(Complex.abs(Complex.add(value, [1, 0])) / 2)).sort((a, b) => a - b);
  } finally {
    samples.forEach(releaseBlockMatrix);
  }
}

/** A frequency above the rigid modes and below all others, and the body with a quadrature fine enough for those. */
export async function searchStart(body: FreeBody, team: Team): Promise<{ body: FreeBody; start: number }> {
  const { crossing, rigidModes, options, prepared } = body;
  const roots = await lowRoots(body, team);
  const [noise, first] = [rigidModes > 0 ? (roots[rigidModes - 1] ?? 1) : 0, roots[rigidModes] ?? 2];
  // A slow mode's inertia is only `first`² of the stiffness in which quadrature errs.
  const tolerance = Math.max(1e-13, 1e-4 * first ** 2);
  if (prepared.problem.quadrature?.tolerance === undefined && tolerance < 0.1 * (options.quadrature?.tolerance ?? 0))
    return searchStart({ ...body, options: { quadrature: { ...options.quadrature, tolerance } } }, team);
  const start = Math.max(Math.min(0.7, first / 2), Math.sqrt(noise * first), NEARLY_STATIC) / crossing;
  if (noise < 0.1 * first && first > LEAST) return { body, start };
  const warning = `Below about ω = ${formatNumber((10 * Math.max(noise, NEARLY_STATIC)) / crossing, 2)}, modes cannot be told from rigid motion, and may be wrong or lost. Use a finer mesh, a field of at least the order of the geometry, or no springs rather than very soft ones.`;
  return { body: { ...body, warnings: [...body.warnings, warning] }, start };
}
