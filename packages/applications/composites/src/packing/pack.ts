import { formatNumber, InputError, range, unknownName } from '@greenbound/numerics';
import { randomCentres } from './random.ts';

/** How equal circles or spheres are laid out. With the cell's size, give `fraction` or `radius`; without it, either or both. */
export interface Packing {
  /** For spheres, `square` is simple cubic and `hexagonal` is close-packed. */
  type: 'random' | 'square' | 'hexagonal';
  /** Default: the fewest that make the pattern. */
  count?: number;
  /** The part of the cell within the radius, so without any coating. */
  fraction?: number;
  radius?: number;
  /** For `random`: the same whole number always gives the same layout. Default 1. */
  seed?: number;
  /** For `random`: the least gap between two inclusions, as a part of the radius. Default 0.1. */
  gap?: number;
}

/** The keys of a {@link Packing}. */
export const PACKING_KEYS = ['type', 'count', 'fraction', 'radius', 'seed', 'gap'] as const;

/** Where a packing goes. */
export interface PackingRoom {
  dimension: 2 | 3;
  /** The cell spans from the origin to here. Default: the pattern's own shape, sized by radius and fraction, or else 1 along x. */
  size?: readonly number[];
  /** What a coating adds to the radius. */
  coating?: number;
  /** True keeps a random packing half a gap clear of the walls. Otherwise it is periodic, and crosses them. */
  clearOfWalls?: boolean;
}

/** Equal inclusions in a cell. */
export interface Packed {
  size: number[];
  radius: number;
  centres: number[][];
}

const [ROOT_3, MOST] = [Math.sqrt(3), 1e6];

/** One repeat of each pattern at unit pitch: its sides, and the centres as parts of them. In 2D, the first two of each. */
const PATTERNS = {
  square: { sides: [1, 1, 1], centres: [[0.5, 0.5, 0.5]] },
  hexagonal: {
    sides: [1, ROOT_3, Math.sqrt(8 / 3)],
    centres: [
      [0, 0, 0],
      [1 / 2, 1 / 2, 0],
      [1 / 2, 1 / 6, 1 / 2],
      [0, 2 / 3, 1 / 2],
    ],
  },
};

const productOf = (values: readonly number[]): number => values.reduce((a, b) => a * b);

function refuseBadValues(packing: Packing): void {
  const { type, count, fraction, radius, seed, gap } = packing;
  const types = ['random', 'square', 'hexagonal'];
  if (!types.includes(type)) throw new InputError(unknownName('packing', String(type), types), ['type']);
  const demand = (key: keyof Packing, holds: boolean, what: string): void => {
    if (packing[key] !== undefined && !holds)
      throw new InputError(`The packing's ${key} must be ${what}, but is ${packing[key]}.`, [key]);
  };
  demand(
    'count',
    Number.isInteger(count) && Number(count) >= 1 && Number(count) <= MOST,
    `a whole number from 1 to ${MOST}`,
  );
  demand('fraction', Number(fraction) > 0 && Number(fraction) < 1, 'above 0 and below 1');
  demand('radius', Number(radius) > 0 && Number.isFinite(radius), 'above zero');
  demand('seed', Number.isInteger(seed) && Math.abs(Number(seed)) < 2 ** 31, 'a whole number of at most nine digits');
  demand('gap', Number(gap) > 0 && Number.isFinite(gap), 'above zero');
  for (const key of ['seed', 'gap'] as const) demand(key, type === 'random', 'left out unless the type is random');
  if (fraction === undefined && radius === undefined) throw new InputError('The packing needs a fraction or a radius.');
  if (type === 'random' && count === undefined) throw new InputError('A random packing needs a count.');
}

/** Lays out equal circles or spheres. A refusal has the packing's key at fault as its path. */
export function pack(packing: Packing, { dimension, size: given, coating = 0, clearOfWalls }: PackingRoom): Packed {
  refuseBadValues(packing);
  const { type, fraction, seed = 1, gap = 0.1 } = packing;
  const pattern = PATTERNS[type === 'hexagonal' ? type : 'square'];
  const sides = pattern.sides.slice(0, dimension);
  const basis = pattern.centres.filter(([, , z]) => dimension === 3 || z === pattern.centres[0][2]);
  const count = packing.count ?? basis.length;
  const unitVolumes = count * (dimension === 2 ? Math.PI : (4 * Math.PI) / 3);
  const both = fraction !== undefined && packing.radius !== undefined;
  if (both && given)
    throw new InputError('The size of the cell is given, so give the fraction or the radius, not both.', ['radius']);
  const width = both ? (packing.radius as number) * (unitVolumes / fraction / productOf(sides)) ** (1 / dimension) : 1;
  const size = given ? [...given] : sides.map((side) => side * width);
  const radius = packing.radius ?? (((fraction as number) * productOf(size)) / unitVolumes) ** (1 / dimension);
  const filled = formatNumber((unitVolumes * radius ** dimension) / productOf(size), 4);
  const culprit = [fraction === undefined ? 'radius' : 'fraction'];

  if (type === 'random') {
    const spacing = 2 * (radius + coating) + gap * radius;
    const roomy = spacing <= Math.min(...size) && unitVolumes * (spacing / 2) ** dimension < 0.91 * productOf(size);
    const centres = roomy && randomCentres(count, size, spacing, seed, clearOfWalls ? spacing / 2 : undefined);
    if (centres) return { size, radius, centres };
    throw new InputError(
      `${count} inclusions do not fit at random at the fraction ${filled} with a gap of ${gap} radii${clearOfWalls ? ', clear of the walls' : ''}. Lower the fraction or the gap, or try another count or seed.`,
      culprit,
    );
  }

  const pitch = ((productOf(size) * basis.length) / (count * productOf(sides))) ** (1 / dimension);
  const exact = size.map((length, k) => length / (pitch * sides[k]));
  const repeats = exact.map(Math.round);
  if (exact.some((value, k) => Math.abs(value - repeats[k]) > 1e-3 * value)) {
    const shape = (lengths: readonly number[]): string => lengths.map((length) => formatNumber(length, 5)).join(' × ');
    throw new InputError(
      `A ${type} packing of ${count} does not fill a cell of ${shape(size)}. The pattern has ${basis.length} in a box of the proportions ${shape(sides)}, and the cell must hold whole boxes.`,
      [packing.count === undefined ? 'type' : 'count'],
    );
  }
  if (2 * (radius + coating) >= pitch) {
    const most = (unitVolumes * Math.max(0, pitch / 2 - coating) ** dimension) / productOf(size);
    throw new InputError(
      `At the fraction ${filled}, neighbours in a ${type} packing overlap. They touch at ${formatNumber(most, 4)}.`,
      culprit,
    );
  }
  const corners = repeats.reduce<number[][]>(
    (all, times) => range(times).flatMap((n) => all.map((corner) => [...corner, n])),
    [[]],
  );
  const centres = corners.flatMap((corner) =>
    basis.map((place) => corner.map((n, k) => ((n + place[k]) * size[k]) / repeats[k])),
  );
  return { size, radius, centres };
}
