// From what a user lists or packs to checked circles with their layers.
import type { Point } from '@greenbound/geometry';
import { formatNumber, InputError, type InputPath, refuseUnknownKeys, within } from '@greenbound/numerics';
import type { Ball } from '../packing/overlaps.ts';
import { PACKING_KEYS, type Packing, type PackingRoom, pack } from '../packing/pack.ts';

/** What a circular inclusion is made of, and how it is bonded. */
export interface CircleMakeup {
  /** Default: none, so a hole. */
  material?: string;
  /** The radius of an empty core. */
  bore?: number;
  /** A layer outside the radius. */
  coating?: { thickness: number; material: string };
  /** The opening for each unit of normal traction, and the slip for each unit of shear, at its outer rim. Default 0. */
  compliance?: { normal?: number; shear?: number };
}

/** A circular inclusion, or the section of a fibre along z. */
export interface CircularInclusion extends CircleMakeup {
  /** What messages and results call it. Default: its number, from 1. */
  name?: string;
  centre: Point;
  /** Without any coating. */
  radius: number;
}

/** An inclusion as it was placed. Its `radius` is that of its outer rim. */
export interface PlacedCircle {
  name?: string;
  centre: Point;
  radius: number;
  /** From the rim inwards, each down to its inner radius. What lies within the last is empty. */
  layers: readonly { material: string; inner: number }[];
  compliance?: { normal: number; shear: number };
}

export interface Layout {
  circles: (PlacedCircle & Ball)[];
  /** The materials that they use. */
  uses: { name: string; path: InputPath }[];
  /** The box of a packing. */
  size?: number[];
}

/** The thinnest layer or gap that circular elements resolve, as a part of the radius. */
export const THINNEST = 1e-3;

const MAKEUP = ['material', 'bore', 'coating', 'compliance'];

export function positive(value: unknown, what: string, path: InputPath): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${what} must be a number above zero, but is ${value ?? 'missing'}.`, path);
}

/** Two finite coordinates; a third may follow if it is zero. */
export function planePoint(point: Point | undefined, what: string, path: InputPath): number[] {
  if (Array.isArray(point) && point.length >= 2 && point.every((x, k) => Number.isFinite(x) && (k < 2 || x === 0)))
    return point.slice(0, 2);
  throw new InputError(`${what} must have two coordinates, x and y.`, path);
}

function coatingOf({ coating }: CircleMakeup): number {
  if (coating === undefined) return 0;
  refuseUnknownKeys(coating, ['thickness', 'material'], ['coating']);
  return positive(coating.thickness, "The coating's thickness", ['coating', 'thickness']);
}

function sectionOf(makeup: CircleMakeup, core: number): Omit<PlacedCircle, 'centre'> {
  const { material, bore = 0, coating, compliance = {} } = makeup;
  const radius = core + coatingOf(makeup);
  if (coating && radius - core < 0.999 * THINNEST * core)
    throw new InputError(
      `The coating is thinner than ${THINNEST} of the radius. Give a compliance instead: its thickness over its modulus.`,
      ['coating', 'thickness'],
    );
  if (bore !== 0 && material === undefined) throw new InputError('A bore needs a material around it.', ['bore']);
  if (bore !== 0 && positive(bore, 'The bore', ['bore']) > (1 - THINNEST) * core)
    throw new InputError(`The bore ${bore} leaves no wall within the radius ${formatNumber(core)}.`, ['bore']);
  const layers = [
    ...(coating ? [{ material: coating.material, inner: core }] : []),
    ...(material === undefined ? [] : [{ material, inner: bore }]),
  ];
  refuseUnknownKeys(compliance, ['normal', 'shear'], ['compliance']);
  const [normal, shear] = (['normal', 'shear'] as const).map((key) => {
    const value = compliance[key] ?? 0;
    if (Number.isFinite(value) && value >= 0) return value;
    throw new InputError(`The ${key} compliance must be zero or more, but is ${value}.`, ['compliance', key]);
  });
  if (normal + shear === 0) return { radius, layers };
  if (layers.length === 0)
    throw new InputError('A hole has no interface to be compliant. Give it a material.', ['compliance']);
  return { radius, layers, compliance: { normal, shear } };
}

const usesOf = ({ material, coating }: CircleMakeup, path: InputPath): Layout['uses'] => [
  ...(material === undefined ? [] : [{ name: material, path: [...path, 'material'] }]),
  ...(coating ? [{ name: coating.material, path: [...path, 'coating', 'material'] }] : []),
];

/** Checks each inclusion by itself, or lays out the packing. */
export function layoutOf(
  { inclusions, packing }: { inclusions?: readonly CircularInclusion[]; packing?: Packing & CircleMakeup },
  room: Pick<PackingRoom, 'size' | 'clearOfWalls'>,
): Layout {
  if (inclusions && packing) throw new InputError('Give inclusions or a packing, not both.', ['packing']);
  if (packing) {
    return within(['packing'], () => {
      refuseUnknownKeys(packing, [...PACKING_KEYS, ...MAKEUP]);
      const { size, radius, centres } = pack(packing, { ...room, dimension: 2, coating: coatingOf(packing) });
      const section = sectionOf(packing, radius);
      const circles = centres.map((centre) => ({ ...section, centre, path: ['packing'] }));
      return { circles, uses: usesOf(packing, ['packing']), size };
    });
  }
  if (!inclusions?.length)
    throw new InputError('Give some inclusions, or a packing.', inclusions ? ['inclusions'] : []);
  const circles = inclusions.map((inclusion, k) =>
    within(['inclusions', k], () => {
      refuseUnknownKeys(inclusion, ['name', 'centre', 'radius', ...MAKEUP]);
      const centre = planePoint(inclusion.centre, 'The centre', ['centre']);
      const section = sectionOf(inclusion, positive(inclusion.radius, 'The radius', ['radius']));
      return { name: inclusion.name, centre, ...section, path: ['inclusions', k] };
    }),
  );
  return { circles, uses: inclusions.flatMap((inclusion, k) => usesOf(inclusion, ['inclusions', k])) };
}

/** A point this near to a circle, as a part of its radius, is on it. */
export const ON_CIRCLE = 1e-10;

/** The layer of a circle at some distance from its centre: −1 outside or on its rim, nothing in a void. */
export function layerAt({ radius, layers }: PlacedCircle, apart: number): number | undefined {
  if (apart >= radius * (1 - ON_CIRCLE)) return -1;
  const layer = layers.findIndex(({ inner }) => apart >= inner * (1 - ON_CIRCLE));
  return layer < 0 ? undefined : layer;
}

/** Without what only messages need. */
export const published = ({ path, ...circle }: PlacedCircle & Ball): PlacedCircle => circle;
