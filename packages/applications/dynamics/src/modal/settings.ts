import { InputError, refuseUnknownKeys, unknownName, within } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import type { ModalAnalysis, ModalProblem } from './problem.ts';

/** A checked analysis, with its limits in radians. */
export interface Settings extends Required<Pick<ModalAnalysis, 'fields' | 'degree' | 'eigensolver'>> {
  method: NonNullable<ModalProblem['method']>;
  least: number;
  most: number;
  interval: number | undefined;
}

const INTERVAL_KEYS = ['interval', 'degree', 'eigensolver'] as const;

function limit(analysis: ModalAnalysis, end: 'Min' | 'Max'): number | undefined {
  const keys = ([`omega${end}`, `frequency${end}`] as const).filter((key) => analysis[key] !== undefined);
  if (keys.length > 1) throw new InputError(`Give ${keys[0]} or ${keys[1]}, not both.`, [keys[1]]);
  if (keys.length === 0) return undefined;
  const value = statics.finite(analysis[keys[0]], keys);
  if (end === 'Max' ? value <= 0 : value < 0)
    throw new InputError(`${keys[0]} must be ${end === 'Max' ? 'above 0' : '0 or more'}, but is ${value}.`, keys);
  return keys[0].startsWith('omega') ? value : 2 * Math.PI * value;
}

function oneOf<Name extends string>(what: string, given: Name, names: readonly Name[], key: string): Name {
  if (!names.includes(given)) throw new InputError(unknownName(what, String(given), names), [key]);
  return given;
}

export function settingsOf({ analysis = {}, method = 'chebyshev' }: ModalProblem): Settings {
  oneOf('method', method, ['chebyshev', 'piezoelectric-modes'], 'method');
  return within(['analysis'], () => {
    const limits = ['omegaMax', 'frequencyMax', 'omegaMin', 'frequencyMin'];
    refuseUnknownKeys(analysis, ['type', ...limits, 'fields', ...INTERVAL_KEYS]);
    const { type = 'modal', fields = 24, interval, degree = 1, eigensolver = 'arnoldi' } = analysis;
    oneOf('analysis type', type, ['modal'], 'type');
    const [least = 0, most] = [limit(analysis, 'Min'), limit(analysis, 'Max')];
    if (most === undefined)
      throw new InputError(
        'A modal analysis needs either "omegaMax", in radians, or "frequencyMax", in cycles, for each unit of time.',
        [],
      );
    if (least >= most)
      throw new InputError('The lowest frequency must be below the highest.', [
        analysis.omegaMin === undefined ? 'frequencyMin' : 'omegaMin',
      ]);
    if (!(Number.isInteger(fields) && fields >= 0))
      throw new InputError(`"fields" is a number of modes, so it must be 0, 1, 2, …, but is ${fields}.`, ['fields']);
    const stray = INTERVAL_KEYS.find((key) => analysis[key] !== undefined);
    if (stray && method !== 'piezoelectric-modes')
      throw new InputError(`"${stray}" is for "method: piezoelectric-modes" only.`, [stray]);
    if (interval !== undefined && !(statics.finite(interval, ['interval']) >= 1e-5 * (most - least)))
      throw new InputError(`The interval must be at least 1e-5 of the range searched, but is ${interval}.`, [
        'interval',
      ]);
    if (![1, 2, 3, 4].includes(degree))
      throw new InputError(`The degree must be 1, 2, 3 or 4, but is ${degree}.`, ['degree']);
    oneOf('eigensolver', eigensolver, ['arnoldi', 'qz'], 'eigensolver');
    return { method, least, most, fields, interval, degree, eigensolver };
  });
}
