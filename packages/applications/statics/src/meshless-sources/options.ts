import type { Conditions } from '@greenbound/assembly';
import { InputError, type InputPath, refuseUnknownKeys, unknownName } from '@greenbound/numerics';
import type { Body } from '../body.ts';
import { finite, givenIn } from '../values.ts';

/** Where the sources of `method: 'meshless-sources'` go. */
export interface SourceOptions {
  /**
   * `circle` puts them on a circle around each region and one in each hole; `outline` follows the boundary, and crowds
   * them at corners. The default, `auto`, tries the outline if the circles leave a residual above 1e-4.
   */
  curve?: 'auto' | 'circle' | 'outline';
  /** How many go round a smooth closed curve. Default 48. */
  count?: number;
  /**
   * How far off they are: the circle's radius over the region's, or the offset over the spacing. A number fixes it; a
   * pair is the range to search. Default [1.2, 5].
   */
  ratio?: number | readonly number[];
  /** The step to which the search resolves the ratio. Default 0.25. */
  precision?: number;
  /** Of the search. Default 1. */
  seed?: number;
  /** The n of the splines r²ⁿ ln r that fit a body force: 1, 2 or 3. Default 1. */
  spline?: number;
}

export type SourceCurve = 'circle' | 'outline';

/** The options, checked and filled in. */
export interface SourceSettings extends Required<Pick<SourceOptions, 'count' | 'seed' | 'spline'>> {
  curves: SourceCurve[];
  range: number[];
  /** The length of the ratio's binary code. */
  bits: number;
}

const CURVES = ['auto', 'circle', 'outline'];
const MOST_BITS = 30;

export function sourceSettings(options: SourceOptions = {}): SourceSettings {
  refuseUnknownKeys(options, ['curve', 'count', 'ratio', 'precision', 'seed', 'spline'], ['sources']);
  const { curve = 'auto', count = 48, ratio = [1.2, 5], precision = 0.25, seed = 1, spline = 1 } = givenIn(options);
  const demand = (holds: boolean, key: keyof SourceOptions, wanted: string): void => {
    if (!holds) throw new InputError(`sources.${key} must be ${wanted}, but is ${options[key]}.`, ['sources', key]);
  };
  if (!CURVES.includes(curve)) throw new InputError(unknownName('curve', String(curve), CURVES), ['sources', 'curve']);
  demand(Number.isInteger(count) && count >= 8 && count <= 1000, 'count', 'a whole number from 8 to 1000');
  demand(Number.isInteger(seed), 'seed', 'a whole number');
  demand([1, 2, 3].includes(spline), 'spline', '1, 2 or 3');
  const range = (Array.isArray(ratio) ? ratio : [ratio, ratio]).map((value) => finite(value, ['sources', 'ratio']));
  demand(range.length === 2 && range[0] <= range[1], 'ratio', 'a number, or the least and the greatest to try');
  demand(range[0] > 1, 'ratio', 'above 1, so that the sources are outside the material');
  const bits = Math.max(0, Math.ceil(Math.log2((range[1] - range[0]) / precision)));
  demand(precision > 0 && bits <= MOST_BITS, 'precision', `positive, and at least 2^-${MOST_BITS} of the range`);
  return { curves: curve === 'auto' ? ['circle', 'outline'] : [curve], count, range, bits, seed, spline };
}

export const refusal = (needs: string, path: InputPath = ['method']): InputError =>
  new InputError(`The method of meshless sources ${needs}. Otherwise leave out "method".`, path);

/** Refuses a problem that the method does not cover. */
export function refuseOutOfScope({ boundary, regions, substances, setting }: Body, { loadCases }: Conditions): void {
  const elastic = boundary.components === 2 && substances.every(({ constants }) => constants.isotropic);
  if (!elastic || (setting.plane !== 'stress' && setting.plane !== 'strain'))
    throw refusal('is for isotropic elasticity in plane stress or plane strain');
  if (regions.some(({ exterior, halfSpace }) => exterior || halfSpace))
    throw refusal('needs a bounded body with all its edges drawn', ['regions']);
  if (boundary.mirrors.length > 0)
    throw refusal('has no symmetry planes: draw the cut edges, and give them "normalDisplacement: 0"', ['symmetry']);
  const [source] = loadCases.flatMap(({ pointSources = [] }) => pointSources);
  if (source) throw refusal('takes no point or line loads: spread the load over an edge', source.path);
}
