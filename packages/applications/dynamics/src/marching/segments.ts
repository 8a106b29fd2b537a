// What the plane schemes share: straight constant elements, and kernels that are differences in time.
import type { SeenSegment } from '@greenbound/fundamental-solutions';
import { type Point, surfacePoint } from '@greenbound/geometry';
import { dot, subtract } from '@greenbound/numerics';
import type { LagRow } from './formulation.ts';
import type { Patch } from './space.ts';

/** A straight patch, as `source` sees it. */
export function segmentFrom(source: Point, { panel, sign }: Patch): SeenSegment & { normal: number[]; gap: number } {
  const { point, normal: own, jacobian: half } = surfacePoint(panel, [0, 0]);
  const [offset, normal] = [subtract(point, source), [sign * own[0], sign * own[1]]];
  const [along, across] = [normal[0] * offset[1] - normal[1] * offset[0], dot(normal, offset)];
  const height = Math.abs(across) < 1e-9 * half ? 0 : across;
  const gap = Math.hypot(Math.max(0, Math.abs(along) - half), height);
  return { from: along - half, to: along + half, height, normal, gap };
}

/**
 * Adds to a slot's weights, from its responses at the times dt, 2 dt, …, each m × m numbers: `single` to a unit step of
 * traction, and `double` to a displacement that rises by 1 in each step.
 */
export function addDifferences(row: LagRow, slot: number, m: number, single: Float64Array, double: Float64Array): void {
  const size = m * m;
  for (let lag = 0, k = 0; lag < row.lags; lag++) {
    for (let i = 0; i < m; i++) {
      for (let j = 0, at = ((slot * m + i) * row.lags + lag) * m; j < m; j++, k++, at++) {
        row.single[at] += single[k] - (lag > 0 ? single[k - size] : 0);
        row.double[at] += double[k] - (lag > 0 ? 2 * double[k - size] : 0) + (lag > 1 ? double[k - 2 * size] : 0);
      }
    }
  }
}
