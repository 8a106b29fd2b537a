import { Complex, polynomialRoots, range } from '@greenbound/numerics';

const { abs, add, divide, multiply, scale, subtract } = Complex;

/** Water or gas in the pores. */
export interface PoreFluid {
  /** Its share of the pores. */
  saturation: number;
  density: number;
  bulkModulus: number;
  /** The Darcy flow for each unit of pressure gradient. */
  mobility: number;
  /** The part of its pressure that acts on the skeleton: F_s for water, 1 − F_s for gas. */
  stressShare: number;
}

/** A soil of three phases, with incompressible grains. */
export interface UnsaturatedSoil {
  /** The drained skeleton's Lamé constants. */
  lambda: number;
  mu: number;
  /** Both are multiplied by 1 + i times this. Default 0. */
  lossFactor?: number;
  /** Of the mixture. */
  density: number;
  porosity: number;
  /** g₁: the change of the water's saturation for each unit of suction. It is not positive. */
  retentionSlope: number;
  fluids: readonly [water: PoreFluid, gas: PoreFluid];
}

/** λ and μ, damped. */
export const moduliOf = ({ lambda, mu, lossFactor = 0 }: UnsaturatedSoil): Complex[] =>
  [lambda, mu].map((modulus) => [modulus, lossFactor * modulus]);

/** Coefficients, from the constant one up. */
type Polynomial = Complex[];

const productOf = (a: Polynomial, b: Polynomial): Polynomial =>
  range(a.length + b.length - 1).map((n) =>
    a.reduce<Complex>((sum, c, k) => add(sum, multiply(c, b[n - k] ?? [0, 0])), [0, 0]),
  );

const sumOf = (a: Polynomial, b: Polynomial, sign = 1): Polynomial => a.map((c, k) => add(c, scale(b[k], sign)));

const valueAt = (polynomial: Polynomial, x: Complex): Complex =>
  polynomial.reduceRight((sum, c) => add(multiply(sum, x), c));

/** The operator on (div u, p_w, p_g), with κ² for the Laplacian. Pressure pushes on the skeleton, as in Biot's theory. */
function compressionOperator(soil: UnsaturatedSoil, s: Complex): Polynomial[][] {
  const { density, porosity, retentionSlope, fluids } = soil;
  const [lambda, mu] = moduliOf(soil);
  const skeleton: Polynomial[] = [
    [scale(multiply(s, s), -density), add(lambda, scale(mu, 2))],
    ...fluids.map(
      ({ stressShare }): Polynomial => [
        [0, 0],
        [-stressShare, 0],
      ],
    ),
  ];
  const flows = fluids.map((fluid, a): Polynomial[] => {
    const theta = subtract([fluid.saturation, 0], scale(s, fluid.density * fluid.mobility));
    const storage = (b: number): number =>
      porosity * (a === b ? retentionSlope - fluid.saturation / fluid.bulkModulus : -retentionSlope);
    return [
      [scale(multiply(s, theta), -1), [0, 0]],
      ...range(2).map((b): Polynomial => [scale(s, storage(b)), [a === b ? fluid.mobility : 0, 0]]),
    ];
  });
  return [skeleton, ...flows];
}

/** Roots nearer than this, as a part of their size, are moved apart. That errs by its square. */
const LEAST_GAP = 2e-5;

function separated(roots: Complex[]): Complex[] {
  for (const [i, j] of [
    [0, 1],
    [1, 2],
    [0, 2],
  ]) {
    if (abs(subtract(roots[i], roots[j])) >= LEAST_GAP * abs(roots[i])) continue;
    const sum = add(roots[i], roots[j]);
    [roots[i], roots[j]] = [scale(sum, (1 - LEAST_GAP) / 2), scale(sum, (1 + LEAST_GAP) / 2)];
  }
  return roots;
}

/** A wave that varies as exp(−κx), with Re κ ≥ 0. */
export interface CompressionalWave {
  kappa: Complex;
  /** The residue of the operator's inverse at κ² (Hörmander's cofactors). Each column is the wave's (div u, p_w, p_g). */
  residue: Complex[][];
}

/** The root with Re κ ≥ 0; without loss, that of the wave that travels to +x. */
function kappaOf(square: Complex, s: Complex): Complex {
  const [re, im] = Complex.sqrt(square);
  return re < 1e-12 * Math.abs(im) ? [0, Math.sign(s[1]) * Math.abs(im)] : [re, im];
}

/** The shear wave's κ, and the three compressional waves by rising |κ|, for fields that vary as exp(st). */
export function unsaturatedWaves(
  soil: UnsaturatedSoil,
  s: Complex,
): { shear: Complex; compressional: CompressionalWave[] } {
  const M = compressionOperator(soil, s);
  const adjugate = range(3).map((i) =>
    range(3).map((j) => {
      const [a, b, c, d] = [(j + 1) % 3, (j + 2) % 3, (i + 1) % 3, (i + 2) % 3];
      return sumOf(productOf(M[a][c], M[b][d]), productOf(M[a][d], M[b][c]), -1);
    }),
  );
  const determinant = range(3)
    .map((j) => productOf(M[0][j], adjugate[j][0]))
    .reduce((a, b) => sumOf(a, b));
  const roots = separated(polynomialRoots(determinant).sort((a, b) => abs(a) - abs(b)));
  const compressional = roots.map((root, k) => {
    const slope = roots.reduce(
      (all, other, j) => (j === k ? all : multiply(all, subtract(root, other))),
      determinant[3],
    );
    return {
      kappa: kappaOf(root, s),
      residue: adjugate.map((row) => row.map((entry) => divide(valueAt(entry, root), slope))),
    };
  });
  return { shear: kappaOf(divide(scale(multiply(s, s), soil.density), moduliOf(soil)[1]), s), compressional };
}
