// The Galerkin operators of an isotropic solid, integrated by parts until they are weakly singular (compare Kielhorn and
// Schanz 2008). With Günter's derivative M, the single layers P and S of G_P and G_S, and μ = 1:
//   K u = 2 V M u + R u,      R u = −S M u + ∮ (∂G_S/∂n u + ∇(G_P − G_S) u·n) dS
//   −⟨D u, v⟩ = 4⟨Mv, V Mu⟩ + 2⟨Mv, R u⟩ + 2⟨Mu, R v⟩ − ⟨n·curl v, S n·curl u⟩ − κ_S² (⟨v·n, P u·n⟩ + ⟨n × v, S n × u⟩)
import { Complex, dot } from '@greenbound/numerics';
import {
  type Facet,
  GRADIENTS,
  INTEGRALS,
  PRESSURE,
  pairIntegrator,
  SHEAR,
  SINGLE,
  type Wavenumbers,
} from './pair-integrals.ts';

/** A triangle's values: the three components of its traction, then of the displacement at each corner. */
export const FACET_VALUES = 12;

/** Gives the function that finds [V, −K; −Kᵀ, −D] between two triangles: by rows, real and imaginary parts in turn. */
export function pairMatrices(waves: Wavenumbers, wavenumber: number): (first: Facet, second: Facet) => Float64Array {
  const integrate = pairIntegrator(waves, wavenumber);
  const inertia = Complex.multiply(waves.shear, waves.shear);
  const integrals = [0, 1].map(() => new Float64Array(INTEGRALS));
  const [matrix, rest, double] = [new Float64Array(2 * FACET_VALUES ** 2), new Float64Array(54), new Float64Array(54)];
  return (first, second) => {
    integrate(first, second, integrals);
    const [m, n] = [first.normal, second.normal];
    const cosine = dot(m, n);
    for (let part = 0; part < 2; part++) {
      const own = integrals[part];
      const other = integrals[1 - part];
      const turn = part === 0 ? -inertia[1] : inertia[1];
      let shear = 0;
      for (let k = 0; k < 9; k++) shear += own[SHEAR + k];
      // R and K of each triangle's shape functions, tested with constants on the other.
      for (let side = 0; side < 2; side++) {
        const { guenter, normal } = side === 0 ? first : second;
        for (let a = 0, v = 0; a < 3; a++) {
          const gradients = GRADIENTS + 12 * side + 4 * a;
          for (let i = 0; i < 3; i++, v++) {
            for (let k = 0; k < 3; k++) {
              const at = 27 * side + 3 * v + k;
              rest[at] =
                own[gradients + k] * normal[i] + (i === k ? own[gradients + 3] : 0) - shear * guenter[3 * v + k];
              double[at] = rest[at];
              for (let j = 0; j < 3; j++) double[at] += 2 * own[SINGLE + 3 * k + j] * guenter[3 * v + j];
              matrix[2 * (side === 0 ? FACET_VALUES * (3 + v) + k : FACET_VALUES * k + 3 + v) + part] = -double[at];
            }
          }
        }
      }
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b < 3; b++) {
          const ab = 3 * a + b;
          matrix[2 * (FACET_VALUES * a + b) + part] = own[SINGLE + ab];
          const across = inertia[0] * own[PRESSURE + ab] + turn * other[PRESSURE + ab];
          const along = inertia[0] * own[SHEAR + ab] + turn * other[SHEAR + ab];
          for (let i = 0, v = 3 * a; i < 3; i++, v++) {
            for (let j = 0, u = 3 * b; j < 3; j++, u++) {
              let sum =
                -shear * first.curl[v] * second.curl[u] -
                across * m[i] * n[j] -
                along * ((i === j ? cosine : 0) - n[i] * m[j]);
              for (let k = 0; k < 3; k++)
                sum +=
                  2 * (first.guenter[3 * v + k] * double[27 + 3 * u + k] + second.guenter[3 * u + k] * rest[3 * v + k]);
              matrix[2 * (FACET_VALUES * (3 + v) + 3 + u) + part] = sum;
            }
          }
        }
      }
    }
    return matrix;
  };
}
