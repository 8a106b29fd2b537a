import { Complex, distance, dot, formatNumber, formatPoint, type RunOptions, range, zeros } from '@greenbound/numerics';
import type { SweepWork } from '@greenbound/parallel';
import { mapAt, numberAt } from '../input.ts';
import { overFrequencies, type Pause, pauseOf, type Step } from '../sweep.ts';
import { axesOf, pointsOf, sensorsOf, shortestWavelength } from './grid.ts';
import { type Measured, sortMeasurements } from './measurements.ts';
import type { CavityImage, ImagingProblem, TrialCavity } from './problem.ts';
import { intactReadings, visitSensitivities } from './sensitivity.ts';
import { kernelOf, type Plate, plateOf, SURVEY_KEYS } from './survey.ts';

/** Trial points whose states are held at once. */
const BATCH = 256;

function prepare(problem: ImagingProblem) {
  mapAt(problem, [], [...SURVEY_KEYS, 'measurements', 'grid', 'weight', 'prior']);
  const plate = plateOf(problem);
  const prior = mapAt(problem.prior ?? { weight: 0, volume: 0 }, ['prior'], ['weight', 'volume']);
  for (const key of ['weight', 'volume'] as const) numberAt(prior[key], ['prior', key], 'zero or a positive number');
  const weight = numberAt(problem.weight ?? 1, ['weight'], 'a positive number');
  return {
    plate,
    prior,
    weight,
    axes: axesOf(plate, problem.grid),
    measured: sortMeasurements(plate, problem.measurements),
  };
}

/** Refuses all that {@link imageCavity} would, and gives the number of trial points along each axis. */
export const checkImaging = (problem: ImagingProblem): { points: number[] } => ({
  points: prepare(problem).axes.map(({ length }) => length),
});

/** With r the intact plate's readings less the measured ones, and δ = ∂u/∂V: |r|², |u|², Re (r̄·δ) and |δ|². */
async function mapsAt(plate: Plate, omega: number, measured: readonly Measured[], axes: number[][], pause: Pause) {
  const [kernel, points] = [kernelOf(plate, omega), pointsOf(axes)];
  const intact = intactReadings(plate, kernel, measured);
  const residual = Float64Array.from(intact.flatMap((value, r) => Complex.subtract(value, measured[r].displacement)));
  const [slope, curvature] = [zeros(points.length), zeros(points.length)];
  for (let first = 0; first < points.length; first += BATCH) {
    await pause(first / points.length);
    visitSensitivities(plate, kernel, omega, measured, points.slice(first, first + BATCH), (p, slopes) => {
      const square = dot(slopes, slopes);
      // A trial point on a sensor tells nothing.
      if (Number.isFinite(square)) [slope[first + p], curvature[first + p]] = [dot(residual, slopes), square];
    });
  }
  return { square: dot(residual, residual), signal: dot(intact.flat(), intact.flat()), slope, curvature };
}

export const imagingWork: SweepWork<
  { plate: Plate; measured: Measured[][]; axes: number[][] },
  Step,
  Awaited<ReturnType<typeof mapsAt>>
> = {
  module: import.meta.url,
  name: 'imagingWork',
  create:
    ({ plate, measured, axes }) =>
    ({ index, omega }, options) =>
      mapsAt(plate, omega, measured[index], axes, pauseOf(options, 'trial points')),
};

function warningsOf(
  plate: Plate,
  axes: number[][],
  { point, radius, explained }: TrialCavity,
  change: number,
): string[] {
  if (change < 1e-6)
    return ['The measurements are those of the intact plate to a millionth, so the maps show nothing.'];
  const wavelength = shortestWavelength(plate);
  const spacing = Math.max(...axes.map((axis) => (axis[1] ?? axis[0]) - axis[0]));
  const clearance = Math.min(
    point[2],
    plate.thickness - point[2],
    ...sensorsOf(plate).map((sensor) => distance(sensor, point)),
  );
  const doubts: [boolean, string][] = [
    [
      change > 1,
      'The measurements differ from those of the intact plate by more than their size. Check the units, the material and the time factor exp(+iωt).',
    ],
    [
      explained < 0.5,
      `One small cavity explains only ${formatNumber(100 * explained, 2)} % of the misfit. There may be several, or none in the grid, or noise.`,
    ],
    [
      spacing > wavelength / 4,
      `The grid's spacing, ${formatNumber(spacing, 3)}, is over a quarter of the shortest shear wavelength, so it may miss a cavity.`,
    ],
    [
      axes.some((axis, k) => axis.length > 1 && [axis[0], axis.at(-1)].includes(point[k])),
      `The best point, ${formatPoint(point)}, is on the edge of the grid. The cavity may lie beyond it.`,
    ],
    [
      radius > wavelength / 8 || radius > 0.6 * clearance,
      `A cavity of radius ${formatNumber(radius, 3)} is not small beside the wavelength or its depth, so its size is only a rough guess.`,
    ],
  ];
  return doubts.filter(([doubtful]) => doubtful).map(([, warning]) => warning);
}

/**
 * Maps where a cavity is likely in a plate, by the topological sensitivity of the misfit (Martínez-Castro, Faris and
 * Gallego). No cavity is meshed.
 */
export async function imageCavity(problem: ImagingProblem, options: RunOptions = {}): Promise<CavityImage> {
  const { plate, prior, weight, axes, measured } = prepare(problem);
  const maps = await overFrequencies(
    'topological-sensitivity-1',
    imagingWork,
    { plate, measured, axes },
    plate.omega,
    options,
  );
  const total = (of: (map: (typeof maps)[number]) => number): number => maps.reduce((sum, map) => sum + of(map), 0);
  const misfit = (weight * total(({ square }) => square) + prior.weight * prior.volume ** 2) / 2;
  const trials = pointsOf(axes).map((point, p): TrialCavity => {
    const sensitivity = weight * total(({ slope }) => slope[p]) - prior.weight * prior.volume;
    const volume =
      sensitivity < 0 ? -sensitivity / (weight * total(({ curvature }) => curvature[p]) + prior.weight) : 0;
    return {
      point,
      sensitivity,
      volume,
      radius: Math.cbrt((0.75 * volume) / Math.PI),
      explained: volume && (-sensitivity * volume) / (2 * misfit),
    };
  });
  const best = trials.reduce((a, b) => (b.explained > a.explained ? b : a));
  return {
    axes,
    misfit,
    sensitivity: trials.map(({ sensitivity }) => sensitivity),
    volume: trials.map(({ volume }) => volume),
    explained: trials.map(({ explained }) => explained),
    frequencies: range(maps.length).map((k) => ({
      omega: plate.omega[k],
      misfit: (weight * maps[k].square) / 2,
      sensitivity: maps[k].slope.map((value) => weight * value),
    })),
    lowest: trials.reduce((a, b) => (b.sensitivity < a.sensitivity ? b : a)),
    best,
    warnings: warningsOf(plate, axes, best, Math.sqrt(total(({ square }) => square) / total(({ signal }) => signal))),
  };
}
