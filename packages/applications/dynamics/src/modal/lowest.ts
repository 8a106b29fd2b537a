import { Complex, formatNumber } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { type BlockMatrix, polynomialEigenpairs, releaseBlockMatrix } from '@greenbound/solvers';
import { type FreeBody, matrixAt } from './system.ts';

/** The lower sample's frequency, as a part of the upper one's. */
const NEARLY_STATIC = 1e-6;

/**
 * A frequency above the rigid modes and below all others. While the body is smaller than a radian of the slowest wave,
 * Q is close to a stiffness less ω² times a mass, and the roots of that pencil show whatever lies so low.
 */
export async function searchStart(body: FreeBody, team: Team): Promise<{ start: number; warnings: string[] }> {
  const { crossing, plan, rigidModes } = body;
  const samples: BlockMatrix[] = [];
  try {
    for (const part of [NEARLY_STATIC, 1]) samples.push(await matrixAt(body, plan, part / crossing, team));
    const roots = (await polynomialEigenpairs(samples, { centre: -1.02, radius: 2.1 }, team))
      .map(({ value }) => Complex.scale(Complex.add(value, [1, 0]), (1 - NEARLY_STATIC ** 2) / 2))
      .map((square) => Math.sqrt(Complex.abs(Complex.add(square, [NEARLY_STATIC ** 2, 0]))))
      .sort((a, b) => a - b);
    const [noise, first] = [rigidModes > 0 ? (roots[rigidModes - 1] ?? 1) : 0, roots[rigidModes] ?? 2];
    const start = Math.max(Math.min(0.7, first / 2), Math.sqrt(noise * first), 1e-7) / crossing;
    if (noise < 0.1 * first && first > 1e-6) return { start, warnings: [] };
    const warning = `The discretisation gives rigid motion a frequency of about ω = ${formatNumber(Math.max(noise, 1e-6) / crossing, 2)} instead of 0, so modes near that are unreliable or lost. Use a finer mesh, and a field of at least the order of the geometry.`;
    return { start, warnings: [warning] };
  } finally {
    samples.forEach(releaseBlockMatrix);
  }
}
