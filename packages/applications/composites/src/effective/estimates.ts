// Bounds and estimates that need only the phases, their fractions and their shapes.
import type { Tensor } from '@greenbound/materials';
import { distance, dot, groupBy, maxAbs, normalize, range } from '@greenbound/numerics';
import { inverse, Matrix } from 'ml-matrix';
import { hillTensor, type InclusionShape } from './hill-tensor.ts';
import { type EffectiveProperties, effectiveProperties, symmetricPart } from './properties.ts';

export type { InclusionShape };

/** A phase's constants: a 6×6 or 9×9 law, a 3×3 conductivity, or both. */
interface Constants {
  law?: Tensor;
  conductivity?: Tensor;
}

/** Inclusions of one kind. */
export interface Constituent {
  shape: InclusionShape;
  /** From the core outwards, each with its part of the cell's volume. A layer without a phase is empty. */
  layers: readonly { phase?: Constants; fraction: number }[];
}

/** What simple theories give for a cell. */
export interface Estimates {
  /** Uniform strain (and field): an upper bound, unless piezoelectric. */
  voigt: EffectiveProperties;
  /** Uniform stress (and D): a lower bound for perfect bonds, unless piezoelectric. Zero if there are voids. */
  reuss: EffectiveProperties;
  /**
   * For isotropic phases (Hashin and Shtrikman 1963; Hashin 1965 for parallel fibres). They bound every modulus of a
   * composite that is isotropic, or for fibres transversely isotropic; of a cubic or square array, only the bulk
   * modulus, the conductivity and, for fibres, the axial moduli.
   */
  hashinShtrikman?: { lower: EffectiveProperties; upper: EffectiveProperties };
  /** Each inclusion feels the matrix's mean field (Benveniste 1987). A layered one is homogenised from its core outwards. */
  moriTanaka: EffectiveProperties;
}

interface Part {
  law: Matrix;
  fraction: number;
  shape: InclusionShape;
}

type Laws = Partial<Record<'voigt' | 'reuss' | 'lower' | 'upper' | 'moriTanaka', number[][]>>;

const SPHERE: InclusionShape = { axis: [0, 0, 1], aspect: 1 };

const total = (parts: readonly { fraction: number }[]): number =>
  parts.reduce((sum, { fraction }) => sum + fraction, 0);
const shapeKey = ({ axis, aspect }: InclusionShape): string => (aspect === 1 ? '' : `${aspect} ${normalize(axis)}`);
const meanOf = (parts: readonly Part[], of: (part: Part) => Matrix): Matrix =>
  parts.map((part) => Matrix.mul(of(part), part.fraction / total(parts))).reduce((sum, each) => sum.add(each));

/** ⟨L A⟩⟨A⟩⁻¹, where A = (I + P (L − L₀))⁻¹ is the strain of each part alone in the `medium` L₀. */
function embedded(medium: Matrix, parts: readonly Part[]): Matrix {
  const concentration = new Map<Part, Matrix>();
  for (const alike of groupBy(parts, ({ shape }) => shapeKey(shape)).values()) {
    const P = hillTensor(medium, alike[0].shape);
    for (const part of alike)
      concentration.set(part, inverse(Matrix.eye(medium.rows).add(P.mmul(Matrix.sub(part.law, medium)))));
  }
  const A = (part: Part): Matrix => concentration.get(part) as Matrix;
  return meanOf(parts, (part) => part.law.mmul(A(part))).mmul(inverse(meanOf(parts, A)));
}

/** The isotropic law of a conductivity, or of a bulk and a shear modulus. */
const isotropicLaw = ([first, shear]: readonly number[]): number[][] =>
  shear === undefined
    ? Matrix.eye(3, 3, first).to2DArray()
    : range(6).map((i) =>
        range(6).map((j) => (i < 3 && j < 3 ? first - (2 * shear) / 3 : 0) + (i !== j ? 0 : i < 3 ? 2 * shear : shear)),
      );

/** The inverse of {@link isotropicLaw}; nothing if the law is not one. */
function moduliOf(law: Tensor): number[] | undefined {
  const moduli = law.length === 3 ? [law[0][0]] : [law[0][0] - (4 * law[3][3]) / 3, law[3][3]];
  const matches = law.length <= 6 && distance(isotropicLaw(moduli).flat(), law.flat()) <= 1e-9 * maxAbs(law.flat());
  return matches ? moduli : undefined;
}

/** Whether there are inclusions, and all are cylinders along one axis. */
export const areParallelFibres = (constituents: readonly Constituent[]): boolean =>
  constituents.length > 0 &&
  constituents.every(
    ({ shape: { axis, aspect } }) =>
      aspect === Infinity && Math.abs(dot(normalize(axis), normalize(constituents[0].shape.axis))) > 1 - 1e-12,
  );

function estimateLaws(matrix: Constants, constituents: readonly Constituent[], key: keyof Constants): Laws {
  const own = matrix[key];
  if (!own) return {};
  // In units in which the matrix has a unit diagonal for each field, since SI constants span 20 decades.
  const sizes = own.map((_, i) => Math.sqrt(Math.abs(i < 6 ? own[0][0] : own[6][6])));
  const scaled = (law?: Tensor): Matrix =>
    new Matrix(own.map((row, i) => row.map((_, j) => (law?.[i][j] ?? 0) / (sizes[i] * sizes[j]))));
  const restored = (law: Matrix): number[][] =>
    symmetricPart(law.to2DArray()).map((row, i) => row.map((value, j) => value * sizes[i] * sizes[j]));

  const kinds = constituents.map(({ shape, layers }) =>
    layers.map(({ phase, fraction }): Part => ({ law: scaled(phase?.[key]), fraction, shape })),
  );
  const host: Part = { law: scaled(own), fraction: 1 - total(kinds.flat()), shape: SPHERE };
  const parts = [host, ...kinds.flat()];
  const porous = parts.some(({ law }) => law.norm() === 0);
  const particles = kinds.map((layers) =>
    layers.reduce((core, shell) => ({
      ...shell,
      law: shell.law.norm() === 0 ? shell.law : embedded(shell.law, [core, shell]),
      fraction: core.fraction + shell.fraction,
    })),
  );
  const laws: Laws = {
    voigt: restored(meanOf(parts, ({ law }) => law)),
    reuss: restored(porous ? scaled() : inverse(meanOf(parts, ({ law }) => inverse(law)))),
    moriTanaka: restored(embedded(host.law, [host, ...particles])),
  };

  const moduli = parts.map(({ law }) => moduliOf(law.to2DArray()));
  if (!moduli.every((each) => each !== undefined)) return laws;
  const shape = areParallelFibres(constituents) ? constituents[0].shape : SPHERE;
  const bound = (pick: (...values: number[]) => number): number[][] => {
    const extreme = moduli[0].map((_, k) => pick(...moduli.map((each) => each[k])));
    const law = embedded(
      new Matrix(isotropicLaw(extreme)),
      parts.map((part) => ({ ...part, shape })),
    );
    return restored(law);
  };
  return { ...laws, lower: porous ? laws.reuss : bound(Math.min), upper: bound(Math.max) };
}

/** The estimates for `constituents` in a `matrix`, of each property that the matrix has. */
export function estimatesOf(matrix: Constants, constituents: readonly Constituent[]): Estimates {
  const [solid, heat] = (['law', 'conductivity'] as const).map((key) => estimateLaws(matrix, constituents, key));
  const [voigt, reuss, lower, upper, moriTanaka] = (['voigt', 'reuss', 'lower', 'upper', 'moriTanaka'] as const).map(
    (name) => effectiveProperties(solid[name], heat[name]),
  );
  return { voigt, reuss, ...((solid.upper ?? heat.upper) && { hashinShtrikman: { lower, upper } }), moriTanaka };
}
