// One element for each circle, with the nodes that its nearest neighbour calls for.
import type { Tensor } from '@greenbound/materials';
import { formatNumber, InputError, maxAbs, norm, range } from '@greenbound/numerics';
import { separation } from '../../packing/grid.ts';
import { type Ball, nameOfBall } from '../../packing/overlaps.ts';
import { type PlacedCircle, THINNEST } from '../layout.ts';
import type { Fibre, LoadedMedium } from './fibre.ts';
import { onLadder } from './harmonics.ts';
import type { CircularElement } from './system.ts';

export const MOST_NODES = 321;

export interface Discretization {
  matrix: LoadedMedium;
  mediumOf(material: string): LoadedMedium;
  /** For each component: the axis of its displacement, or 3 for a potential, which springs do not part. */
  axes: readonly number[];
  /** The modulus by which the media were divided. */
  modulus: number;
  /** For stresses, as a part of the largest. */
  accuracy: number;
  /** The nodes of every circle, or a factor on those that the accuracy needs. */
  nodes?: number;
  resolution?: number;
  period?: readonly number[];
  /** From a circle's centre to the outer boundary. */
  toWall?(circle: PlacedCircle): number;
}

/** The rate at which harmonics on circle `k` decay: ln of the distance to the nearest limit point of its images, in radii. */
function decayOf(circles: readonly (PlacedCircle & Ball)[], k: number, { period, toWall }: Discretization): number {
  const { centre, radius, path } = circles[k];
  const refuseGap = (gap: number, other: () => string): void => {
    if (gap >= 0.999 * THINNEST * radius) return;
    throw new InputError(
      `Inclusion ${nameOfBall(circles[k], k)} is only ${formatNumber(gap, 3)} from ${other()}. Circular elements need a gap of ${THINNEST} radii.`,
      path,
    );
  };
  const wall = period ? Math.min(...period) / 2 : (toWall?.(circles[k]) ?? Infinity);
  refuseGap((period ? 2 : 1) * (wall - radius), () => (period ? 'its image in the next cell' : 'the boundary'));
  let nearest = wall / radius;
  circles.forEach((other, j) => {
    if (j === k) return;
    const apart = norm(separation(centre, other.centre, period));
    refuseGap(apart - radius - other.radius, () => `inclusion ${nameOfBall(other, j)}`);
    nearest = Math.min(nearest, (apart ** 2 + radius ** 2 - other.radius ** 2) / (2 * apart * radius));
  });
  return Math.acosh(nearest);
}

function complianceOf({ normal, shear }: NonNullable<PlacedCircle['compliance']>, { axes, modulus }: Discretization) {
  return (n: readonly number[]): Tensor =>
    axes.map((J) =>
      axes.map((K) => modulus * ((J === K && J < 3 ? shear : 0) + (normal - shear) * (n[J] ?? 0) * (n[K] ?? 0))),
    );
}

export function discretize(circles: readonly (PlacedCircle & Ball)[], settings: Discretization): CircularElement[] {
  const { matrix, mediumOf, accuracy, resolution = 1 } = settings;
  const fibres = new Map<string, Fibre>();
  return range(circles.length).map((k) => {
    const { centre, radius, layers, compliance } = circles[k];
    const key = JSON.stringify([radius, layers, compliance]);
    const fibre = fibres.get(key) ?? {
      radius,
      layers: layers.map(({ material, inner }) => ({ medium: mediumOf(material), inner })),
      compliance: compliance && complianceOf(compliance, settings),
    };
    fibres.set(key, fibre);
    // A solid disc answers a polynomial with a polynomial. Rings and springs do so only if all is isotropic.
    const plain = !compliance && layers.every(({ inner }) => inner === 0);
    const roundness = Math.min(matrix.roundness, ...fibre.layers.map(({ medium }) => medium.roundness));
    const own = plain ? Infinity : Math.atanh(roundness);
    const decay = Math.min(own, decayOf(circles, k, settings) * Math.sqrt(matrix.roundness));
    const needed = 2 * (3 - Math.log(accuracy) / decay);
    return {
      centre,
      radius,
      fibre,
      nodes: settings.nodes ?? Math.min(MOST_NODES, onLadder(Math.max(8, resolution * needed)) + 1),
      decay,
    };
  });
}

/** A warning if the last harmonics on some circle are above `allowed`. */
export function tailWarnings(
  circles: readonly Ball[],
  tails: readonly number[],
  allowed: number,
  advice: string,
): string[] {
  const worst = tails.indexOf(maxAbs(tails));
  if (!(tails[worst] > allowed)) return [];
  return [
    `Stresses around inclusion ${nameOfBall(circles[worst], worst)} may be in error by ${formatNumber(tails[worst], 1)} of the load. ${advice}`,
  ];
}
