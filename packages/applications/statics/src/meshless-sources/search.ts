import type { RigidMode } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { accumulate, maxAbs, norm } from '@greenbound/numerics';
import { dampedLeastSquares } from './damped-qr.ts';
import { collocated, columnsOf, type Equations } from './equations.ts';
import { geneticSearch } from './genetic.ts';
import type { SourceCurve, SourceSettings } from './options.ts';
import type { Placing } from './placement.ts';

/** Where the meshless sources went, and how well they meet the boundary conditions. */
export interface SourceReport {
  curve: SourceCurve;
  ratio: number;
  points: Point[];
  /** The misfit between the collocation points, as a part of the boundary data, in the worst load case. */
  residual: number;
  /** For each curve that was tried: its generations, and the residual at each ratio, in order. */
  searches: { curve: SourceCurve; generations: number; ratios: number[]; residuals: number[] }[];
}

/** The sources at one ratio. */
export interface Fit {
  ratio: number;
  /** By domain. */
  sources: Point[][];
  /** By load case: a value for each column. */
  strengths: Float64Array[];
  residual: number;
}

/** What the sources are fitted to. */
export interface Collocation {
  equations: Equations;
  motions: RigidMode[][];
  /** The load cases that count: the user's, which come first. */
  cases: number;
}

function fitAt({ equations, motions, cases }: Collocation, placing: Placing, ratio: number): Fit {
  const sources = placing(ratio);
  const columns = columnsOf(equations, sources, motions);
  const data = equations.rightSides.map((values) => collocated(equations, values));
  const strengths = dampedLeastSquares(
    columns.map(([fitted]) => fitted),
    data.map(([fitted]) => fitted),
  );
  const residual = maxAbs(
    data.slice(0, cases).map(([, left], c) => {
      const size = norm(left);
      for (const [j, [, checked]] of columns.entries()) accumulate(left, checked, -strengths[c][j]);
      return size && norm(left) / size;
    }),
  );
  return { ratio, sources, strengths, residual: Number.isNaN(residual) ? Infinity : residual };
}

/** The ratio of least residual. `pause` hears the part of the codes that has been tried. */
export async function searchRatio(
  collocation: Collocation,
  placing: Placing,
  { range: [least, greatest], bits, seed }: SourceSettings,
  pause: (fraction: number) => Promise<void> | void,
): Promise<{ fit: Fit; generations: number; ratios: number[]; residuals: number[] }> {
  const fits = new Map<number, Fit>();
  const { best, generations } = await geneticSearch(bits, seed, async (code) => {
    await pause(fits.size / 2 ** bits);
    const fit = fitAt(collocation, placing, least + ((greatest - least) * code) / Math.max(1, 2 ** bits - 1));
    fits.set(code, fit);
    return fit.residual;
  });
  const tried = [...fits.values()].sort((a, b) => a.ratio - b.ratio);
  return {
    fit: fits.get(best) as Fit,
    generations,
    ratios: tried.map(({ ratio }) => ratio),
    residuals: tried.map(({ residual }) => residual),
  };
}
