import { type Complex, formatNumber, InputError, unknownName, within } from '@greenbound/numerics';
import { mapAt, numberAt } from '../input.ts';
import type { Measurement } from './problem.ts';
import { COMPONENTS, isUnderLoad, type Plate, type Reading } from './survey.ts';

/** A measurement's frequency may be rounded this much. */
const SAME_FREQUENCY = 1e-5;

export type Measured = Reading & { displacement: Complex };

function readingOf(plate: Plate, measurement: Measurement): Measured & { frequency: number } {
  const { omega, component, displacement } = mapAt(
    measurement,
    [],
    ['omega', 'source', 'receiver', 'component', 'displacement'],
  );
  const gaps = plate.omega.map((value) => Math.abs(numberAt(omega, ['omega']) / value - 1));
  const frequency = gaps.indexOf(Math.min(...gaps));
  if (gaps[frequency] > SAME_FREQUENCY)
    throw new InputError(
      `ω = ${formatNumber(omega)} is not among the survey's frequencies; the nearest is ω = ${formatNumber(plate.omega[frequency])}.`,
      ['omega'],
    );
  const [shot, receiver] = (['source', 'receiver'] as const).map((key) => {
    const [number, count] = [measurement[key], (key === 'source' ? plate.shots : plate.receivers).length];
    if (Number.isInteger(number) && number >= 1 && number <= count) return number - 1;
    throw new InputError(`There is no ${key} ${number}: they are numbered from 1 to ${count}.`, [key]);
  });
  if (!COMPONENTS.includes(component))
    throw new InputError(unknownName('component', String(component), COMPONENTS), ['component']);
  if (displacement?.length !== 2 || !displacement.every(Number.isFinite))
    throw new InputError('The displacement must be two finite numbers, [re, im].', ['displacement']);
  const reading = { frequency, shot, receiver, axis: COMPONENTS.indexOf(component), displacement };
  if (isUnderLoad(plate, reading))
    throw new InputError(
      `Receiver ${receiver + 1} lies on source ${shot + 1}, where a point force gives an infinite displacement. Leave this reading out.`,
    );
  return reading;
}

/** The measurements of each frequency. */
export function sortMeasurements(plate: Plate, measurements: readonly Measurement[]): Measured[][] {
  const sorted = plate.omega.map(() => new Map<string, Measured>());
  (measurements ?? []).forEach((measurement, k) => {
    const { frequency, ...reading } = within(['measurements', k], () => readingOf(plate, measurement));
    const key = `${reading.shot} ${reading.receiver} ${reading.axis}`;
    if (sorted[frequency].has(key)) throw new InputError('This reading is given twice.', ['measurements', k]);
    sorted[frequency].set(key, reading);
  });
  const empty = sorted.findIndex(({ size }) => size === 0);
  if (empty >= 0)
    throw new InputError(`There is no measurement at ω = ${formatNumber(plate.omega[empty])}.`, ['analysis']);
  return sorted.map((readings) => [...readings.values()]);
}
