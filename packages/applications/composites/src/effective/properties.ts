import { invertLaw, type Tensor } from '@greenbound/materials';

/** Engineering constants in the cell's axes. ν_ij is the contraction along j under a pull along i. */
export interface EngineeringModuli {
  E1: number;
  E2: number;
  E3: number;
  nu12: number;
  nu13: number;
  nu23: number;
  G23: number;
  G13: number;
  G12: number;
  /** The bulk modulus: pressure over change of volume. */
  K: number;
}

/** The constants of the homogeneous material that stands for a composite, in the conventions of a `SolidInput`. */
export interface EffectiveProperties {
  /** 6×6, in the order xx, yy, zz, yz, xz, xy, for engineering shear strains, at constant electric field. */
  stiffness?: number[][];
  /** Its inverse. Missing if it has none, as for the Reuss value of a porous solid. */
  compliance?: number[][];
  engineering?: EngineeringModuli;
  /** 3×6 stress constants e and strain constants d, and the permittivity at constant strain. */
  piezoelectric?: { e: number[][]; d?: number[][]; permittivity: number[][] };
  conductivity?: number[][];
}

const block = (matrix: Tensor, rows: [number, number], columns: [number, number]): number[][] =>
  matrix.slice(...rows).map((row) => row.slice(...columns));

/** (A + Aᵀ)/2. */
export const symmetricPart = (matrix: Tensor): number[][] =>
  matrix.map((row, i) => row.map((value, j) => (value + matrix[j][i]) / 2));

/** The largest |A_ij − A_ji| / √|A_ii A_jj|. An exact law has none, so it measures the error of a computed one. */
export const asymmetryOf = (matrix: Tensor): number =>
  Math.max(
    ...matrix.flatMap((row, i) =>
      row.map((value, j) => Math.abs(value - matrix[j][i]) / Math.sqrt(Math.abs(row[i] * matrix[j][j]))),
    ),
  );

function engineeringOf(S: Tensor): EngineeringModuli {
  const [E1, E2, E3, G23, G13, G12] = S.map((row, i) => 1 / row[i]);
  const K =
    1 /
    block(S, [0, 3], [0, 3])
      .flat()
      .reduce((sum, value) => sum + value);
  return { E1, E2, E3, nu12: -S[0][1] * E1, nu13: -S[0][2] * E1, nu23: -S[1][2] * E2, G23, G13, G12, K };
}

/** The properties of a symmetric 6×6 or 9×9 `law`, as a phase has it, and of a conductivity. */
export function effectiveProperties(law?: Tensor, conductivity?: Tensor): EffectiveProperties {
  const properties: EffectiveProperties = {};
  if (law) {
    const stiffness = block(law, [0, 6], [0, 6]);
    const largest = Math.max(...stiffness.map((row, i) => row[i]));
    const compliance = stiffness.every((row, i) => row[i] > 1e-13 * largest) ? invertLaw(stiffness) : undefined;
    Object.assign(properties, { stiffness }, compliance && { compliance, engineering: engineeringOf(compliance) });
    if (law.length > 6) {
      const e = block(law, [6, 9], [0, 6]);
      const d =
        compliance && e.map((row) => compliance.map((column) => row.reduce((sum, x, k) => sum + x * column[k], 0)));
      const permittivity = block(law, [6, 9], [6, 9]).map((row) => row.map((value) => 0 - value));
      properties.piezoelectric = { e, ...(d && { d }), permittivity };
    }
  }
  if (conductivity) properties.conductivity = conductivity.map((row) => [...row]);
  return properties;
}
