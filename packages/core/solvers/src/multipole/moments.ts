import { Complex } from '@greenbound/numerics';
import { regularWaves, scaledBesselI, spreadRound } from './waves.ts';

/** Numbers that describe a straight segment: its midpoint x and y, its unit normal's x and y, and half its length. */
export const SEGMENT = 5;

/**
 * Gives a function that writes the scaled moments ∫ Rₙ(y − centre) ds of a segment, of orders −`order` … `order`, in
 * closed form. About its own midpoint, the odd ones vanish and ∫₀ᶻ Iₙ = 2 (Iₙ₊₁ − Iₙ₊₃ + …) gives the even ones. Graf's
 * theorem, Rₙ(a + b) = Σ Rₙ₋ₘ(a) Rₘ(b), then moves them to the centre of a cell of this `width`.
 */
export function segmentMoments(
  order: number,
  kappa: Complex,
  sigma: number,
  width: number,
  digits: number,
): (segment: ArrayLike<number>, centre: { x: number; y: number }, out: Float64Array, at: number) => void {
  const size = Complex.abs(kappa);
  const [factorRe, factorIm] = Complex.divide([4, 0], kappa);
  const powers = Float64Array.from({ length: 4 * order + 8 }, (_, k) => sigma ** k);
  const [own, shift] = [new Float64Array(4 * order + 2), new Float64Array(8 * order + 2)];
  return (segment, centre, out, at) => {
    const half = segment[4];
    const z = size * half;
    const needed = 1.5 * z + (digits + 1) / Math.max(0.1, Math.log10(Math.min(width / half, 4 / Math.min(z, 1))));
    const terms = 2 * Math.min(order >> 1, Math.ceil(needed / 2));
    const highest = terms + 2 * Math.ceil(z + 6) + 1;
    const radial = new Float64Array(2 * highest + 2);
    scaledBesselI(highest, kappa[0] * half, kappa[1] * half, sigma, radial, 0);
    own.fill(0);
    for (let n = highest - 1, re = 0, im = 0; n >= 0; n -= 2) {
      re = sigma * (radial[2 * n + 2] - sigma * re);
      im = sigma * (radial[2 * n + 3] - sigma * im);
      if (n > terms) continue;
      own[2 * (terms + n)] = factorRe * re - factorIm * im;
      own[2 * (terms + n) + 1] = factorRe * im + factorIm * re;
    }
    spreadRound(terms, -segment[3], segment[2], own, 2 * terms);
    regularWaves(order + terms, kappa, sigma, segment[0] - centre.x, segment[1] - centre.y, shift);
    for (let n = -order; n <= order; n++) {
      let re = 0;
      let im = 0;
      for (let m = -terms; m <= terms; m += 2) {
        const scale = powers[Math.abs(n - m) + Math.abs(m) - Math.abs(n)];
        const a = 2 * (order + terms + n - m);
        const b = 2 * (terms + m);
        re += scale * (shift[a] * own[b] - shift[a + 1] * own[b + 1]);
        im += scale * (shift[a] * own[b + 1] + shift[a + 1] * own[b]);
      }
      out[at + 2 * (order + n)] = re;
      out[at + 2 * (order + n) + 1] = im;
    }
  };
}
