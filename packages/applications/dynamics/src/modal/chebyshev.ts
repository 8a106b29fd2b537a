// Q is analytic in ω and holds no delay longer than the crossing time, so about ten samples give it over a window that
// holds dozens of modes (Effenberger and Kressner 2012). Overlapping discs then search that polynomial.
import { Complex } from '@greenbound/numerics';
import { type Team, usableMemory } from '@greenbound/parallel';
import { type BlockMatrix, polynomialEigenpairs, releaseBlockMatrix, samplePoints } from '@greenbound/solvers';
import { type FreeBody, MOST_IMAGINARY, matrixAt, planUpTo, type Root } from './system.ts';

const TOLERANCE = 1e-5;
/** The most samples of a window, and the fewest that will do. A search takes two matrices more. */
const [MOST_SAMPLES, FEWEST_SAMPLES] = [11, 5];
/** Of a window, from −1 to 1: the widest slice, and the roots that a slice should hold. */
const [WIDEST, ROOTS_IN_SLICE] = [0.7, 14];

/** The samples that fit in memory. */
export const sampleCount = (bytes: number): number =>
  Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, Math.floor((0.6 * usableMemory()) / bytes) - 2));

/** The degree that gives the inertial part of Q to the tolerance, once its mean delay is taken out. */
function degreeFor({ crossing, plan }: FreeBody, low: number, high: number): number {
  const phase = ((high - low) * crossing) / 4;
  // In 2D, the logarithm at ω = 0 bounds the ellipse of convergence.
  const ellipse =
    plan.boundary.mesh.dimension === 2 ? (Math.sqrt(high) + Math.sqrt(low)) ** 2 / (high - low) : Infinity;
  for (let degree = 1, error = phase ** 2 / 2; ; error *= phase / (2 * (++degree + 1))) {
    const resolved = error <= TOLERANCE * Math.min(1, low * crossing) ** 2 && ellipse ** -degree <= TOLERANCE * degree;
    if (resolved && degree >= 3) return degree;
  }
}

/** The middle of the widest gap among the roots between two frequencies. */
function clearest(roots: readonly Root[], low: number, high: number): number {
  const marks = [low, ...roots.map(({ omega }) => omega[0]).filter((omega) => omega > low && omega < high), high];
  const gaps = marks.slice(1).map((mark, k) => mark - marks[k]);
  const widest = gaps.indexOf(Math.max(...gaps));
  return marks[widest] + gaps[widest] / 2;
}

/** The roots near the real axis from `start` to `end`, in rising order. */
export async function chebyshevRoots(
  body: FreeBody,
  start: number,
  end: number,
  team: Team,
  progress: (omega: number) => Promise<void>,
): Promise<Root[]> {
  const roots: Root[] = [];
  const most = sampleCount(body.plan.bytes) - 1;
  for (let reached = start; reached < end; ) {
    const low = reached;
    // A window is never so narrow that the error in a root could carry it out of reach.
    let high = Math.min(Math.max(end, 1.2 * low), 20 * low);
    while (degreeFor(body, low, high) > most) high = low + 0.95 * (high - low);
    const [middle, half, plan] = [(low + high) / 2, (high - low) / 2, planUpTo(body.prepared, high)];
    const goal = Math.min(high, end);
    const samples: BlockMatrix[] = [];
    try {
      for (const x of samplePoints(degreeFor(body, low, high)))
        samples.push(await matrixAt(body, plan, middle + half * x, team, body.crossing / 2));
      for (let width = WIDEST * half, last = false; !last; ) {
        const slices = Math.ceil((goal - reached) / width - 0.15);
        last = slices <= 1;
        const top = last ? goal : reached + (1.1 * (goal - reached)) / slices;
        const [centre, reach] = [(reached + top) / 2, (top - reached) / 2];
        const radius = Math.hypot(reach, Math.min(MOST_IMAGINARY * top, Math.max(reach, half / 4) / 2));
        const search = { centre: (centre - middle) / half, radius: radius / half, tolerance: 1e-7 };
        const pairs = await polynomialEigenpairs(samples, search, team);
        const found = pairs
          .map(({ value, vector }) => ({ omega: Complex.add([middle, 0], Complex.scale(value, half)), vector, plan }))
          .filter(({ omega }) => omega[0] >= reached && Math.abs(omega[1]) <= MOST_IMAGINARY * omega[0]);
        // The next slice takes over where no root is near, so that none is counted twice or not at all.
        reached = top === end ? end : clearest(found, top - reach / 4, top);
        roots.push(...found.filter(({ omega }) => omega[0] < reached));
        width = Math.min(WIDEST * half, Math.max(half / 20, (2 * reach * ROOTS_IN_SLICE) / pairs.length));
        await progress(reached);
      }
    } finally {
      samples.forEach(releaseBlockMatrix);
    }
  }
  return roots;
}
