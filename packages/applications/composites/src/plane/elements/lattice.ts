// A truly periodic field with any kernel, after Barnett and Greengard (2010). The nearest copies of the circles are summed
// directly. Point sources around the cell stand for all the others, with the strengths that make the field repeat. In the
// difference across the cell all but the outermost copies cancel, so circles may cross its walls.
import { type Kernel, valueStride } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { accumulate, add, dot, range, SolveError, subtract } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { separation } from '../../packing/grid.ts';
import { addLayers, type Circle } from './circle.ts';
import { addBlock, apply, blank, inner, leastSquares, type Rows } from './dense.ts';
import type { PlaneMedium } from './medium.ts';
import { type Surroundings, type UniformLoad, unbounded } from './surroundings.ts';

/** The least distance from anything in the cell to a copy that is not summed, as a part of the longer side. */
const CLEARANCE = 0.6;
const DAMPING = 1e-12;

/** The centres' copies that lie closest around the largest circle, and the middle of the box around those. */
export function gathered(circles: readonly Circle[], size: readonly number[]): { centres: Point[]; middle: Point } {
  const largest = circles.reduce((best, circle) => (circle.radius > best.radius ? circle : best));
  const centres = circles.map(({ centre }) => add(largest.centre, separation(largest.centre, centre, size)));
  const middle = [0, 1].map((k) => {
    const ends = circles.flatMap(({ radius }, j) => [centres[j][k] - radius, centres[j][k] + radius]);
    return (Math.min(...ends) + Math.max(...ends)) / 2;
  });
  return { centres, middle };
}

/** The lattice of a cell about `middle`, whose mean gradients are the loads'. */
export function lattice(
  medium: PlaneMedium,
  circles: readonly Circle[],
  size: readonly number[],
  middle: Point,
  loads: readonly UniformLoad[],
  tolerance: number,
): Surroundings {
  const { fundamental, roundness } = medium;
  const { components } = fundamental;
  const longer = Math.max(...size);
  const extents = size.map((side, k) =>
    Math.max(
      side / 2 + 0.05 * longer,
      ...circles.map(({ centre, radius }) => Math.abs(centre[k] - middle[k]) + radius),
    ),
  );
  const copies = size.map((side, k) => Math.ceil((2 * extents[k] + CLEARANCE * longer) / side) - 1);
  const steps = copies.map((count, k) => range(2 * count + 1).map((n) => (n - count) * size[k]));
  const place = (axis: number, along: number, across: number): Point =>
    axis === 0 ? [along, across] : [across, along];

  const halves = extents.map((extent) => extent + 0.9 * CLEARANCE * longer);
  const spacing = (2 * Math.PI * 0.9 * CLEARANCE * longer * roundness) / (4 - Math.log(tolerance));
  const sources = [0, 1].flatMap((axis) => {
    const count = Math.ceil((2 * halves[1 - axis]) / spacing);
    return range(2 * count).map((n) =>
      add(middle, place(axis, (n % 2 ? 1 : -1) * halves[axis], halves[1 - axis] * ((2 * (n >> 1) + 1) / count - 1))),
    );
  });
  // A field that repeats on lines either side of a wall repeats with its flux.
  const controls = [0, 1].map((axis) =>
    [-1, 0, 1].flatMap((line) =>
      Array.from(gaussLegendre(Math.ceil((2 * halves[1 - axis]) / spacing) + 2).points, (x) =>
        add(middle, place(axis, line * (extents[axis] - size[axis] / 2) - size[axis] / 2, x * extents[1 - axis])),
      ),
    ),
  );
  const packed = Float64Array.from([...sources, middle].flatMap(([x, y]) => [x, y, 0, 1, 0, 0]));
  const [single, double] = [0, 1].map(() => new Float64Array(2 * components ** 2 * (sources.length + 1)));
  /** From the sources' strengths to each quantity of a kernel at each point. */
  const ofSources = (kernel: Kernel, points: readonly Point[], width: number): Rows => {
    const [stride, { rows }] = [valueStride(fundamental, kernel), kernel];
    const matrix = blank(points.length * rows, width);
    points.forEach(([x, y], p) => {
      kernel.evaluate(Float64Array.of(x, y, 0), packed, sources.length, single, double);
      for (let I = 0; I < rows; I++)
        for (let s = 0; s < sources.length; s++)
          for (let J = 0; J < components; J++)
            matrix[p * rows + I][s * components + J] = single[s * stride + J * rows + I];
    });
    return matrix;
  };
  const amplitudes = sources.length * components;
  const mismatch = controls.flatMap((points, axis) => {
    const beyond = points.map((point) => add(point, place(axis, size[axis], 0)));
    return addBlock(
      ofSources(fundamental.field, points, amplitudes),
      ofSources(fundamental.field, beyond, amplitudes),
      -1,
    );
  });
  // A constant repeats too, so their field is made to vanish in the middle.
  const fit = leastSquares([...mismatch, ...ofSources(fundamental.field, [middle], amplitudes)], DAMPING);
  const uniform = unbounded(loads);

  const sense: Surroundings['sense'] = ({ centre, radius }, terms, accuracy) =>
    controls.flatMap((points, axis) => {
      const layers = { single: blank(points.length * components, terms * components) };
      for (const across of steps[1 - axis]) {
        const [entering, leaving] = [-copies[axis] - 1, copies[axis]].map((n) =>
          add(centre, place(axis, n * size[axis], across)),
        );
        addLayers(layers, medium, { centre: entering, radius }, points, accuracy);
        addLayers(layers, medium, { centre: leaving, radius }, points, accuracy, -1);
      }
      return layers.single;
    });
  const dipole = Float64Array.from(sense(circles[0], 3, 1e-14), (row) => row[components]);
  const misfit = subtract(apply(mismatch, fit(dipole)), dipole);
  if (!(dot(misfit, misfit) <= (100 * tolerance) ** 2 * inner(dipole, dipole)))
    throw new SolveError('The far images of the cell could not be summed to the tolerance. Loosen it.');

  return {
    amplitudes,
    shifts: steps[0].flatMap((x) => steps[1].map((y) => [x, y])),
    sense,
    respond: fit,
    emit: (points) =>
      addBlock(ofSources(fundamental.field, points, amplitudes + loads.length), uniform.emit(points), 1, 0, amplitudes),
    stateAt(point, strengths) {
      const state = uniform.stateAt(point, strengths.subarray(amplitudes));
      const [field, flux] = [fundamental.field, fundamental.flux].map((kernel) =>
        apply(ofSources(kernel, [point], amplitudes), strengths),
      );
      accumulate(state.field, field);
      for (const [J, row] of state.flux.entries()) accumulate(row, flux.subarray(2 * J, 2 * J + 2));
      return state;
    },
  };
}
