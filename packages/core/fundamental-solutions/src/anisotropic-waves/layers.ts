import type { ExtendedStiffness } from '@greenbound/materials';
import type { EvaluateKernel } from '../kernel.ts';
import { packed } from './christoffel.ts';
import type { Remainder } from './direct.ts';

// With r = y − x:  T_IJ = n_k C_kJMm U_MI,m      D_IkJ = −C_kIMm U_MJ,m      S_IkJ = −C_kIMm n_l C_lJPq U_MP,mq.

/** The field kernel (`order` 1) or the flux kernel (2): its static part, plus a remainder and its value at the origin. */
export function dynamicKernel(
  stiffness: ExtendedStiffness,
  order: number,
  statical: EvaluateKernel,
  remainder: Remainder,
  origin: Float64Array,
): EvaluateKernel {
  const [d, n] = [stiffness.length, stiffness[0].length];
  const [rows, width, slots] = [order === 1 ? n : n * d, origin.length, n * d];
  /** C_kIMm as [I][k][M][m]. */
  const law = Float64Array.from(stiffness[0].flatMap((_, I) => stiffness.flatMap((slice) => slice[I].flat())));
  const [x, jets, gradient, traction] = [3, 13 * width, slots, n * slots].map((length) => new Float64Array(length));
  const [staticSingle, staticDouble] = [0, 1].map(() => new Float64Array(2 * rows * n + 2));
  const contract = (matrix: Float64Array, row: number): number => {
    let sum = 0;
    for (let slot = 0; slot < slots; slot++) sum += matrix[row * slots + slot] * gradient[slot];
    return sum;
  };
  /** Loads U_MJ,m from the blocks that start at `first`. */
  const load = (J: number, first: number, part: number): void => {
    for (let M = 0; M < n; M++)
      for (let m = 0; m < d; m++) gradient[M * d + m] = jets[(first + m) * width + 2 * packed(M, J) + part];
  };
  const second = new Float64Array(n * slots);
  return (source, points, count, single, double) => {
    for (let q = 0, v = 0; q < count; q++, v += 2 * rows * n) {
      for (let i = 0; i < 3; i++) x[i] = points[6 * q + i] - source[i];
      single?.fill(0, v, v + 2 * rows * n);
      double.fill(0, v, v + 2 * rows * n);
      if (!remainder(x, order, jets)) continue;
      statical(source, points.subarray(6 * q), 1, single && staticSingle, staticDouble);
      traction.fill(0);
      for (let row = 0; row < slots; row++) {
        for (let slot = 0; slot < slots; slot++)
          traction[Math.floor(row / d) * slots + slot] += points[6 * q + 3 + (row % d)] * law[row * slots + slot];
      }
      for (let part = 0; part < 2; part++) {
        const at = (J: number, row: number): number => v + (2 * J + part) * rows + row;
        for (let I = 0; I < n; I++) {
          load(I, 1, part);
          for (let J = 0; order === 1 && J < n; J++) {
            double[at(J, I)] = contract(traction, J);
            if (single) single[at(J, I)] = jets[2 * packed(I, J) + part] + origin[2 * packed(I, J) + part];
          }
          for (let row = 0; order === 2 && single && row < rows; row++) single[at(I, row)] = -contract(law, row);
          for (let m = 0; order === 2 && m < d; m++) {
            load(I, 1 + d * (1 + m), part);
            for (let J = 0; J < n; J++) second[J * slots + I * d + m] = contract(traction, J);
          }
        }
        for (let J = 0; order === 2 && J < n; J++) {
          gradient.set(second.subarray(J * slots, (J + 1) * slots));
          for (let row = 0; row < rows; row++) double[at(J, row)] = -contract(law, row);
        }
      }
      for (let k = 0; k < rows * n; k++) {
        const to = v + k + rows * Math.floor(k / rows);
        double[to] += staticDouble[k];
        if (single) single[to] += staticSingle[k];
      }
    }
  };
}
