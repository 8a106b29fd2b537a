import { type Heap, type Recipe, range, resize, type Vector } from '@greenbound/numerics';

/**
 * Evaluates a kernel for one source at `count` field points.
 *
 * - `source` holds x, y, z; `points` holds x, y, z and the unit normal of each point in turn. In 2D, z = 0.
 * - Point q's values start at q · {@link valueStride}. Among them, row i for density component j is at
 *   j · rows + i; if complex, its real part is at 2j · rows + i and its imaginary part at (2j + 1) · rows + i.
 * - `single` is null where the surface is free of traction. SIMD versions may read and write one point past `count`.
 */
export type EvaluateKernel = (
  source: Float64Array,
  points: Float64Array,
  count: number,
  single: Float64Array | null,
  double: Float64Array,
) => void;

/** A straight element in the plane: the points (x, y) + ξ (dx, dy) from the source, for ξ from −1 to 1. */
export interface Segment {
  x: number;
  y: number;
  dx: number;
  dy: number;
  /** The normal is along `sign` (dy, −dx). */
  sign: number;
  /** The highest power of ξ wanted, up to 3. */
  order: number;
  /** If the source lies on the element, its ξ. The double layer is then a finite part. */
  at?: number;
}

/** Writes ∫ ξᵐ dl times each layer, for each power m, laid out as the values of point m would be. */
export type IntegrateSegment = (
  segment: Segment,
  tolerance: number,
  single: Float64Array,
  double: Float64Array,
) => void;

/** A single layer, which multiplies the traction on the boundary, and a double layer, which multiplies the field. */
export interface Kernel {
  /** How many quantities at the source it gives. */
  rows: number;
  /** The double layer grows as 1/r to this power. */
  singularity: number;
  evaluate: EvaluateKernel;
  /** The same in WebAssembly, for arrays that lie in `heap`. */
  accelerate?: (heap: Heap) => EvaluateKernel;
  /** Bytes that `accelerate` allocates in the heap. */
  heapBytes?: number;
  /** The same to full precision, if `evaluate` interpolates a table. */
  exact?: EvaluateKernel;
  /** Set if the kernel can be integrated in closed form along a straight line. */
  closedForm?: ClosedForm;
  /** In 2D: replaces quadrature on every straight element. The static part must then have it too. */
  alongSegment?: IntegrateSegment;
}

/** Which 3D kernel it is, with its constants. */
export type ClosedForm =
  { kind: 'kelvin'; shearModulus: number; poissonRatio: number } | { kind: 'conduction'; conductivity: number[][] };

/**
 * All that the engine knows of a physics. The *field* u has `components` entries (displacement, temperature). Its
 * *flux* is the tensor σ_Jk = C_kJMn u_M,n (stress, or k∇T), and its *traction* t_J = σ_Jk n_k, with n pointing out of
 * the material. At a point x of the material
 *
 *     u_I(x)  = ∮ (U_IJ t_J − T_IJ u_J) dS,        σ_Ik(x) = ∮ (D_IkJ t_J − S_IkJ u_J) dS.
 *
 * A point source f at y adds U(x, y) f and D(x, y) f.
 */
export interface FundamentalSolution {
  dimension: 2 | 3;
  components: number;
  complex: boolean;
  /** U and T, with a row for each I. */
  field: Kernel;
  /** D and S, with row I · dimension + k for σ_Ik. */
  flux: Kernel;
  /** For a dynamic solution, the static one with the same singularity: only that one vanishes on a constant field. */
  staticPart?: FundamentalSolution;
  /** The same solution with {@link Kernel.alongSegment} for its field, where that is a choice. */
  withSegments?: () => FundamentalSolution;
  /** The largest wavenumber of an oscillating solution, which quadrature must resolve. */
  wavenumber?: number;
  /** A 3×3 matrix M such that the kernels vary with the distance |M (y − x)|, if that is not the plain one. */
  metric?: number[][];
  /**
   * For a kernel that is analytic in a narrower strip than an isotropic one: the factor, at most 1, by which quadrature
   * must take every distance to be shorter.
   */
  nearness?: number;
  /** For a kernel with a second singularity, such as an image in a free surface: its distance from `source`. */
  imageDistance?: (source: Vector) => number;
  /** How a worker thread makes the same solution. Without it, assembly stays on one thread. */
  recipe?: Recipe;
}

/** Doubles from one point's values to the next: their number, made even for SIMD. */
export function valueStride({ components, complex }: FundamentalSolution, { rows }: Kernel): number {
  return 2 * Math.ceil((rows * components * (complex ? 2 : 1)) / 2);
}

/** Both layers of `kernel` for one pair of points, as `[row][component]`; if complex, real and imaginary in turn. */
export function evaluateAt(
  solution: FundamentalSolution,
  kernel: Kernel,
  source: Vector,
  point: Vector,
  normal: Vector = [1, 0, 0],
): { single: number[][]; double: number[][] } {
  const [single, double] = [0, 1].map(() => new Float64Array(valueStride(solution, kernel)));
  (kernel.exact ?? kernel.evaluate)(
    Float64Array.from(resize(source, 3)),
    Float64Array.from([...resize(point, 3), ...resize(normal, 3)]),
    1,
    single,
    double,
  );
  const columns = range(solution.components * (solution.complex ? 2 : 1));
  const table = (values: Float64Array): number[][] =>
    range(kernel.rows).map((i) => columns.map((j) => values[j * kernel.rows + i]));
  return { single: table(single), double: table(double) };
}
