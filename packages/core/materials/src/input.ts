import type { Tensor, TensorInput } from './tensors.ts';

/** Engineering constants along the material's axes 1, 2, 3. ν_ij is the contraction along j under a pull along i. */
export interface EngineeringConstants {
  /** Young's modulus of an isotropic solid, or of a cubic one along its axes. */
  E?: number;
  /** Poisson's ratio; if isotropic, above −1 and up to 0.5 inclusive. */
  nu?: number;
  /** The shear modulus of a cubic solid. */
  G?: number;
  E1?: number;
  E2?: number;
  E3?: number;
  nu12?: number;
  nu13?: number;
  nu23?: number;
  G12?: number;
  G13?: number;
  G23?: number;
}

/**
 * A solid, as plain data in any consistent units. Its elasticity is one of:
 *
 * - isotropic: `E`, `nu`;
 * - cubic: `E`, `nu`, `G`;
 * - transversely isotropic about axis 1: `E1`, `E2`, `nu12`, `nu23`, `G12`;
 * - transversely isotropic about axis 3: `E1`, `E3`, `nu12`, `nu13`, `G13`;
 * - orthotropic: all nine of `E1` … `G23`;
 * - any: `C` or `S`.
 *
 * All tensors are in the material's axes, in the Voigt order 11, 22, 33, 23, 13, 12 with engineering shear strains:
 *
 *     σ = Cε − eᵀE − qᵀH,    D = eε + permittivity·E + magnetoelectric·H,    B = qε + magnetoelectricᵀ·E + permeability·H.
 */
export interface SolidInput extends EngineeringConstants {
  /** The name of one of the `MATERIAL_PRESETS`, in SI units. Other keys add to its constants, or replace them. */
  preset?: string;
  /** The 6×6 stiffness, at constant electric and magnetic field. */
  C?: Tensor;
  /** The 6×6 compliance, the inverse of `C`. */
  S?: Tensor;
  /** The 3×6 piezoelectric stress constants. Default: none. */
  e?: Tensor;
  /** The absolute permittivity at constant strain, which goes with `e`. */
  permittivity?: TensorInput;
  /** The 3×6 piezoelectric strain constants, e = dC. */
  d?: Tensor;
  /** The absolute permittivity at constant stress, which goes with `d`. */
  freePermittivity?: TensorInput;
  /** The 3×6 piezomagnetic stress constants. Default: none. */
  q?: Tensor;
  /** The absolute permeability at constant strain. */
  permeability?: TensorInput;
  /** The magnetoelectric coupling at constant strain. Default: none. */
  magnetoelectric?: TensorInput;
  /** Density. */
  rho?: number;
  /** Linear thermal expansion, as a tensor strain for each degree. */
  alpha?: TensorInput;
  /** Thermal conductivity. */
  k?: TensorInput;
  /** The material's axes in global coordinates, as rows of any length. The third may be left out. */
  axes?: Tensor;
  /** Degrees by which the material is turned about z, then about its own axis 1, then about its own axis 3. */
  eulerAngles?: readonly number[];
}

export const ENGINEERING_KEYS = [
  'E',
  'nu',
  'G',
  'E1',
  'E2',
  'E3',
  'nu12',
  'nu13',
  'nu23',
  'G12',
  'G13',
  'G23',
] as const;

/** Every key of a {@link SolidInput}. */
export const SOLID_KEYS: readonly (keyof SolidInput)[] = [
  'preset',
  ...ENGINEERING_KEYS,
  ...(['C', 'S', 'e', 'permittivity', 'd', 'freePermittivity', 'q', 'permeability', 'magnetoelectric'] as const),
  ...(['rho', 'alpha', 'k', 'axes', 'eulerAngles'] as const),
];
