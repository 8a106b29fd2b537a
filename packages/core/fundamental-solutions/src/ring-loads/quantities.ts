import { Complex } from '@greenbound/numerics';
import { entryOf, UU, UW, VV, WU, WW } from '../wavenumber/blocks.ts';
import type { TransverseSolid, Waves } from '../wavenumber/waves.ts';

// A vector of the first harmonic is (h + d) cos θ e_r + (d − h) sin θ e_θ + m cos θ e_z: horizontal, distorting and
// moment parts. Each part of a displacement or a traction is a sum of Bessel functions Jₙ(kr), each times a linear
// form of the amplitudes (U, W, V).

const { add, multiply, scale, subtract } = Complex;
const ZERO: Complex = [0, 0];

/** A displacement, or the traction on a cylinder or a horizontal plane, with the normal towards greater r or depth. */
export type RingQuantity = 'displacement' | 'cylinderTraction' | 'planeTraction';

/** One term: its part of the vector, its Bessel function's order, and its form with that form's parity in z. */
export interface Term {
  part: number;
  order: number;
  form: number;
  parity: 1 | -1;
}

const PARITIES = [1, 1, -1, -1, -1, 1, 1, 1, 1] as const;
export const FORM_COUNT = PARITIES.length;

const termsOf = (...terms: [number, number, number][]): Term[] =>
  terms.map(([part, order, form]) => ({ part, order, form, parity: PARITIES[form] }));

export const TERMS: Record<RingQuantity, Term[]> = {
  displacement: termsOf([0, 0, 0], [1, 2, 1], [2, 1, 2]),
  planeTraction: termsOf([0, 0, 3], [1, 2, 4], [2, 1, 5]),
  cylinderTraction: termsOf([0, 1, 6], [1, 1, 7], [1, 3, 8], [2, 0, 3], [2, 2, 4]),
};

/** The forms' coefficients of U, W and V, for waves that travel down. */
export function formsOf({ c11, c13, c66 }: TransverseSolid, k: number, { decay, impedance }: Waves): number[][] {
  const shear = (sign: number): Complex[] => [
    scale(entryOf(impedance, UU), -sign / 2),
    scale(entryOf(impedance, UW), -sign / 2),
    scale(entryOf(impedance, VV), -1 / 2),
  ];
  // A quarter of σ_rr + σ_θθ, and the factor of the deviator.
  const meanU = scale(add(scale(subtract(c11, c66), k), multiply(c13, entryOf(decay, WU))), -0.5);
  const meanW = scale(multiply(c13, entryOf(decay, WW)), -0.5);
  const deviator = scale(c66, -k / 2);
  const forms: Complex[][] = [
    [[0.5, 0], ZERO, [0.5, 0]],
    [[-0.5, 0], ZERO, [0.5, 0]],
    [ZERO, [1, 0], ZERO],
    shear(1),
    shear(-1),
    [scale(entryOf(impedance, WU), -1), scale(entryOf(impedance, WW), -1), ZERO],
    [add(meanU, deviator), meanW, deviator],
    [meanU, meanW, ZERO],
    [scale(deviator, -1), ZERO, deviator],
  ];
  return forms.map(([u, w, v]) => [u[0], u[1], w[0], w[1], v[0], v[1]]);
}
