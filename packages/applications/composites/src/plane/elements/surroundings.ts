import type { State } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import type { Tensor } from '@greenbound/materials';
import { accumulate, dot, range, zeros } from '@greenbound/numerics';
import type { Circle } from './circle.ts';
import { blank, type Rows } from './dense.ts';

/**
 * What lies around the circles: nothing, an outer boundary, or the cell's far images. Its field has some amplitudes, which
 * follow from what the circles cause at its control points. The weights of the loads come after them.
 */
export interface Surroundings {
  amplitudes: number;
  /** The shifts of the circles' copies that are summed directly, zero included. */
  shifts: readonly Point[];
  /** From a single layer of `terms` harmonics on a circle to the controls. */
  sense(circle: Circle, terms: number, tolerance: number): Rows;
  /** The amplitudes, from the controls and the loads' weights. */
  respond(controls: Float64Array, weights: Float64Array): Float64Array;
  /** The equations that `respond` solves, if they are square: from amplitudes and weights to minus the controls. */
  equations?: Rows;
  /** From amplitudes and weights to the field at points. */
  emit(points: readonly Point[]): Rows;
  /** Its own field and flux at a point, from amplitudes and weights. */
  stateAt(point: Point, amplitudes: Float64Array): State;
}

/** A uniform state of the matrix, `[J][k]`. */
export interface UniformLoad {
  gradient: Tensor;
  flux: Tensor;
}

/** The unbounded plane. */
export function unbounded(loads: readonly UniformLoad[]): Surroundings {
  const components = loads[0].gradient.length;
  return {
    amplitudes: 0,
    shifts: [[0, 0]],
    sense: () => [],
    respond: () => new Float64Array(0),
    emit: (points) =>
      blank(points.length * components, loads.length).map((row, i) => {
        row.set(loads.map(({ gradient }) => dot(gradient[i % components], points[Math.floor(i / components)])));
        return row;
      }),
    stateAt(point, weights) {
      const state = { field: zeros(components), flux: range(components).map(() => zeros(2)) };
      loads.forEach(({ gradient, flux }, load) => {
        for (const J of range(components)) {
          state.field[J] += weights[load] * dot(gradient[J], point);
          accumulate(state.flux[J], flux[J], weights[load]);
        }
      });
      return state;
    },
  };
}
