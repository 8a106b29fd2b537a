// Checks of the values that describe a beam or a plate.
import {
  formatPoint,
  InputError,
  type InputPath,
  type RunOptions,
  refuseUnknownKeys,
  unknownName,
} from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';

const RANGES = {
  finite: ['a finite number', () => true],
  positive: ['a number above zero', (value: number) => value > 0],
  'not negative': ['a number that is not negative', (value: number) => value >= 0],
} as const;

type Range = keyof typeof RANGES;

const nameOf = (path: InputPath): string => `"${path.findLast((key) => typeof key === 'string')}"`;
const fits = (value: unknown, range: Range): value is number =>
  Number.isFinite(value) && RANGES[range][1](value as number);

export function numberAt(value: unknown, path: InputPath, range: Range = 'finite'): number {
  if (fits(value, range)) return value;
  throw new InputError(`${nameOf(path)} must be ${RANGES[range][0]}, but is ${value}.`, path);
}

export function countAt(value: unknown, path: InputPath, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${nameOf(path)} must be a whole number from ${least} to ${most}, but is ${value}.`, path);
}

/** A number or a function of the coordinates, as a function whose every value is checked. */
export function functionAt<Place extends number[]>(
  given: number | ((...place: Place) => number) | undefined,
  path: InputPath,
  range: Range = 'finite',
): (...place: Place) => number {
  if (typeof given !== 'function') {
    const value = numberAt(given, path, range);
    return () => value;
  }
  return (...place) => {
    const value = given(...place);
    if (fits(value, range)) return value;
    throw new InputError(
      `${nameOf(path)} must be ${RANGES[range][0]}, but is ${value} at ${formatPoint(place)}.`,
      path,
    );
  };
}

/** A map with no other keys than `known`. One that is left out is empty. */
export function mapAt<Given extends object>(
  given: Given | undefined,
  known: readonly (keyof Given & string)[],
  path: InputPath,
): Partial<Given> {
  if (given === undefined) return {};
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new InputError(`Expected a map with some of the keys ${known.join(', ')}.`, path);
  refuseUnknownKeys(given, known, path);
  return given;
}

/** A list. One that is left out is empty. */
export function listAt<Entry>(given: readonly Entry[] | undefined, path: InputPath): readonly Entry[] {
  if (given === undefined || Array.isArray(given)) return given ?? [];
  throw new InputError(`${nameOf(path)} must be a list.`, path);
}

/** The entry of `table` that `name` chooses. */
export function choiceAt<Entry>(table: Readonly<Record<string, Entry>>, name: unknown, path: InputPath): Entry {
  if (typeof name === 'string' && Object.hasOwn(table, name)) return table[name];
  throw new InputError(unknownName(String(path.at(-1)), String(name), Object.keys(table)), path);
}

/** Tells of progress, lets the event loop run, and throws once the caller has aborted. */
export type Reporter = (phase: string, fraction: number) => Promise<void>;

/** These problems are small, so they run on the calling thread. */
export function reporterOf({ onProgress, signal }: RunOptions): Reporter {
  const team = startTeam({ onProgress, signal, threads: 1 });
  return (phase, fraction) => team.report(phase, fraction);
}
