import type { Point } from '@greenbound/geometry';
import { Complex, maxAbs } from '@greenbound/numerics';
import { groundMotion } from './ground-motion.ts';
import type { Prepared } from './prepare.ts';
import type { RingMotion, TrenchResult } from './problem.ts';
import { LEVELS, type Response, type Site } from './site.ts';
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
function limitBySlips(prepared: Prepared, site: Site): { table: Table; rougher: Table; unknowns: number } {
  const responses = LEVELS.map((level) => bySlips({ ...site, level }));
  const tables = responses.map((response) => tableOf(prepared, site, response));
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

function displacementAt([x, y]: Point, [h, d, m]: Complex[]): Complex[] {
  const angle = Math.atan2(y, x);
  return [add(h, scale(d, Math.cos(2 * angle))), scale(d, Math.sin(2 * angle)), scale(m, -Math.cos(angle))];
}

/** Solves one frequency, with the trenches and without. */
export function trenchesAt(prepared: Prepared, index: number): TrenchResult {
  const { radius, modulus, load, welded } = prepared;
  const site = prepared.sites[index];
  const plain = limitBySlips(prepared, { ...site, trenches: [] });
  let found = welded || site.trenches.length === 0 ? plain : limitBySlips(prepared, site);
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
    };
    return { radius: distance * radius, motion, withoutTrenches, ratio };
  });
  const outside = profile.filter((ring) => ring.radius > radius * (site.trenches.at(-1)?.radius ?? 1));
  return {
    omega: prepared.omega[index],
    a0: site.frequency,
    unknowns: found.unknowns,
    compliance,
    complianceWithoutTrenches,
    sliding,
    rocking,
    profile,
    amplitudeRatio: outside.reduce((sum, { ratio }) => sum + ratio.horizontal, 0) / outside.length,
    probes: prepared.probes.map(({ point }, k) => {
      const [displacement, displacementWithoutTrenches] = [found, plain].map(({ table }) =>
        displacementAt(point, table[2 + profile.length + k]),
      );
      return { point, displacement, displacementWithoutTrenches };
    }),
    errorEstimate: gapOf(found.table, found.rougher, plain.table),
  };
}
