import type { ExtendedStiffness } from '@greenbound/materials';
import { Complex, followRecipe, InputError, type Recipe, range, refuseUnknownKeys } from '@greenbound/numerics';
import { SingularValueDecomposition } from 'ml-matrix';
import { anisotropicSolid } from '../anisotropic/index.ts';
import type { EvaluateKernel, FundamentalSolution, IntegrateSegment, Kernel } from '../kernel.ts';
import { once } from '../once.ts';
import { anisotropicPlane } from '../plane-anisotropic/index.ts';
import { acceleratedBytes, acceleratedField } from './accelerate.ts';
import { PlaneWaves, type Survey, survey, type WaveMedium } from './christoffel.ts';
import { directRemainder, type Remainder, remainderAtOrigin } from './direct.ts';
import { dynamicKernel } from './layers.ts';
import { type WaveSegments, waveSegments } from './segments.ts';
import { tabulatedRemainder, type WaveTable } from './table.ts';
import { tabulator } from './tabulate.ts';

/** Options of {@link anisotropicWaves}. */
export interface AnisotropicWavesOptions {
  /** The greatest distance at which kernels are wanted in bulk: the body's diameter. Beyond it they are slower. */
  reach: number;
  /** How many leading components are displacements; the rest are potentials. Default: all, up to 3. */
  displacements?: number;
  /** In 2D: the radius at which a static potential has zero mean. Default 8 times the reach. */
  length?: number;
  /** The mean error allowed in a table, as a part of the kernel. From 1e-6 to 1e-2; default 1e-5. */
  tolerance?: number;
}

/** The dynamic fundamental solutions of one solid. Keep it for all values of s: they share most of their tables. */
export interface AnisotropicWaves {
  /** The least and the greatest phase speed in any direction. */
  slowest: number;
  fastest: number;
  /**
   * The solution of C_iJKm U_KP,mi − ρ s² U_JP = −δ_JP δ(x). With the time factor exp(+iωt), s = iω.
   * A `staticPart` replaces the default one: in 3D, the same solid's `anisotropicSolid` with another tolerance.
   */
  at(s: Complex, staticPart?: FundamentalSolution): FundamentalSolution;
}

/** What holds for every s, as plain data. */
interface Shared {
  medium: WaveMedium;
  /** In the metric, as the reach is. */
  range: Survey;
  reach: number;
  tolerance: number;
  length: number;
}

/** What a thread makes of it, and keeps. */
interface Tools {
  tabulate: ReturnType<typeof tabulator>;
  segments: () => WaveSegments;
}

const toolsOf = ({ medium, range: extremes, tolerance, length }: Shared): Tools => ({
  tabulate: tabulator(medium, extremes, tolerance),
  segments: once(() => waveSegments(medium, extremes.most, length)),
});

/** A table may grow to this many times the reach, for points beyond it. Then quadrature takes over. */
const MOST_DOUBLINGS = 8;

function solutionAt(
  shared: Shared,
  statical: FundamentalSolution,
  { tabulate, segments }: Tools,
  s: Complex,
  origin: Float64Array,
  given?: WaveTable,
): FundamentalSolution {
  const { medium, range: extremes, reach } = shared;
  const table = once(() => given ?? tabulate(s, reach));
  const direct = once(() => directRemainder(medium, s, extremes.most));
  const beyond = (doublings: number): Remainder => {
    const wider = once(() => {
      if (doublings > MOST_DOUBLINGS) return direct();
      try {
        return tabulatedRemainder(tabulate(s, reach * 2 ** doublings), origin, beyond(doublings + 1));
      } catch (error) {
        if (error instanceof InputError) return direct();
        throw error;
      }
    });
    return (x, order, out) => wider()(x, order, out);
  };
  const tabulated = once(() => tabulatedRemainder(table(), origin, beyond(1)));
  const [field, flux] = [statical.field, statical.flux].map(({ rows, singularity, evaluate, exact }, k): Kernel => {
    const using = (part: EvaluateKernel, remainder: () => Remainder): EvaluateKernel => {
      const made = once(() => dynamicKernel(medium.stiffness, k + 1, part, remainder(), origin));
      return (source, points, count, single, double) => made()(source, points, count, single, double);
    };
    return { rows, singularity, evaluate: using(evaluate, tabulated), exact: using(exact ?? evaluate, direct) };
  });
  const decay = s[0] > 0.1 * Complex.abs(s) ? s[0] : 0;
  const variant = (alongSegment?: IntegrateSegment): FundamentalSolution => ({
    ...statical,
    complex: true,
    field: {
      ...field,
      alongSegment,
      accelerate: (heap) => acceleratedField(medium, statical, table(), origin, field.evaluate, heap),
      get heapBytes() {
        return acceleratedBytes(table(), statical);
      },
    },
    flux,
    staticPart: alongSegment
      ? { ...statical, field: { ...statical.field, alongSegment: segments().statical } }
      : statical,
    // Quadrature counts on a kernel up to `nearness` times the distance off the real axis. There a wave grows only by
    // what its decay does not take back. The layer that is then left about the source counts as a second singularity.
    wavenumber: extremes.most * Math.max(0, Complex.abs(s) * (statical.nearness ?? 1) - decay),
    imageDistance: decay > 0 ? () => 1 / (Complex.abs(s) * extremes.most) : undefined,
    recipe: {
      module: import.meta.url,
      name: 'tabulatedWaves',
      get parameters() {
        return [shared, statical.recipe, s, origin, table(), alongSegment !== undefined];
      },
    },
  });
  const harmonicPlane = statical.dimension === 2 && s[0] === 0 && s[1] > 0;
  return { ...variant(), ...(harmonicPlane && { withSegments: () => variant(segments().at(s[1], origin)) }) };
}

/** The solution that another thread has tabulated. */
export async function tabulatedWaves(
  shared: Shared,
  statical: Recipe,
  s: Complex,
  origin: Float64Array,
  table: WaveTable,
  bySegments: boolean,
): Promise<FundamentalSolution> {
  const solution = solutionAt(shared, await followRecipe(statical), toolsOf(shared), s, origin, table);
  return (bySegments && solution.withSegments?.()) || solution;
}

/**
 * Waves in an elastic, piezoelectric or magneto-electro-elastic solid of any anisotropy, at any complex Laplace
 * parameter, in any consistent units. The potentials are quasi-static.
 *
 * @param stiffness In three dimensions, or in two as `reduceToPlane` gives it.
 */
export function anisotropicWaves(
  stiffness: ExtendedStiffness,
  density: number,
  options: AnisotropicWavesOptions,
): AnisotropicWaves {
  refuseUnknownKeys(options, ['reach', 'displacements', 'length', 'tolerance'], []);
  const [dimension, components] = [stiffness.length, stiffness[0].length];
  const { reach, displacements = Math.min(3, components), length = 8 * reach, tolerance = 1e-5 } = options;
  for (const [name, value] of Object.entries({ density, reach, length }))
    if (!(value > 0 && value < Infinity))
      throw new InputError(`The ${name} must be positive, but is ${value}.`, [name]);
  if (!(tolerance >= 1e-6 && tolerance <= 1e-2))
    throw new InputError(`The tolerance must be from 1e-6 to 1e-2, but is ${tolerance}.`, ['tolerance']);
  if (!(dimension === 3 ? [3] : [1, 2, 3]).includes(displacements) || displacements > components)
    throw new InputError(`This stiffness cannot have ${displacements} displacements.`, ['displacements']);

  const statical = dimension === 3 ? anisotropicSolid(stiffness) : anisotropicPlane(stiffness, length);
  const identity = range(dimension).map((a) => range(dimension).map((i) => Number(a === i)));
  const metric = identity.map((row, a) => statical.metric?.[a].slice(0, dimension) ?? row);
  const medium = { stiffness, density, displacements, metric };
  const waves = new PlaneWaves(medium);
  const { least, most } = survey(waves, identity);
  const stretch = new SingularValueDecomposition(metric).norm2;
  const shared = { medium, range: survey(waves, metric), reach: reach * stretch, tolerance, length };
  const [tools, atOrigin] = [toolsOf(shared), remainderAtOrigin(medium, length)];
  return {
    slowest: 1 / most,
    fastest: 1 / least,
    at(s, staticPart = statical) {
      const size = Complex.abs(s);
      if (!Number.isFinite(size) || (size === 0 && dimension === 2))
        throw new InputError(`The Laplace parameter must be finite, and in 2D not zero, but is ${s[0]} + ${s[1]}i.`);
      // The remainder at so small an s is below round-off, but its table still has a scale.
      const parameter: Complex = size * most * reach > 1e-30 || dimension === 2 ? s : [1e-30 / (most * reach), 0];
      return solutionAt(shared, staticPart, tools, parameter, atOrigin(parameter));
    },
  };
}
