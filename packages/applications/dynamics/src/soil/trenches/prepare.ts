import type { RingPlace, TransverseSolid } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { resolveSolid, VOIGT } from '@greenbound/materials';
import {
  type Complex,
  formatNumber,
  formatPoint,
  InputError,
  maxAbs,
  range,
  subtract,
  within,
} from '@greenbound/numerics';
import { choiceAt, lossFactorsAt, mapAt, numberAt, omegasOf, soleMaterial, tripleAt } from '../input.ts';
import type { TrenchProblem } from './problem.ts';
import { FINEST, type Site } from './site.ts';
import { slipElements } from './slips.ts';
import { subdomainElements } from './subdomains.ts';

/** A checked problem, with lengths in radii of the disc and stresses in c₄₄. */
export interface Prepared {
  radius: number;
  modulus: number;
  shearSpeed: number;
  /** The force and the moment. */
  load: number[];
  /** By frequency. */
  sites: Site[];
  omega: number[];
  method: NonNullable<TrenchProblem['method']>;
  welded: boolean;
  profile: RingPlace[];
  probes: { point: Point; place: RingPlace }[];
}

/** An undamped soil is the limit of a damped one, which keeps the poles off the path of integration. */
const LEAST_LOSS = 1e-7;
const MOST_ELEMENTS = 700;
/** Points nearer than this part of their radius to a wall or to the disc are on it. */
const TOUCHING = 2e-4;

function soilOf({ damping, ...input }: TrenchProblem['materials'][string], moving: boolean) {
  const { stiffness, density } = resolveSolid(input, 3);
  if (!stiffness) throw new InputError('The soil cannot be quite incompressible here. Take nu = 0.499.', ['nu']);
  const C = VOIGT[3].map(([i, j]) => VOIGT[3].map(([k, m]) => stiffness[i][j][k][m]));
  const [c11, c13, c33, c44, c66] = [C[0][0], C[0][2], C[2][2], C[3][3], C[5][5]];
  const normal = [
    [c11, c11 - 2 * c66, c13],
    [c11 - 2 * c66, c11, c13],
    [c13, c13, c33],
  ];
  const expected = range(6).flatMap((i) =>
    range(6).map((j) => normal[i]?.[j] ?? (i === j ? [c44, c44, c66][i - 3] : 0)),
  );
  if (maxAbs(subtract(C.flat(), expected)) > 1e-4 * c44)
    throw new InputError('The soil must be isotropic, or transversely isotropic about z, with c66 = (c11 − c12)/2.');
  const [lossFactor = 0] = lossFactorsAt(damping, ['lossFactor']);
  const loss = moving ? Math.max(lossFactor, LEAST_LOSS) : 0;
  const damped = (c: number): Complex => [c / c44, (loss * c) / c44];
  const solid: TransverseSolid = {
    c11: damped(c11),
    c13: damped(c13),
    c33: damped(c33),
    c44: damped(c44),
    c66: damped(c66),
    density: 1,
  };
  return { solid, modulus: c44, shearSpeed: Math.sqrt(c44 / numberAt(density, ['rho'], 'a positive number')) };
}

function trenchesOf({ trenches = [], method }: TrenchProblem, radius: number): Site['trenches'] {
  const scaled = trenches.map((trench, k) => {
    mapAt(trench, ['trenches', k], ['radius', 'depth']);
    const [own, depth] = (['radius', 'depth'] as const).map((key) =>
      numberAt(trench[key], ['trenches', k, key], 'a positive number'),
    );
    const near = [radius, ...trenches.slice(0, k).map((other) => other.radius)].find(
      (other, j) => (j === 0 ? own - other : Math.abs(own - other)) < 0.02 * own,
    );
    if (near !== undefined) {
      throw new InputError(
        `A trench must lie outside the disc, and 2 % of its radius clear of it and of other trenches, but the radius ${own} is not clear of ${near}.`,
        ['trenches', k, 'radius'],
      );
    }
    if (method === 'subdomains' && depth !== trenches[0].depth)
      throw new InputError('The method "subdomains" needs trenches of one depth. The default method does not.', [
        'trenches',
        k,
        'depth',
      ]);
    return { radius: own / radius, depth: depth / radius };
  });
  return scaled.sort((a, b) => a.radius - b.radius);
}

/** Radii in the middle of even steps between the disc, the trenches and the end. */
function profileOf({ profile = {} }: TrenchProblem, radius: number, trenches: Site['trenches']): RingPlace[] {
  const last = trenches.at(-1)?.radius ?? 1;
  const { to = radius * Math.max(10, 2 * last), points = 40 } = mapAt(profile, ['profile'], ['to', 'points']);
  const end = numberAt(to, ['profile', 'to']) / radius;
  if (!(end >= 1.1 * last))
    throw new InputError(
      `The profile must reach beyond the disc and the trenches, to ${formatNumber(1.1 * last * radius)} at least.`,
      ['profile', 'to'],
    );
  if (!(Number.isInteger(points) && points >= 1 && points <= 400))
    throw new InputError(`The profile must have from 1 to 400 points, but has ${points}.`, ['profile', 'points']);
  const stops = [1, ...trenches.map((trench) => trench.radius), end];
  return stops.slice(1).flatMap((stop, k) => {
    const width = stop - stops[k];
    const count = Math.ceil((points * width) / (end - 1));
    return range(count).map((j): RingPlace => [stops[k] + (width * (j + 0.5)) / count, 0]);
  });
}

function placeOf(point: Point, radius: number, trenches: Site['trenches']): RingPlace {
  const [x, y, z] = tripleAt(point, []);
  const [distance, depth] = [Math.hypot(x, y) / radius, Math.abs(z) / radius];
  if (z > 0) throw new InputError(`The probe at ${formatPoint(point)} is above the ground, which is z ≤ 0.`);
  if (
    trenches.some(
      (trench) => Math.hypot(distance - trench.radius, Math.max(0, depth - trench.depth)) < TOUCHING * trench.radius,
    )
  )
    throw new InputError(
      `The probe at ${formatPoint(point)} is in a trench, whose two walls move apart. Move it to one side.`,
    );
  if (distance < 1 + TOUCHING && depth < TOUCHING) return [Math.min(distance, 1), 0];
  // Keep clear of the edges of the elements that join subdomains.
  const [base, margin] = [trenches[0]?.depth ?? -1, (TOUCHING * (trenches.at(-1)?.radius ?? 0)) / 4];
  return [distance, Math.abs(depth - base) < margin ? base + margin : depth];
}

/** Refuses all that cannot be solved. */
export function prepare(problem: TrenchProblem): Prepared {
  mapAt(
    problem,
    [],
    ['materials', 'foundation', 'trenches', 'analysis', 'profile', 'probes', 'method', 'welded', 'fineness'],
  );
  const { method = 'slips', welded = false, fineness = 1, probes = [] } = problem;
  choiceAt(method, 'method', ['slips', 'subdomains']);
  if (welded && method !== 'subdomains')
    throw new InputError('"welded" is a check of the method "subdomains".', ['welded']);
  if (!(numberAt(fineness, ['fineness']) >= 0.25))
    throw new InputError(`"fineness" must be at least 0.25, but is ${fineness}.`, ['fineness']);
  const [material, path] = soleMaterial(problem.materials);
  const { analysis } = problem;
  if (analysis?.type === 'static') mapAt(analysis, ['analysis'], ['type']);
  const omega = analysis?.type === 'static' ? [0] : omegasOf(analysis);
  const { solid, modulus, shearSpeed } = within(path, () => soilOf(material, omega[0] > 0));
  const foundation = mapAt(problem.foundation, ['foundation'], ['radius', 'force', 'moment']);
  const radius = numberAt(foundation.radius, ['foundation', 'radius'], 'a positive number');
  const { moment = 0, force = foundation.moment === undefined ? 1 : 0 } = foundation;
  const load = [numberAt(force, ['foundation', 'force']), numberAt(moment, ['foundation', 'moment']) / radius];
  if (maxAbs(load) === 0) throw new InputError('The foundation needs a force or a moment.', ['foundation']);
  const trenches = trenchesOf(problem, radius);

  const sites = omega.map((value) => {
    const site = { solid, frequency: (value * radius) / shearSpeed, trenches, fineness, level: FINEST };
    const count =
      site.frequency * fineness > MOST_ELEMENTS
        ? Infinity
        : (method === 'slips' ? slipElements : subdomainElements)(site).length;
    if (count <= MOST_ELEMENTS) return site;
    throw new InputError(
      `At ω = ${formatNumber(value)} the shear wavelength is ${formatNumber((2 * Math.PI * shearSpeed) / value, 3)}, for which more than ${MOST_ELEMENTS} elements are needed. Lower the frequency or "fineness".`,
      ['analysis'],
    );
  });
  return {
    radius,
    modulus,
    shearSpeed,
    load: load.map((value) => value / (modulus * radius)),
    sites,
    omega,
    method,
    welded,
    profile: profileOf(problem, radius, trenches),
    probes: probes.map((point, k) => ({ point, place: within(['probes', k], () => placeOf(point, radius, trenches)) })),
  };
}
