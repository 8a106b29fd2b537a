import { Complex } from '@greenbound/numerics';
import { kelvin } from '../kelvin.ts';
import type { EvaluateKernel, FundamentalSolution } from '../kernel.ts';
import { multiplyInto, radialWave } from './radial.ts';
import { type ElasticWaves, elasticWaveSimd } from './simd.ts';

// With r = y − x, c = 1/(2(d − 1)π), γ² = μ/(λ + 2μ), the radial functions sₙ and pₙ (radial.ts) of the S and P waves,
// and hₙ = (sₙ − pₙ)/κₛ², for which r² hₙ₊₁ = (2n + d − 2) hₙ + sₙ₋₁ − γ² pₙ₋₁:
//   U_ij = c ((s₀ + h₁) δ_ij − h₂ r_i r_j)/μ
//   T_ij = c (C (r·n) r_i r_j − A ((r·n) δ_ij + n_i r_j) − B r_i n_j)
//   A = s₁ + 2h₂,      B = (1 − 2γ²) p₁ + 2h₂,      C = 2h₃
// Only h₁ is a difference of large terms at low frequency, and it is formed from the waves' remainders.

/** An isotropic solid with inertia. Complex constants give it damping. */
export interface IsotropicWaveSolid {
  shearModulus: number | Complex;
  poissonRatio: number | Complex;
  density: number;
}

// Places of complex numbers in a work array. Those marked W are the P wave's, weighted by γ².
const [S0, S1, S_REST, P0, P1, P_REST, W0, W1, W_REST] = [0, 2, 4, 6, 8, 10, 12, 14, 16];

/** Gives the function that fills those places for a distance r. */
function wavePair({ shear, pressure, ratio }: ElasticWaves, d: 2 | 3, g: Float64Array): (r: number) => void {
  const [shearWave, pressureWave] = [radialWave(shear, d), radialWave(pressure, d)];
  return (r) => {
    shearWave(r, g, S0);
    pressureWave(r, g, P0);
    multiplyInto(g, W0, ratio, P0);
    multiplyInto(g, W1, ratio, P1);
    multiplyInto(g, W_REST, ratio, P_REST);
  };
}

function displacement(waves: ElasticWaves, d: 2 | 3): EvaluateKernel {
  const c = 1 / (2 * (d - 1) * Math.PI);
  const [g, r, u] = [new Float64Array(18), new Float64Array(3), new Float64Array(4)];
  const [fill, compliance] = [wavePair(waves, d, g), Complex.divide([c, 0], waves.modulus)];
  return (source, points, count, single, double) => {
    for (let q = 0, n = 3, v = 0; q < count; q++, n += 6, v += 2 * d * d) {
      for (let k = 0; k < 3; k++) r[k] = points[n - 3 + k] - source[k];
      const squared = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
      const height = r[0] * points[n] + r[1] * points[n + 1] + r[2] * points[n + 2];
      fill(Math.sqrt(squared));
      for (let part = 0; part < 2; part++) {
        const h1 = g[S_REST + part] - g[W_REST + part];
        const h2 = (d * h1 + g[S0 + part] - g[W0 + part]) / squared;
        const h3 = ((d + 2) * h2 + g[S1 + part] - g[W1 + part]) / squared;
        const A = c * (g[S1 + part] + 2 * h2);
        const B = c * (g[P1 + part] - 2 * g[W1 + part] + 2 * h2);
        u[part] = g[S0 + part] + h1;
        u[2 + part] = h2;
        for (let j = 0; j < d; j++) {
          const alongR = 2 * c * h3 * height * r[j] - B * points[n + j];
          const first = v + (2 * j + part) * d;
          for (let i = 0; i < d; i++) double[first + i] = alongR * r[i] - A * r[j] * points[n + i];
          double[first + j] -= A * height;
        }
      }
      if (!single) continue;
      multiplyInto(u, 0, compliance, 0);
      multiplyInto(u, 2, compliance, 2);
      for (let column = 0; column < 2 * d; column++) {
        const j = column >> 1;
        for (let i = 0; i < d; i++)
          single[v + column * d + i] = (i === j ? u[column & 1] : 0) - u[2 + (column & 1)] * r[i] * r[j];
      }
    }
  };
}

/**
 * With β = 1 − 2γ², and a prime for −d/r dr:
 *   D_ikj = c (A (δ_ij r_k + δ_kj r_i) + B δ_ik r_j − C r_i r_k r_j)
 *   S_ikj = cμ ((2B + 2βp₁ − β²κₛ² p₀) δ_ik n_j − 2B′ ((r·n) δ_ik r_j + r_i r_k n_j) + 2A (δ_ij n_k + δ_kj n_i)
 *           − (A′ + C) ((r·n)(δ_ij r_k + δ_kj r_i) + (n_i r_k + n_k r_i) r_j) + 2C′ (r·n) r_i r_k r_j)
 */
function stress(waves: ElasticWaves, d: 2 | 3): EvaluateKernel {
  const c = 1 / (2 * (d - 1) * Math.PI);
  const [g, r, D, S] = [26, 3, 6, 10].map((length) => new Float64Array(length));
  const [KS0, KP0, KW0, KB0] = [18, 20, 22, 24];
  const [fill, modulus] = [wavePair(waves, d, g), Complex.scale(waves.modulus, c)];
  const [shear, pressure] = [waves.shear, waves.pressure].map((kappa) => Complex.multiply(kappa, kappa));
  const beta = Complex.subtract([1, 0], Complex.scale(waves.ratio, 2));
  const swelling = Complex.multiply(Complex.multiply(beta, beta), shear);
  return (source, points, count, single, double) => {
    for (let q = 0, n = 3, v = 0; q < count; q++, n += 6) {
      for (let k = 0; k < 3; k++) r[k] = points[n - 3 + k] - source[k];
      const squared = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
      const height = r[0] * points[n] + r[1] * points[n + 1] + r[2] * points[n + 2];
      fill(Math.sqrt(squared));
      multiplyInto(g, KS0, shear, S0);
      multiplyInto(g, KP0, pressure, P0);
      multiplyInto(g, KW0, pressure, W0);
      multiplyInto(g, KB0, swelling, P0);
      for (let part = 0; part < 2; part++) {
        const s2 = (d * g[S1 + part] + g[KS0 + part]) / squared;
        const p2 = (d * g[P1 + part] + g[KP0 + part]) / squared;
        const w2 = (d * g[W1 + part] + g[KW0 + part]) / squared;
        const h2 = (d * (g[S_REST + part] - g[W_REST + part]) + g[S0 + part] - g[W0 + part]) / squared;
        const h3 = ((d + 2) * h2 + g[S1 + part] - g[W1 + part]) / squared;
        const h4 = ((d + 4) * h3 + s2 - w2) / squared;
        const A = g[S1 + part] + 2 * h2;
        const B = g[P1 + part] - 2 * g[W1 + part] + 2 * h2;
        D[part] = c * A;
        D[2 + part] = c * B;
        D[4 + part] = 2 * c * h3;
        S[part] = 4 * (B - h2) - g[KB0 + part];
        S[2 + part] = 2 * (p2 - 2 * w2 + 2 * h3);
        S[4 + part] = 2 * A;
        S[6 + part] = s2 + 4 * h3;
        S[8 + part] = 4 * h4;
      }
      for (let k = 0; k < 10; k += 2) multiplyInto(S, k, modulus, k);
      for (let column = 0; column < 2 * d; column++) {
        const j = column >> 1;
        const part = column & 1;
        for (let i = 0; i < d; i++) {
          for (let k = 0; k < d; k++, v++) {
            const trace = i === k ? 1 : 0;
            const dyad = r[i] * r[k];
            const pickR = (j === i ? r[k] : 0) + (j === k ? r[i] : 0);
            const pickN = (j === i ? points[n + k] : 0) + (j === k ? points[n + i] : 0);
            if (single) single[v] = D[part] * pickR + (D[2 + part] * trace - D[4 + part] * dyad) * r[j];
            double[v] =
              S[part] * trace * points[n + j] -
              S[2 + part] * (height * trace * r[j] + dyad * points[n + j]) +
              S[4 + part] * pickN -
              S[6 + part] * (height * pickR + (points[n + i] * r[k] + points[n + k] * r[i]) * r[j]) +
              S[8 + part] * height * dyad * r[j];
          }
        }
      }
    }
  };
}

function wavesOf({ shearModulus, poissonRatio, density }: IsotropicWaveSolid, s: Complex): ElasticWaves {
  const [modulus, nu] = [Complex.from(shearModulus), Complex.from(poissonRatio)];
  const ratio = Complex.divide(Complex.subtract([0.5, 0], nu), Complex.subtract([1, 0], nu));
  const shear = Complex.multiply(s, Complex.sqrt(Complex.divide([density, 0], modulus)));
  return { modulus, ratio, shear, pressure: Complex.multiply(shear, Complex.sqrt(ratio)) };
}

/**
 * The fundamental solution of ∇·σ − ρs²u = −δ in an isotropic solid, in 3D (Stokes) or in plane strain, for any complex
 * Laplace parameter: s = iω for the time factor exp(+iωt). It keeps its digits as s → 0, where it becomes Kelvin's
 * (in 2D, up to a constant). Poisson's ratio must be below 0.5.
 */
export function elastodynamic(solid: IsotropicWaveSolid, s: Complex, dimension: 2 | 3): FundamentalSolution {
  const waves = wavesOf(solid, s);
  const [[shearModulus, shearLoss], [poissonRatio, ratioLoss]] = [waves.modulus, Complex.from(solid.poissonRatio)];
  const staticPart =
    shearLoss === 0 && ratioLoss === 0
      ? kelvin({ shearModulus, poissonRatio }, dimension)
      : Complex.abs(s) > 0
        ? elastodynamic(solid, [0, 0], dimension)
        : undefined;
  return {
    dimension,
    components: dimension,
    complex: true,
    field: {
      rows: dimension,
      singularity: dimension - 1,
      evaluate: displacement(waves, dimension),
      ...(dimension === 3 && elasticWaveSimd(waves)),
    },
    flux: { rows: dimension ** 2, singularity: dimension, evaluate: stress(waves, dimension) },
    staticPart,
    wavenumber: Complex.abs(waves.shear),
    recipe: { module: import.meta.url, name: 'elastodynamic', parameters: [solid, s, dimension] },
  };
}
