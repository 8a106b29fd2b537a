import type { Medium } from '@greenbound/assembly';
import { anisotropicPlane, conduction, type FundamentalSolution, kelvin } from '@greenbound/fundamental-solutions';
import type { ExtendedStiffness, Tensor } from '@greenbound/materials';
import { add, dot, maxAbs, range } from '@greenbound/numerics';
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';

/** A material of the plane, with constants scaled to about 1. */
export interface PlaneMedium extends Medium {
  /** The most that its kernels shorten a distance in one direction against another: 1 if it is isotropic. */
  roundness: number;
  /** The flux `[J][k]` of a gradient `[K][m]`. */
  fluxOf(gradient: Tensor): number[][];
}

const fluxOf = (stiffness: ExtendedStiffness, gradient: Tensor): number[][] =>
  gradient.map((_, J) => stiffness.map((slice) => gradient.reduce((sum, row, K) => sum + dot(slice[J][K], row), 0)));

/** The quickest kernel that fits. */
function kernelOf(stiffness: ExtendedStiffness, length: number): FundamentalSolution {
  const components = stiffness[0].length;
  if (components === 1 && stiffness[0][0][0][0] > 0)
    return conduction(
      stiffness.map((slice) => slice[0][0]),
      2,
      length,
    );
  if (components === 2) {
    const [lambda, mu] = [stiffness[0][0][1][1], stiffness[0][1][1][0]];
    const misfits = stiffness.flatMap((slice, i) =>
      slice.flatMap((block, j) =>
        block.flatMap((row, k) =>
          row.map(
            (value, m) => value - lambda * +(i === j && k === m) - mu * (+(i === k && j === m) + +(i === m && j === k)),
          ),
        ),
      ),
    );
    if (maxAbs(misfits) < 1e-12 * mu)
      return kelvin({ shearModulus: mu, poissonRatio: lambda / (2 * (lambda + mu)) }, 2, length);
  }
  return anisotropicPlane(stiffness, length);
}

/** @param length Where the kernels' logarithm vanishes: well above the body's size. */
export function planeMedium(stiffness: ExtendedStiffness, length: number): PlaneMedium {
  const fundamental = kernelOf(stiffness, length);
  const { metric, nearness = 1, components } = fundamental;
  const distortion = metric ? new SingularValueDecomposition(new Matrix(metric).subMatrix(0, 1, 0, 1)).condition : 1;
  return {
    fundamental,
    roundness: nearness / distortion,
    fluxOf: (gradient) => fluxOf(stiffness, gradient),
    stiffness: range(components).map((J) => Math.abs(stiffness[0][J][J][0] + stiffness[1][J][J][1]) / 2),
    // The normal gradient a is whatever makes n·C (g + a⊗n) equal the traction.
    surfaceFlux(normal, traction, gradient) {
      const acoustic = range(components).map((J) =>
        range(components).map((K) =>
          stiffness.reduce((sum, slice, i) => sum + normal[i] * dot(slice[J][K], normal), 0),
        ),
      );
      const missing = fluxOf(stiffness, gradient).map((row, J) => traction[J] - dot(row, normal));
      const across = solve(new Matrix(acoustic), Matrix.columnVector(missing)).to1DArray();
      return fluxOf(
        stiffness,
        gradient.map((row, K) => add(row, normal, across[K])),
      );
    },
  };
}
