import type { Point } from '@greenbound/geometry';
import { Complex, maxAbs } from '@greenbound/numerics';
import type { Pause } from '../sweep.ts';
import { groundMotion } from './ground-motion.ts';
import type { Prepared } from './prepare.ts';
import type { RingMotion, TrenchResult } from './problem.ts';
import { FINEST, LEVELS, type Response, type Site } from './site.ts';
import { bySlips } from './slips.ts';
import { bySubdomains } from './subdomains.ts';

const { abs, add, scale, subtract } = Complex;

/** The two rows of the compliance, and then (h, d, m) at each place of the profile and each probe. */
type Table = Complex[][];

function tableOf({ load, profile, probes }: Prepared, site: Site, response: Response): Table {
  return [
    ...response.compliance,
    ...groundMotion(site, response, load, [...profile, ...probes.map(({ place }) => place)]),
  ];
}

/** The value at no element size of the polynomial through the tables of some levels. */
function extrapolate(tables: readonly Table[], levels: readonly number[]): Table {
  const weights = levels.map((a) => levels.reduce((weight, b) => (a === b ? weight : (weight * a) / (a - b)), 1));
  return tables[0].map((row, i) =>
    row.map((_, j) => tables.reduce<Complex>((sum, table, k) => add(sum, scale(table[i][j], weights[k])), [0, 0])),
  );
}

/** The slips' error is of first order, so three meshes give a much better answer, and two a `rougher` one. */
async function limitBySlips(
  prepared: Prepared,
  site: Site,
  pause: Pause,
): Promise<{ table: Table; rougher: Table; unknowns: number }> {
  const [responses, tables]: [Response[], Table[]] = [[], []];
  for (const [k, level] of LEVELS.entries()) {
    responses.push(bySlips({ ...site, level }));
    tables.push(tableOf(prepared, site, responses[k]));
    await pause((level / FINEST) ** 3);
  }
  return {
    table: extrapolate(tables, LEVELS),
    rougher: extrapolate(tables.slice(1), LEVELS.slice(1)),
    unknowns: responses[2].unknowns,
  };
}

const sizeOf = (row: readonly Complex[]): number => Math.hypot(...row.flat());

/** The largest gap between two tables, row by row, as a part of the motion with or without trenches. */
const gapOf = (table: Table, other: Table, plain: Table): number =>
  maxAbs(
    table.map(
      (row, i) => sizeOf(row.map((value, j) => subtract(value, other[i][j]))) / Math.max(sizeOf(row), sizeOf(plain[i])),
    ),
  );

const ringMotionOf = ([h, d, m]: Complex[]): RingMotion => ({
  horizontal: h,
  radial: add(h, d),
  tangential: subtract(h, d),
  vertical: scale(m, -1),
});

/** The root mean square of the whole displacement around a circle. */
const meanAmplitudeOf = ([h, d, m]: Complex[]): number => sizeOf([h, d, scale(m, Math.SQRT1_2)]);

function displacementAt([x, y]: Point, [h, d, m]: Complex[]): Complex[] {
  const angle = Math.atan2(y, x);
  return [add(h, scale(d, Math.cos(2 * angle))), scale(d, Math.sin(2 * angle)), scale(m, -Math.cos(angle))];
}

/** Solves one frequency, with the trenches and without. */
export async function trenchesAt(prepared: Prepared, index: number, pause: Pause): Promise<TrenchResult> {
  const { radius, modulus, load, welded } = prepared;
  const site = prepared.sites[index];
  const plain = await limitBySlips(prepared, { ...site, trenches: [] }, (part) => pause(0.1 * part));
  let found =
    welded || site.trenches.length === 0
      ? plain
      : await limitBySlips(prepared, site, (part) => pause(0.1 + 0.8 * part));
  if (prepared.method === 'subdomains') {
    const response = bySubdomains(site, welded);
    found = { table: tableOf(prepared, site, response), rougher: found.table, unknowns: response.unknowns };
  }
  const [compliance, complianceWithoutTrenches] = [found, plain].map(({ table }) =>
    table.slice(0, 2).map((row, i) => row.map((value, j) => scale(value, 1 / (modulus * radius ** (1 + i + j))))),
  );
  const [sliding, rocking] = found.table
    .slice(0, 2)
    .map((row, i) => scale(add(scale(row[0], load[0]), scale(row[1], load[1])), 1 / radius ** i));
  const profile = prepared.profile.map(([distance], k) => {
    const [motion, withoutTrenches] = [found, plain].map(({ table }) => ringMotionOf(table[2 + k]));
    const of = (key: keyof RingMotion): number => abs(motion[key]) / abs(withoutTrenches[key]);
    const ratio = {
      horizontal: of('horizontal'),
      radial: of('radial'),
      tangential: of('tangential'),
      vertical: of('vertical'),
      overall: meanAmplitudeOf(found.table[2 + k]) / meanAmplitudeOf(plain.table[2 + k]),
    };
    return { radius: distance * radius, motion, withoutTrenches, ratio };
  });
  const outside = profile.filter((ring) => ring.radius > radius * (site.trenches.at(-1)?.radius ?? 1));
  return {
    omega: prepared.omega[index],
    frequency: Number((prepared.omega[index] / (2 * Math.PI)).toPrecision(15)),
    a0: site.frequency,
    unknowns: found.unknowns,
    compliance,
    complianceWithoutTrenches,
    sliding,
    rocking,
    profile,
    amplitudeRatio: outside.reduce((sum, { ratio }) => sum + ratio.horizontal, 0) / outside.length,
    overallRatio: outside.reduce((sum, { ratio }) => sum + ratio.overall, 0) / outside.length,
    probes: prepared.probes.map(({ point }, k) => {
      const [displacement, displacementWithoutTrenches] = [found, plain].map(({ table }) =>
        displacementAt(point, table[2 + profile.length + k]),
      );
      return { point, displacement, displacementWithoutTrenches };
    }),
    errorEstimate: gapOf(found.table, found.rougher, plain.table),
  };
}
