// The fast multipole method for Helmholtz's equation in a plane (Rokhlin 1990), on straight segments of constant
// density, with the analytic moments of Mallardo and Aliabadi.
import { type Complex, range } from '@greenbound/numerics';
import type { Team } from '@greenbound/parallel';
import { SEGMENT } from './moments.ts';
import { type Expansions, type Pass, passJob } from './passes.ts';
import { buildQuadtree } from './quadtree.ts';
import { levelsOf } from './translations.ts';

/** Layers on some segments, and the points at which their field is wanted. The kernel is G = K₀(κr)/2π. */
export interface LayerProblem {
  /** {@link SEGMENT} numbers for each. */
  segments: Float64Array;
  /** x and y of each. */
  targets: Float64Array;
  /** Not 0, and with a real part that is not negative. */
  kappa: Complex;
  /** Of the far field, as a part of its size. */
  tolerance: number;
}

/** The targets of one leaf, and the segments whose field at them the expansions leave out. */
export interface NearBlock {
  targets: Int32Array;
  segments: Int32Array;
}

/** The far field of a {@link LayerProblem}. Complex values are real and imaginary parts in turn. */
export interface Multipoles {
  /** Every target is in one. */
  near: NearBlock[];
  /** What the expansions take. */
  bytes: number;
  /** Makes the tables, and returns a function from densities to ∫ (`double` ∂G/∂n − `single` G) ds at each target. */
  open(team: Team): Promise<{
    /** Its result lasts until the next call. */
    apply(single: Float64Array, double: Float64Array): Promise<Float64Array>;
    close(): void;
  }>;
}

/** The most segments in a leaf: at this many, the near and the far field cost about the same. */
const CAPACITY = 32;
/** Multiplications that make an item worth handing to a thread. */
const ITEM_WORK = 2e5;

/** Builds the adaptive quadtree, and chooses the order of each level. Nothing large is allocated until it is opened. */
export function planMultipoles({ segments, targets, kappa, tolerance }: LayerProblem): Multipoles {
  const digits = Math.min(13, Math.max(3, -Math.log10(tolerance)));
  // Damping leaves nothing of a wave beyond this distance.
  const reach = (Math.LN10 * (digits + 3)) / Math.abs(kappa[0]);
  const tree = buildQuadtree(segments, targets, CAPACITY, reach);
  const depth = tree.cells[tree.cells.length - 1].level;
  const top = tree.cells.find(({ far }) => far.length > 0)?.level ?? depth + 1;
  const levels = levelsOf(tree.width, top, depth, kappa, digits);
  let [expansions, tables] = [0, 0];
  const cells = tree.cells.map(({ near, ...cell }) => {
    const placed = { ...cell, expansion: expansions, table: tables };
    if (cell.level < top) return placed;
    const length = 4 * levels[cell.level].order + 2;
    expansions += length;
    tables += cell.segments.length * (length + 4) + cell.targets.length * length;
    return placed;
  });
  const firstAt = (level: number): number =>
    level > depth ? cells.length : cells.findIndex((cell) => cell.level === level);
  const spans = range(depth + 1 - top).map((k) => ({
    first: firstAt(top + k),
    end: firstAt(top + k + 1),
    batch: Math.ceil(ITEM_WORK / (30 * levels[top + k].order ** 2)),
  }));

  return {
    near: tree.cells
      .filter((cell) => cell.targets.length > 0)
      .map((cell) => ({ targets: Int32Array.from(cell.targets), segments: Int32Array.from(cell.near) })),
    bytes: 8 * (tables + 2 * expansions),
    async open(team) {
      const field = team.float64(targets.length);
      if (spans.length === 0) return { apply: async () => field, close: () => {} };
      const [single, double] = [0, 1].map(() => team.float64((2 * segments.length) / SEGMENT));
      const [moments, locals] = [team.float64(expansions), team.float64(expansions)];
      const shared: Expansions = {
        kappa,
        digits,
        segments,
        targets,
        cells,
        levels,
        top,
        tables: team.float64(tables),
        moments,
        locals,
        single,
        double,
        field,
      };
      const job = await team.open(passJob, shared);
      const pass = async (kind: Pass['kind'], order: typeof spans): Promise<void> => {
        for (const span of order) await job.run(Math.ceil((span.end - span.first) / span.batch), { kind, ...span });
      };
      await pass('tabulate', spans);
      return {
        async apply(...densities) {
          single.set(densities[0]);
          double.set(densities[1]);
          await pass('upward', spans.toReversed());
          await pass('downward', spans);
          return field;
        },
        close: job.close,
      };
    },
  };
}
