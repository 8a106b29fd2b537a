import { someOf, type VectorList, type Workspace } from './workspace.ts';

/** The matrix Σⱼ leftⱼ rightⱼᵀ. */
export interface LowRank {
  left: VectorList;
  right: VectorList;
}

/** Gram matrices square the singular values, and so resolve none below this part of the largest. */
const RESOLVED = 1e-7;

/** Rows F with G = Σₚ conj(Fₚ)ᵀ Fₚ, an upper triangle; or nothing if G is too near to singular. */
function cholesky(work: Workspace, gram: VectorList): VectorList | undefined {
  for (let p = 0; p < gram.count; p++) {
    const before = work.doubles[work.at(gram, p, p)];
    work.combine(someOf(gram, p, 1), work.asColumns(gram, p), someOf(gram, 0, p), -1, true);
    const pivot = work.doubles[work.at(gram, p, p)];
    if (!(pivot > 1e-8 * before)) return undefined;
    work.doubles.fill(0, work.at(gram, p), work.at(gram, p, p));
    work.scale(gram, p, 1 / Math.sqrt(pivot));
  }
  return gram;
}

/**
 * Orthonormal vectors that span all but `allowed` of the trace of a Gram matrix, the weightiest first: its pivoted Cholesky
 * factor, orthonormalized. They come in fours, as they are stored. Nothing if `allowed` is below what can be resolved.
 */
function leadingSpace(work: Workspace, gram: VectorList, allowed: number): VectorList | undefined {
  const { doubles, parts } = work;
  const { count } = gram;
  const factor = work.reserve(count, count);
  const rest = new Float64Array(count);
  let trace = 0;
  for (let p = 0; p < count; p++) trace += rest[p] = doubles[work.at(gram, p, p)];
  if (allowed < RESOLVED ** 2 * trace) return undefined;
  const noise = 0.01 * RESOLVED ** 2 * trace;
  let rank = 0;
  for (; rank < count; rank++) {
    let [pivot, left] = [0, 0];
    for (let p = 0; p < count; p++) {
      left += rest[p];
      if (rest[p] > rest[pivot]) pivot = p;
    }
    if ((left <= allowed && rank % 4 === 0) || rest[pivot] <= noise) break;
    work.copy(factor, rank, gram, pivot);
    work.combine(someOf(factor, rank, 1), work.asColumns(factor, pivot), someOf(factor, 0, rank), -1, true);
    work.scale(factor, rank, 1 / Math.sqrt(rest[pivot]));
    for (let p = 0, at = work.at(factor, rank); p < count; p++)
      for (let part = 0; part < parts; part++, at++) rest[p] -= doubles[at] * doubles[at];
    rest[pivot] = 0;
  }
  const space = someOf(factor, 0, rank);
  const triangle = cholesky(work, work.inner(space, space));
  if (triangle) work.substitute(space, work.asColumns(triangle), false);
  return triangle && space;
}

/**
 * The same matrix to within `tolerance` in the Frobenius norm, in fewer terms of falling size. It projects on to the leading
 * left singular space, which it finds from the Gram matrices of the two factors. Factors that it cannot improve come back.
 */
export function recompress(work: Workspace, factors: LowRank, tolerance: number): LowRank {
  const { left, right } = factors;
  const { count } = left;
  // With left = Fᵀ Q for orthonormal Q, the matrix is Σ Q ⊗ (F right).
  const triangle = cholesky(work, work.inner(left, left));
  if (!triangle) return factors;
  const half = work.combine(work.zeros(count, count), work.asRows(triangle), work.inner(right, right), 1, true);
  const space = leadingSpace(work, work.inner(half, triangle, false), tolerance ** 2);
  if (!space) return factors;
  const inverse = work.zeros(count, count);
  for (let p = 0; p < count; p++) work.doubles[work.at(inverse, p, p)] = 1;
  work.substitute(inverse, work.asColumns(triangle), false);
  const project = (vectors: VectorList, basis: VectorList, conjugate: boolean): VectorList => {
    const weights = work.combine(work.zeros(space.count, count), work.asRows(space), basis, 1, conjugate);
    return work.combine(work.zeros(space.count, vectors.length), work.asRows(weights), vectors);
  };
  return { left: project(left, inverse, false), right: project(right, triangle, true) };
}
