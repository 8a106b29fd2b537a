import type { FundamentalSolution } from '@greenbound/fundamental-solutions';
import { followRecipe, type Recipe } from '@greenbound/numerics';
import type { QuadratureOptions, SlottedElement } from '@greenbound/regularization';
import type { Boundary } from './boundary.ts';
import type { ColumnMap } from './columns.ts';
import type { Layers } from './layers.ts';
import type { MirrorPlane, SolveOptions } from './problem.ts';

/** All that a thread needs to integrate over one domain. With a recipe, it survives a structured clone. */
export interface DomainIntegrals {
  fundamental: FundamentalSolution | Recipe;
  /** Only without workers. */
  meridian: FundamentalSolution | undefined;
  elements: SlottedElement[];
  fieldSlots: number;
  map: ColumnMap;
  mirrors: readonly MirrorPlane[];
  vectorComponents: number;
  quadrature: QuadratureOptions | undefined;
  simd: boolean;
}

export function domainIntegrals(
  boundary: Boundary,
  domain: number,
  { elements, fieldSlots }: Layers,
  map: ColumnMap,
  { quadrature, simd = true }: SolveOptions,
  threads: number,
  withFlux = false,
): DomainIntegrals {
  const { mirrors, vectorComponents } = boundary;
  const { medium } = boundary.domains[domain];
  const fundamental = medium.tabulated?.(quadrature?.tolerance ?? 1e-6) ?? medium.fundamental;
  // Asking its size builds a flux table now, so that the recipe shares it and no worker builds its own.
  if (withFlux) void fundamental.flux.heapBytes;
  return {
    fundamental: (threads > 1 && fundamental.recipe) || fundamental,
    meridian: medium.meridian,
    elements,
    fieldSlots,
    map,
    mirrors,
    vectorComponents,
    quadrature,
    simd,
  };
}

/** This thread's own fundamental solution. */
export const solutionOf = async ({ fundamental }: DomainIntegrals): Promise<FundamentalSolution> =>
  'module' in fundamental ? followRecipe<FundamentalSolution>(fundamental) : fundamental;
