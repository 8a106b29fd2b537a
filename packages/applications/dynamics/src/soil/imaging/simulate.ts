import { type Boundary, createBoundary, fieldsOf, type Medium, place, solveBoundary } from '@greenbound/assembly';
import { type Mesh, type Point, repairMesh } from '@greenbound/geometry';
import {
  type Complex,
  formatNumber,
  formatPoint,
  InputError,
  type InputPath,
  maxAbs,
  type RunOptions,
  within,
} from '@greenbound/numerics';
import type { SweepWork } from '@greenbound/parallel';
import { choiceAt, mapAt } from '../input.ts';
import { overFrequencies, type Step } from '../sweep.ts';
import { shortestWavelength } from './grid.ts';
import type { Measurement, SimulatedSurvey, Survey } from './problem.ts';
import { intactReadings, visitSensitivities } from './sensitivity.ts';
import {
  COMPONENTS,
  inPlate,
  kernelOf,
  labelOf,
  type Plate,
  plateOf,
  type Reading,
  readingsOf,
  SURVEY_KEYS,
} from './survey.ts';

/** A cavity must leave this part of the thickness to each face. */
const LEAST_LIGAMENT = 0.01;

function boundaryOf(plate: Plate, mesh: Mesh, omega: number): Boundary {
  const { shearModulus, shearSpeed, thickness } = plate;
  const medium: Medium = {
    fundamental: kernelOf(plate, omega),
    stiffness: [shearModulus, shearModulus, shearModulus],
    surfaceFlux() {
      throw new Error('A survey reads no stress on a cavity.');
    },
    freePlanes: [
      { axis: 2, position: 0, outward: -1 },
      { axis: 2, position: thickness, outward: 1 },
    ],
    resonantWavenumber: omega / shearSpeed,
  };
  const regions = [{ name: 'The plate', medium, elements: [...mesh.elements.keys()], exterior: true }];
  return within(['mesh'], () => createBoundary({ mesh, regions, vectorComponents: 3 }));
}

function placeSensor(boundary: Boundary, point: Point, path: InputPath) {
  const placed = within(path, () => place(boundary, point, 'The point'));
  if (placed.onSurface) throw new InputError(`The point ${formatPoint(point)} is on a cavity.`, path);
  return placed;
}

function prepare(survey: SimulatedSurvey): { plate: Plate; readings: Reading[]; mesh?: Mesh; warnings: string[] } {
  const { components = COMPONENTS } = mapAt(survey, [], [...SURVEY_KEYS, 'mesh', 'components']);
  const plate = plateOf(survey);
  const readings = readingsOf(
    plate,
    [...new Set(components)].map((name) => choiceAt(name, 'components', COMPONENTS)),
  );
  if (readings.length === 0)
    throw new InputError('Nothing is recorded: give a component, and a receiver that is not on the source.', [
      'receivers',
    ]);
  if (!survey.mesh) return { plate, readings, warnings: [] };
  if (survey.mesh.dimension !== 3) throw new InputError('A cavity needs a mesh of surfaces.', ['mesh']);
  const { mesh } = within(['mesh'], () => repairMesh(survey.mesh as Mesh));
  const near = mesh.nodes.find(([, , z]) => Math.abs(z / plate.thickness - 0.5) > 0.5 - LEAST_LIGAMENT);
  if (near)
    throw new InputError(
      `A cavity must stay 1 % of the thickness inside the plate 0 ≤ z ≤ ${plate.thickness}, but has a node at ${formatPoint(near)}.`,
      ['mesh'],
    );
  const boundary = boundaryOf(plate, mesh, plate.omega[0]);
  for (const [k, point] of plate.receivers.entries()) placeSensor(boundary, point, ['receivers', k]);
  for (const [k, { point }] of plate.shots.flat().entries()) placeSensor(boundary, point, ['sources', k]);
  const nodes =
    (shortestWavelength(plate) * boundary.space.order) / (2 * maxAbs(boundary.panels.map(({ radius }) => radius)));
  const warnings =
    nodes < 6
      ? [`The cavity's mesh has only ${formatNumber(nodes, 2)} nodes to the shortest shear wavelength. Refine it.`]
      : [];
  return { plate, readings, mesh, warnings };
}

async function withCavities(
  plate: Plate,
  mesh: Mesh,
  omega: number,
  readings: readonly Reading[],
  options: RunOptions,
) {
  const boundary = boundaryOf(plate, mesh, omega);
  const loadCases = plate.shots.map((shot) => ({
    loads: [],
    pointSources: shot.map(({ point, force }) => ({ point, strength: [...force, 0, 0, 0] })),
  }));
  const solution = await solveBoundary(boundary, { supports: [], loadCases }, options);
  const places = plate.receivers.map((point) => place(boundary, point, 'The receiver'));
  const states = await fieldsOf(solution).inside(places, options);
  const values = readings.map(
    ({ shot, receiver, axis }): Complex => [states[receiver][shot].field[axis], states[receiver][shot].field[3 + axis]],
  );
  return { values, unknowns: solution.plan.size, warnings: solution.warnings };
}

export const surveyWork: SweepWork<
  { plate: Plate; readings: Reading[]; mesh?: Mesh },
  Step,
  Awaited<ReturnType<typeof withCavities>>
> = {
  module: import.meta.url,
  name: 'surveyWork',
  create:
    ({ plate, readings, mesh }) =>
    async ({ omega }, options) =>
      mesh
        ? withCavities(plate, mesh, omega, readings, options)
        : { values: intactReadings(plate, kernelOf(plate, omega), readings), unknowns: 0, warnings: [] },
};

/**
 * What a survey would measure: on the intact plate, or by boundary elements on its cavities alone. A receiver records
 * nothing from a source that it lies on.
 */
export async function simulateSurvey(
  survey: SimulatedSurvey,
  options: RunOptions = {},
): Promise<{ measurements: Measurement[]; unknowns: number; warnings: string[] }> {
  const { plate, readings, mesh, warnings } = prepare(survey);
  const bytes = 16 * (3 * (mesh?.nodes.length ?? 0)) ** 2;
  const results = await overFrequencies('survey-1', surveyWork, { plate, readings, mesh }, plate.omega, options, bytes);
  return {
    measurements: results.flatMap(({ values }, k) =>
      readings.map((reading, r) => ({ ...labelOf(plate.omega[k], reading), displacement: values[r] })),
    ),
    unknowns: results[0].unknowns,
    warnings: [...new Set([...warnings, ...results.flatMap((result) => result.warnings)])],
  };
}

/** Refuses all that {@link simulateSurvey} would, and lists its readings. */
export function checkSurvey(survey: SimulatedSurvey): {
  readings: Omit<Measurement, 'displacement'>[];
  warnings: string[];
} {
  const { plate, readings, warnings } = prepare(survey);
  return { readings: plate.omega.flatMap((omega) => readings.map((reading) => labelOf(omega, reading))), warnings };
}

/** ∂u/∂V of every reading, for a small spherical cavity at `point`, in the order of {@link simulateSurvey}. */
export function surveySensitivity(survey: Survey, point: Point): Measurement[] {
  const plate = plateOf(mapAt(survey, [], SURVEY_KEYS));
  const [readings, centre] = [readingsOf(plate), inPlate(point, plate.thickness, ['point'])];
  return plate.omega.flatMap((omega) => {
    const found: Measurement[] = [];
    visitSensitivities(plate, kernelOf(plate, omega), omega, readings, [centre], (_, slopes) => {
      for (const [r, reading] of readings.entries())
        found.push({ ...labelOf(omega, reading), displacement: [slopes[2 * r], slopes[2 * r + 1]] });
    });
    return found;
  });
}
