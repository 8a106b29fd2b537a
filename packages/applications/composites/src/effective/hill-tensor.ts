import { lawSlots } from '@greenbound/materials';
import { add, complement, normalize, range, scale } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { inverse, Matrix } from 'ml-matrix';

/** A spheroid, by its axis and its length over its width: 1 for a sphere, Infinity for a cylinder. */
export interface InclusionShape {
  axis: readonly number[];
  aspect: number;
}

const [AROUND, ALONG] = [32, 12];

/** The component and axis of each row of a 3×3 conductivity, or of a 6×6 or 9×9 law. */
const slotsOf = (rows: number): (readonly [number, number])[] =>
  rows === 3 ? range(3).map((k) => [0, k] as const) : lawSlots(rows / 3 + 1);

/** Cosines of the polar angle, with weights, on pieces that double in length from where a long or flat spheroid needs them. */
function polarRule(aspect: number): [cosine: number, weight: number][] {
  if (aspect === Infinity) return [[0, 1]];
  const { points, weights } = gaussLegendre(ALONG);
  const halvings = (width: number): number[] =>
    range(Math.max(0, Math.ceil(-Math.log2(width))) + 1).map((k) => 2 ** -(k + 1));
  const cuts = [
    0,
    ...halvings(1 / aspect).reverse(),
    ...halvings(aspect ** 2)
      .slice(1)
      .map((rest) => 1 - rest),
    1,
  ];
  // A direction at cosine c stands for the solid angle a dc / (1 + (a² − 1) c²)^(3/2) of the stretched sphere.
  return cuts.slice(1).flatMap((to, k) =>
    range(ALONG).map((q): [number, number] => {
      const half = (to - cuts[k]) / 2;
      const c = cuts[k] + half * (1 + points[q]);
      return [c, (half * weights[q] * aspect) / (1 + (aspect ** 2 - 1) * c * c) ** 1.5];
    }),
  );
}

/**
 * Hill's tensor P of a spheroid in any `medium` (Walpole 1981): a polarization τ in it strains it by −Pτ. It is the mean
 * over directions n of B (Bᵀ L B)⁻¹ Bᵀ, where B a is the gradient a ⊗ n.
 */
export function hillTensor(medium: Matrix, { axis, aspect }: InclusionShape): Matrix {
  const slots = slotsOf(medium.rows);
  const components = medium.rows === 3 ? 1 : medium.rows / 3 + 1;
  const pole = normalize(axis);
  const [first, second] = complement([pole], 3);
  const sum = Matrix.zeros(medium.rows, medium.rows);
  for (const [cosine, weight] of polarRule(aspect)) {
    for (const k of range(AROUND)) {
      const [angle, sine] = [(2 * Math.PI * k) / AROUND, Math.sqrt(1 - cosine * cosine)];
      const n = add(add(scale(pole, cosine), first, sine * Math.cos(angle)), second, sine * Math.sin(angle));
      const B = Matrix.zeros(medium.rows, components);
      slots.forEach(([J, m], row) => {
        B.set(row, J, n[m]);
        if (components > 1 && J < 3) B.set(row, m, n[J]);
      });
      const acoustic = B.transpose().mmul(medium).mmul(B);
      sum.add(
        B.mmul(inverse(acoustic))
          .mmul(B.transpose())
          .mul(weight / AROUND),
      );
    }
  }
  return sum;
}
