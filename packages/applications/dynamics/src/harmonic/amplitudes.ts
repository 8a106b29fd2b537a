import type { State, SurfaceFunction } from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { add, Complex, InputError, type InputPath, scale } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import type { Amplitude } from './problem.ts';

/** An amplitude at one frequency, as a function that gives its two parts and refuses any that is not finite. */
export function phasorOf(given: Amplitude, omega: number, path: InputPath): SurfaceFunction<[number, number]> {
  if (Array.isArray(given) && given.length !== 2)
    throw new InputError(`A complex number is [re, im], but this list has ${given.length} entries.`, path);
  const parts: Amplitude[] = Array.isArray(given) ? given : [given, typeof given === 'function' ? given : 0];
  const [re, im] = parts.map((part, k) =>
    statics.checked(
      typeof part === 'function'
        ? (point: Point, normal: Point) => Complex.from(part(point, normal, omega))?.[Array.isArray(given) ? 0 : k]
        : (part as number),
      path,
    ),
  );
  return (point, normal) => [re(point, normal), im(point, normal)];
}

/** A complex flux, with all its real rows first, times a factor. */
export function fluxTimes(flux: State['flux'], [re, im]: Complex): number[][] {
  const count = flux.length / 2;
  return flux.map((row, j) =>
    j < count ? add(scale(row, re), flux[count + j], -im) : add(scale(row, re), flux[j - count], im),
  );
}

/** Joins two values of one shape, such as two maps of lists, into one of complex numbers. */
export function joinParts(re: unknown, im: unknown): unknown {
  if (typeof re === 'number') return [re + 0, (im as number) + 0];
  if (Array.isArray(re)) return re.map((value, k) => joinParts(value, (im as unknown[])[k]));
  return Object.fromEntries(
    Object.entries(re as object).map(([key, value]) => [key, joinParts(value, (im as Record<string, unknown>)[key])]),
  );
}
