import { Complex } from '@greenbound/numerics';
import { type Block, blockOf, determinant, entryOf, inverse, times, UU, VV, WW } from './blocks.ts';

// With Y = Jₘ(kr) e^(imθ), a displacement is U ∇Y/k + W Y e_z + V ∇×(Y e_z)/k, and the traction on a plane z = const
// has the amplitudes c₄₄ (U′ + kW), c₃₃ W′ − c₁₃ kU and c₄₄ V′. The waves that travel to +z are d(z) = exp(−Qz) d(0).
// Q follows from the sum and the product of its eigenvalues, so nothing is lost where they meet: in an isotropic solid
// at rest, or at large k.

const { abs, add, divide, exp, multiply, scale, sqrt, subtract } = Complex;
const ZERO: Complex = [0, 0];

/** A solid that is transversely isotropic about z. Damping makes its stiffnesses complex. */
export interface TransverseSolid {
  c11: Complex;
  c13: Complex;
  c33: Complex;
  c44: Complex;
  c66: Complex;
  density: number;
}

/** The waves of one horizontal wavenumber that travel to +z. Those that travel to −z are their mirror images. */
export interface Waves {
  /** The rates at which the two P-SV waves and the SH wave decay with z. */
  rates: Complex[];
  /** Q. */
  decay: Block;
  /** Z: their traction on a plane is −Z d. */
  impedance: Block;
  /** The mirror image of the displacement at a unit force, in the full space. */
  emission: Block;
  /** exp(−Q distance). */
  travel(distance: number): Block;
}

/** exp(−Qz) = mean · I − slope · (Q − (q₁ + q₂)/2), with the mean and the divided difference of exp(−qz). */
function propagator(decay: Block, [first, second, shear]: Complex[]): Waves['travel'] {
  const gap = subtract(first, second);
  const [size, reciprocal] = [abs(gap), divide([1, 0], gap)];
  const half: Complex = [(decay[UU] - decay[WW]) / 2, (decay[UU + 1] - decay[WW + 1]) / 2];
  const [upper, lower] = [2, 4].map((at) => scale(entryOf(decay, at), -1));
  return (z) => {
    const [a, b] = [exp(scale(first, -z)), exp(scale(second, -z))];
    const mean = scale(add(a, b), 0.5);
    let slope = multiply(subtract(b, a), reciprocal);
    if (size * z < 0.02) {
      const square = scale(multiply(gap, gap), (z * z) / 4);
      const tanhRatio = add([1, 0], multiply(square, add([-1 / 3, 0], scale(square, 2 / 15))));
      slope = scale(multiply(mean, tanhRatio), z);
    }
    const tilt = multiply(slope, half);
    const sideways = exp(scale(shear, -z));
    return blockOf(subtract(mean, tilt), multiply(slope, upper), multiply(slope, lower), add(mean, tilt), sideways);
  };
}

/** The waves of wavenumber k that vary as exp(st). */
export function wavesAt({ c11, c13, c33, c44, c66, density }: TransverseSolid, s: Complex, k: number): Waves {
  const inertia = scale(multiply(s, s), density);
  const [along, across, sideways] = [c11, c44, c66].map((c) => add(scale(c, k * k), inertia));
  const coupling = scale(add(c13, c44), k);
  const lead = multiply(c33, c44);
  // (c₄₄ q² − along)(c₃₃ q² − across) + coupling² q² = 0
  const middle = subtract(add(multiply(c44, across), multiply(c33, along)), multiply(coupling, coupling));
  const [mean, product] = [divide(scale(middle, 0.5), lead), divide(multiply(along, across), lead)];
  const spread = sqrt(subtract(multiply(mean, mean), product));
  const larger = mean[0] * spread[0] + mean[1] * spread[1] >= 0 ? add(mean, spread) : subtract(mean, spread);
  const rates = [larger, divide(product, larger), divide(sideways, c44)].map(sqrt);

  const [sum, both] = [add(rates[0], rates[1]), multiply(rates[0], rates[1])];
  const decay = times(
    inverse(blockOf(multiply(sum, c44), scale(coupling, -1), coupling, multiply(sum, c33), [1, 0])),
    blockOf(add(multiply(both, c44), along), ZERO, ZERO, add(multiply(both, c33), across), rates[2]),
  );
  const stretch = blockOf(ZERO, scale(c44, k), scale(c13, -k), ZERO, ZERO);
  const impedance = times(blockOf(c44, ZERO, ZERO, c33, c44), decay).map((value, at) => value - stretch[at]);
  const [uu, ww, vv] = [UU, WW, VV].map((at) => divide([at === WW ? -0.5 : 0.5, 0], entryOf(impedance, at)));
  return { rates, decay, impedance, emission: blockOf(uu, ZERO, ZERO, ww, vv), travel: propagator(decay, rates) };
}

/** The speed of Rayleigh waves on a free surface z = const, without damping: where the impedance is singular. */
export function rayleighSpeed(solid: TransverseSolid): number {
  const [c11, c13, c33, c44, c66] = [solid.c11, solid.c13, solid.c33, solid.c44, solid.c66].map(
    ([real]): Complex => [real, 0],
  );
  let [slower, faster] = [0, Math.sqrt(c44[0] / solid.density)];
  for (let step = 0; step < 52; step++) {
    const speed = (slower + faster) / 2;
    const { rates, impedance } = wavesAt({ c11, c13, c33, c44, c66, density: solid.density }, [0, speed], 1);
    if (Math.min(rates[0][0], rates[1][0]) > 1e-12 && determinant(impedance)[0] > 0) slower = speed;
    else faster = speed;
  }
  return slower;
}
