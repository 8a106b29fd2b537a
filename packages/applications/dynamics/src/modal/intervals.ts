// The method of Denda, Araki and Yong (2004): Q is a polynomial of low degree on each of many short intervals.
import { Complex, extendBasis, InputError, norm, reject } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { polynomialEigenpairs, releaseBlockMatrix, samplePoints } from '@greenbound/solvers';
import type { DynamicSubstance } from '../harmonic/media.ts';
import type { Settings } from './settings.ts';
import { type FreeBody, MOST_IMAGINARY, matrixAt, planUpTo, type Root } from './system.ts';

/** Each interval is widened at both ends by this part of itself. */
const OVERLAP = 0.1;
/** QZ takes about a minute for one pencil of this size. */
const LARGEST_FOR_QZ = 1000;

/** Refuses what this method would get wrong, or never finish. */
export function refuseUnfitIntervals(
  { plan, crossing }: FreeBody,
  { eigensolver, degree, interval = 0 }: Settings,
): void {
  if (eigensolver === 'qz' && degree * plan.size > LARGEST_FOR_QZ)
    throw new InputError(
      `QZ serves pencils of up to ${LARGEST_FOR_QZ} rows, and this one has ${degree * plan.size}. Use "eigensolver: arnoldi".`,
      ['analysis', 'eigensolver'],
    );
  if (interval * crossing > 2 * degree)
    throw new InputError(
      `The interval is too wide for a polynomial of degree ${degree}, and would lose modes. Keep it below ${((2 * degree) / crossing).toPrecision(2)}.`,
      ['analysis', 'interval'],
    );
}

/** The same body, with straight elements integrated in closed form wherever its kernels allow. */
function bySegments(body: FreeBody): FreeBody {
  const { prepared } = body;
  const closed = (substance: DynamicSubstance): DynamicSubstance => ({
    ...substance,
    at(s) {
      const kernels = substance.at(s);
      const fundamental = kernels.fundamental.withSegments?.();
      return fundamental ? { fundamental } : kernels;
    },
  });
  const media = new Map(prepared.media.map((substance) => [substance, closed(substance)]));
  return { ...body, prepared: { ...prepared, media: prepared.media.map((each) => media.get(each) ?? each) } };
}

const timesI = (vector: Float64Array): Float64Array => vector.map((_, k) => (k % 2 ? vector[k - 1] : -vector[k + 1]));

/** Whether a root's vector is a combination of those that the last interval found at about its frequency. */
function repeats({ omega, vector }: Root, earlier: readonly Root[], width: number): boolean {
  const near = earlier.filter((root) => Complex.abs(Complex.subtract(root.omega, omega)) < 2 * OVERLAP * width);
  const span = extendBasis(
    [],
    near.flatMap((root) => [root.vector, timesI(root.vector)]),
  );
  return norm(reject(vector, span)) < 0.3 * norm(vector);
}

/** The roots near the real axis from `start` to `end`, in rising order. */
export async function intervalRoots(
  given: FreeBody,
  start: number,
  end: number,
  team: Team,
  progress: (omega: number) => Promise<void>,
  { interval, degree, eigensolver }: Settings,
): Promise<Root[]> {
  const body = bySegments(given);
  const plan = planUpTo(body.prepared, end);
  const roots: Root[] = [];
  const samples = [await matrixAt(body, plan, start, team)];
  try {
    for (let low = start; low < end; ) {
      // At low frequency Q varies as ω², which a chord follows only over a small part of ω.
      const width = Math.min(interval ?? 0.2 / body.crossing, (interval ? 0.25 : 0.05) * degree * low);
      const [middle, half] = [low + width / 2, width / 2];
      for (const x of samplePoints(degree).slice(1)) samples.push(await matrixAt(body, plan, middle + half * x, team));
      const reach = 1 + 2 * OVERLAP;
      const radius = Math.hypot(reach, Math.min(MOST_IMAGINARY * middle, 0.5 / body.crossing) / half);
      const found = (await polynomialEigenpairs(samples, { centre: 0, radius, method: eigensolver }, team))
        .filter(({ value }) => Math.abs(value[0]) <= reach && Math.abs(value[1]) * half <= MOST_IMAGINARY * middle)
        .map(({ value, vector }) => ({ omega: Complex.add([middle, 0], Complex.scale(value, half)), vector, plan }));
      roots.push(...found.filter((root) => !repeats(root, roots, width)));
      samples.splice(0, degree).forEach(releaseBlockMatrix);
      low += width;
      await progress(low);
    }
  } finally {
    samples.forEach(releaseBlockMatrix);
  }
  return roots.sort((a, b) => a.omega[0] - b.omega[0]);
}
