import type { Point } from '@greenbound/geometry';
import type { CellProbe, CellProblem, CellSolution } from '../../cell/problem.ts';
import type { CircleMakeup, CircularInclusion, PlacedCircle } from '../layout.ts';

/** The cross-section of a composite of parallel fibres along z. The tolerance, 1e-6 by default, is for the effective properties. */
export interface PlaneCellProblem extends CellProblem<CircleMakeup, CircularInclusion> {
  /** Default: `coated-fibres`, unless walls that are not periodic cut an inclusion. */
  method?: 'coated-fibres' | 'isoparametric';
}

/** The size of a checked cell. */
export interface PlaneCellCheck {
  method: 'coated-fibres' | 'isoparametric';
  size: number[];
  inclusions: PlacedCircle[];
  fractions: Record<string, number>;
  unknowns: number;
  /** What its matrices take. */
  bytes: number;
}

/** A solved cell of parallel fibres. */
export interface PlaneCellSolution extends CellSolution, Omit<PlaneCellCheck, 'bytes'> {
  /** The states under one load, by its place in `results`; nothing in a void. A looser `tolerance` is quicker. */
  statesAt(load: number, points: readonly Point[], tolerance?: number): Promise<(CellProbe | undefined)[]>;
}
