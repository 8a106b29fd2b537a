import { Complex } from '@greenbound/numerics';
import { conduction } from './conduction.ts';
import type { EvaluateKernel, FundamentalSolution } from './kernel.ts';
import { multiplyInto, radialWave } from './waves/radial.ts';
import { scalarWaveSimd } from './waves/simd.ts';

// With r = y − x, c = 1/(2(d − 1)π) and the radial functions gₙ of waves/radial.ts:
//   U = c g₀/k          T = −c g₁ (r·n)
//   D = c g₁ r          S = ck (g₁ n − g₂ (r·n) r)

/**
 * The fundamental solution of k (∇²u − κ²u) = −δ for any complex κ = `[re, im]`. Waves of speed c at the Laplace
 * parameter s have κ = s/c, so κ = iω/c for the time factor exp(+iωt).
 *
 * @param conductivity k: the shear modulus in antiplane strain, and 1/ρ for the pressure in a fluid.
 */
export function helmholtz(kappa: Complex, dimension: 2 | 3 = 3, conductivity = 1): FundamentalSolution {
  const c = 1 / (2 * (dimension - 1) * Math.PI);
  const [wave, square, g] = [radialWave(kappa, dimension), Complex.multiply(kappa, kappa), new Float64Array(6)];
  const evaluator =
    (rows: number): EvaluateKernel =>
    (source, points, count, single, double) => {
      for (let q = 0, p = 0, v = 0; q < count; q++, p += 6) {
        const x = points[p] - source[0];
        const y = points[p + 1] - source[1];
        const z = points[p + 2] - source[2];
        const squared = x * x + y * y + z * z;
        const height = x * points[p + 3] + y * points[p + 4] + z * points[p + 5];
        wave(Math.sqrt(squared), g, 0);
        if (rows === 1) {
          for (let part = 0; part < 2; part++, v++) {
            if (single) single[v] = (c / conductivity) * g[part];
            double[v] = -c * g[2 + part] * height;
          }
          continue;
        }
        multiplyInto(g, 0, square, 0);
        for (let part = 0; part < 2; part++) {
          const second = (dimension * g[2 + part] + g[part]) / squared;
          for (let k = 0; k < dimension; k++, v++) {
            const along = points[p + k] - source[k];
            if (single) single[v] = c * g[2 + part] * along;
            double[v] = c * conductivity * (g[2 + part] * points[p + 3 + k] - second * height * along);
          }
        }
      }
    };
  return {
    dimension,
    components: 1,
    complex: true,
    field: {
      rows: 1,
      singularity: dimension - 1,
      evaluate: evaluator(1),
      ...(dimension === 3 && scalarWaveSimd(kappa, conductivity)),
    },
    flux: { rows: dimension, singularity: dimension, evaluate: evaluator(dimension) },
    staticPart: conduction(conductivity, dimension),
    wavenumber: Complex.abs(kappa),
    recipe: { module: import.meta.url, name: 'helmholtz', parameters: [kappa, dimension, conductivity] },
  };
}
