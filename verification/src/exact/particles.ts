/** An isotropic solid by its bulk and shear moduli. */
export interface Moduli {
  K: number;
  G: number;
}

/** The same as Young's modulus and Poisson's ratio. */
export const youngAndPoisson = ({ K, G }: Moduli): { E: number; nu: number } => ({
  E: (9 * K * G) / (3 * K + G),
  nu: (3 * K - 2 * G) / (6 * K + 2 * G),
});

/**
 * A lone sphere (Eshelby 1957): the `strain` in it over that far away, and the `gain` of the composite's modulus for each
 * unit of volume fraction; each for a change of volume, then for a shear.
 */
export function eshelbySphere(matrix: Moduli, sphere: Moduli): { strain: Moduli; gain: Moduli } {
  const { K, G } = matrix;
  const strain = {
    K: 1 / (1 + ((sphere.K / K - 1) * 3 * K) / (3 * K + 4 * G)),
    G: 1 / (1 + ((sphere.G / G - 1) * 6 * (K + 2 * G)) / (5 * (3 * K + 4 * G))),
  };
  return { strain, gain: { K: (sphere.K - K) * strain.K, G: (sphere.G - G) * strain.G } };
}

/** The bulk modulus of two phases with one shear modulus, whatever their shapes (Hill 1963). */
export const hillBulkModulus = (G: number, matrixK: number, otherK: number, fraction: number): number =>
  1 / ((1 - fraction) / (matrixK + (4 * G) / 3) + fraction / (otherK + (4 * G) / 3)) - (4 * G) / 3;

/** The conductivity of a simple cubic array of spheres over the matrix's (Rayleigh 1892, with Runge's coefficient). */
export const rayleighSpheres = (ratio: number, fraction: number): number =>
  1 +
  (3 * fraction) /
    ((ratio + 2) / (ratio - 1) - fraction - (1.305 * (ratio - 1) * fraction ** (10 / 3)) / (ratio + 4 / 3));
