import { Complex } from '@greenbound/numerics';

/**
 * A linear map of the three amplitudes at one horizontal wavenumber: a 2×2 matrix for the P-SV pair (U, W), row by row,
 * and then a factor for the SH amplitude V. Real and imaginary parts alternate.
 */
export type Block = number[];

/** Where each entry of a {@link Block} starts. */
export const [UU, UW, WU, WW, VV] = [0, 2, 4, 6, 8];

export const blockOf = (uu: Complex, uw: Complex, wu: Complex, ww: Complex, vv: Complex): Block => [
  uu[0],
  uu[1],
  uw[0],
  uw[1],
  wu[0],
  wu[1],
  ww[0],
  ww[1],
  vv[0],
  vv[1],
];

export const entryOf = (block: Block, at: number): Complex => [block[at], block[at + 1]];

export const IDENTITY: Block = blockOf([1, 0], [0, 0], [0, 0], [1, 0], [1, 0]);

/** The reflection in a horizontal plane, which turns W round. */
export const MIRROR: Block = blockOf([1, 0], [0, 0], [0, 0], [-1, 0], [1, 0]);

export function times(a: Block, b: Block): Block {
  return [
    a[0] * b[0] - a[1] * b[1] + a[2] * b[4] - a[3] * b[5],
    a[0] * b[1] + a[1] * b[0] + a[2] * b[5] + a[3] * b[4],
    a[0] * b[2] - a[1] * b[3] + a[2] * b[6] - a[3] * b[7],
    a[0] * b[3] + a[1] * b[2] + a[2] * b[7] + a[3] * b[6],
    a[4] * b[0] - a[5] * b[1] + a[6] * b[4] - a[7] * b[5],
    a[4] * b[1] + a[5] * b[0] + a[6] * b[5] + a[7] * b[4],
    a[4] * b[2] - a[5] * b[3] + a[6] * b[6] - a[7] * b[7],
    a[4] * b[3] + a[5] * b[2] + a[6] * b[7] + a[7] * b[6],
    a[8] * b[8] - a[9] * b[9],
    a[8] * b[9] + a[9] * b[8],
  ];
}

/** a + factor · b. */
export function plus(a: Block, b: Block, factor = 1): Block {
  const sum = a.slice();
  for (let at = 0; at < 10; at++) sum[at] += factor * b[at];
  return sum;
}

export function determinant(block: Block): Complex {
  const [uu, uw, wu, ww] = [UU, UW, WU, WW].map((at) => entryOf(block, at));
  return Complex.subtract(Complex.multiply(uu, ww), Complex.multiply(uw, wu));
}

export function inverse(block: Block): Block {
  const reciprocal = Complex.divide([1, 0], determinant(block));
  const cofactor = (at: number, sign: number): Complex =>
    Complex.multiply(entryOf(block, at), Complex.scale(reciprocal, sign));
  const shear = Complex.divide([1, 0], entryOf(block, VV));
  return blockOf(cofactor(WW, 1), cofactor(UW, -1), cofactor(WU, -1), cofactor(UU, 1), shear);
}

/** Keeps the blocks of a panel's nodes for each distance that is asked for. */
export function remembered(make: (distance: number) => Block[]): (distance: number) => Block[] {
  const known = new Map<number, Block[]>();
  return (distance) => {
    if (!known.has(distance)) known.set(distance, make(distance));
    return known.get(distance) as Block[];
  };
}
