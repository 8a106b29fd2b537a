// Checks a beam, and finds its stations: the places where a force or a stiffness may jump.
import { extendBasis, formatNumber, InputError, type InputPath, normalize, range } from '@greenbound/numerics';
import { choiceAt, countAt, functionAt, listAt, mapAt, numberAt } from '../checks.ts';
import { findBreak } from './breaks.ts';
import type { BeamProblem } from './problem.ts';

type Profile = (x: number) => number;

/** An end, a support, a point load or a jump. Its lists go by freedom: u, w, slope. */
export interface Station {
  x: number;
  held: (number | undefined)[];
  spring: number[];
  load: number[];
  isSupport: boolean;
}

/** A beam whose input is known to be good. */
export interface Beam {
  length: number;
  EA: Profile;
  EI: Profile;
  load: [Profile, Profile];
  /** The reaction of the ground, without its shear layer, and its derivative in w. */
  ground(x: number, w: number): [number, number];
  groundShear: number;
  nonlinear: boolean;
  /** In order, from one end to the other. */
  stations: Station[];
  steps: number;
  elements?: number;
  probes: number[];
}

const FREEDOMS = ['u', 'w', 'slope'] as const;
const HOLDS = { fixed: [0, 1, 2], hinged: [0, 1], roller: [1], guided: [0, 2] };
const [MOST_STATIONS, MOST_ELEMENTS] = [100, 1000];
/** Places closer than this part of the length are one. */
export const SAME_PLACE = 1e-6;

export function placeOnBeam(x: unknown, length: number, path: InputPath): number {
  const place = numberAt(x, path);
  if (Math.abs(place - length / 2) <= (0.5 + SAME_PLACE) * length) return Math.min(Math.max(place, 0), length);
  throw new InputError(`x = ${place} is off the beam, which runs from 0 to ${formatNumber(length)}.`, path);
}

function groundOf({ foundation }: BeamProblem, length: number) {
  const given = mapAt(foundation, ['linear', 'quadratic', 'cubic', 'shear', 'reaction'], ['foundation']);
  const terms = (['linear', 'quadratic', 'cubic'] as const).map((key) =>
    functionAt(given[key] ?? 0, ['foundation', key], key === 'linear' ? 'not negative' : 'finite'),
  );
  const law = functionAt(given.reaction ?? 0, ['foundation', 'reaction']);
  const ground = (x: number, w: number): [number, number] => {
    const [k1, k2, k3] = [terms[0](x), terms[1](x), terms[2](x)];
    const step = 1e-6 * Math.abs(w) + 1e-12 * length;
    const slope = (law(x, w + step) - law(x, w - step)) / (2 * step);
    return [w * (k1 + w * (k2 + w * k3)) + law(x, w), k1 + w * (2 * k2 + 3 * w * k3) + slope];
  };
  const rested = range(101).find((k) => law((k * length) / 100, 0) !== 0);
  if (rested !== undefined)
    throw new InputError('The reaction must be zero at w = 0. Put the rest in "load".', ['foundation', 'reaction']);
  const profiles = [...terms, (x: number) => law(x, 1e-3 * length), (x: number) => law(x, -1e-3 * length)];
  return { ground, profiles, groundShear: numberAt(given.shear ?? 0, ['foundation', 'shear'], 'not negative') };
}

function stationsOf({ supports, pointLoads }: BeamProblem, length: number, profiles: readonly Profile[]): Station[] {
  const stations: Station[] = [];
  const stationAt = (x: number): Station => {
    const known = stations.find((station) => Math.abs(station.x - x) <= SAME_PLACE * length);
    if (known) return known;
    if (stations.length === MOST_STATIONS)
      throw new InputError(`A beam may have at most ${MOST_STATIONS} supports, point loads, jumps and kinks.`, []);
    const station = { x, held: [], spring: [0, 0, 0], load: [0, 0, 0], isSupport: false };
    stations.push(station);
    stations.sort((a, b) => a.x - b.x);
    return station;
  };
  for (const end of [0, length]) stationAt(end);
  listAt(supports, ['supports']).forEach((entry, k) => {
    const path = ['supports', k];
    const support = mapAt(entry, ['at', 'type', 'spring', ...FREEDOMS], path);
    const station = stationAt(placeOnBeam(support.at, length, [...path, 'at']));
    if (station.isSupport) throw new InputError(`There is a support at x = ${support.at} already.`, [...path, 'at']);
    const holds = support.type === undefined ? [] : choiceAt(HOLDS, support.type, [...path, 'type']);
    const springs = mapAt(support.spring, FREEDOMS, [...path, 'spring']);
    FREEDOMS.forEach((key, d) => {
      if (support[key] !== undefined || holds.includes(d))
        station.held[d] = numberAt(support[key] ?? 0, [...path, key]);
      station.spring[d] = numberAt(springs[key] ?? 0, [...path, 'spring', key], 'not negative');
      if (station.held[d] !== undefined && springs[key] !== undefined)
        throw new InputError(`"${key}" is held here, so a spring on it does nothing.`, [...path, 'spring', key]);
    });
    if (station.held.length === 0 && Object.keys(springs).length === 0)
      throw new InputError('This support holds nothing. Give a "type", a held value or a "spring".', path);
    station.isSupport = true;
  });
  listAt(pointLoads, ['pointLoads']).forEach((entry, k) => {
    const path = ['pointLoads', k];
    const { at, force, moment } = mapAt(entry, ['at', 'force', 'moment'], path);
    if (force === undefined && moment === undefined) throw new InputError('Give a "force" or a "moment".', path);
    const { x = 0, z = 0 } = mapAt(force, ['x', 'z'], [...path, 'force']);
    const { load } = stationAt(placeOnBeam(at, length, [...path, 'at']));
    load[0] += numberAt(x, [...path, 'force', 'x']);
    load[1] += numberAt(z, [...path, 'force', 'z']);
    load[2] += numberAt(moment ?? 0, [...path, 'moment']);
  });
  for (const profile of profiles) {
    for (let k = 1; k < stations.length; ) {
      const place = findBreak(profile, stations[k - 1].x, stations[k].x, 2 * SAME_PLACE * length);
      if (place === undefined) k++;
      else stationAt(place);
    }
  }
  return stations;
}

/** Refuses a beam that can move as a rigid body. One that is free to slide, under no axial load, is held at x = 0. */
function restrain({ stations, length, load, ground }: Beam): void {
  const restrains = ({ held, spring }: Station, d: number): boolean => held[d] !== undefined || spring[d] > 0;
  const samples = stations
    .slice(1)
    .flatMap(({ x }, k) => range(64).map((i) => x + ((stations[k].x - x) * (i + 0.5)) / 64));
  if (!stations.some((station) => restrains(station, 0))) {
    const forces = stations.map((station) => station.load[0]);
    const net = forces.reduce((sum, force) => sum + force);
    if (samples.some((x) => load[0](x) !== 0) || Math.abs(net) > 1e-9 * Math.max(...forces.map(Math.abs)))
      throw new InputError('The beam has an axial load, but no support holds it along x.', ['supports']);
    stations[0].held[0] = 0;
  }
  const points = [
    ...stations.filter((station) => restrains(station, 1)).map(({ x }) => x),
    ...samples.filter((x) => ground(x, 0)[1] > 1e-6 * Math.abs(ground(x, 1e-3 * length)[1])),
  ];
  const rows = points.map((x) => normalize([1, x / length]));
  if (stations.some((station) => restrains(station, 2))) rows.push([0, 1]);
  if (extendBasis([], rows).length === 2) return;
  throw new InputError(
    `The beam can ${points.length > 0 ? 'turn' : 'move along z'} as a rigid body. Add a support, or a foundation with a linear term.`,
    ['supports'],
  );
}

export function beamOf(problem: BeamProblem): Beam {
  const { elements, theory, steps, probes, ...given } = mapAt(
    problem,
    ['length', 'EA', 'EI', 'supports', 'foundation', 'load', 'pointLoads', 'theory', 'elements', 'steps', 'probes'],
    [],
  );
  const length = numberAt(given.length, ['length'], 'positive');
  const [EA, EI] = (['EA', 'EI'] as const).map((key) => functionAt(given[key], [key], 'positive'));
  const { x = 0, z = 0 } = mapAt(given.load, ['x', 'z'], ['load']);
  const load: Beam['load'] = [functionAt(x, ['load', 'x']), functionAt(z, ['load', 'z'])];
  const { profiles, ...ground } = groundOf(problem, length);
  const beam = {
    ...{ length, EA, EI, load, ...ground },
    nonlinear: choiceAt({ nonlinear: true, linear: false }, theory ?? 'nonlinear', ['theory']),
    stations: stationsOf(problem, length, [EA, EI, ...load, ...profiles]),
    steps: countAt(steps ?? 10, ['steps'], 1, 1000),
    elements: elements === undefined ? elements : countAt(elements, ['elements'], 4, MOST_ELEMENTS),
    probes: listAt(probes, ['probes']).map((probe, k) => placeOnBeam(probe, length, ['probes', k])),
  };
  restrain(beam);
  return beam;
}
