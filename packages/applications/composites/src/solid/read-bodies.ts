// From the inclusions and the packing of a cell to checked bodies.
import {
  add,
  distance,
  formatPoint,
  InputError,
  type InputPath,
  norm,
  normalize,
  refuseUnknownKeys,
  subtract,
  unitVector,
  unknownName,
  within,
} from '@greenbound/numerics';
import { PACKING_KEYS, pack } from '../packing/pack.ts';
import type { Body } from './body.ts';
import type { SolidCell, SolidInclusion, SolidInclusionForm } from './problem.ts';
import { curvedSpine, type Spine, straightSpine } from './spine.ts';

const FORM_KEYS = ['material', 'bore', 'coating', 'axis', 'length', 'caps'] as const;
const [AXES, CAPS] = [
  ['x', 'y', 'z'],
  ['round', 'flat'],
];

function positive(value: unknown, name: string, path: InputPath): number {
  if (typeof value === 'number' && value > 0 && Number.isFinite(value)) return value;
  throw new InputError(`The ${name} must be a number above zero, but is ${value}.`, path);
}

/** Refuses anything but three finite numbers. */
export function triple(value: unknown, name: string, path: InputPath): number[] {
  if (Array.isArray(value) && value.length === 3 && value.every(Number.isFinite)) return [...value];
  throw new InputError(`In a 3D cell, ${name} needs three numbers.`, path);
}

function directionOf({ axis = 'z' }: SolidInclusionForm): number[] {
  if (typeof axis === 'string') {
    if (!AXES.includes(axis)) throw new InputError(unknownName('axis', axis, AXES), ['axis']);
    return unitVector(3, AXES.indexOf(axis));
  }
  const direction = triple(axis, 'the axis', ['axis']);
  if (norm(direction) === 0) throw new InputError('The axis cannot be zero.', ['axis']);
  return normalize(direction);
}

function cellAxisOf(form: SolidInclusionForm, advice: string): number {
  const along = directionOf(form).findIndex((part) => Math.abs(part) > 1 - 1e-14);
  if (along < 0) throw new InputError(advice, ['axis']);
  return along;
}

function layersOf({ radius, bore, coating, material }: SolidInclusion): Body['layers'] {
  const layers: Body['layers'] = [{ radius: positive(radius, 'radius', ['radius']), material }];
  if (bore !== undefined) {
    if (material === undefined) throw new InputError('An inclusion with a bore needs a material.', ['bore']);
    if (positive(bore, 'bore', ['bore']) >= radius)
      throw new InputError(`The bore, ${bore}, must be less than the radius, ${radius}.`, ['bore']);
    layers.unshift({ radius: bore });
  }
  if (!coating) return layers;
  refuseUnknownKeys(coating, ['thickness', 'material'], ['coating']);
  if (coating.material === undefined) throw new InputError('A coating needs a material.', ['coating']);
  return [
    ...layers,
    { radius: radius + positive(coating.thickness, 'thickness', ['coating', 'thickness']), material: coating.material },
  ];
}

function pathSpine(inclusion: SolidInclusion, size: readonly number[]): Spine {
  const { path = [], continuous = false } = inclusion;
  const stray = (['centre', 'axis', 'length'] as const).find((key) => inclusion[key] !== undefined);
  if (stray) throw new InputError(`A fibre with a path has no ${stray}.`, [stray]);
  if (!(path.length >= 2)) throw new InputError('A path needs at least two points.', ['path']);
  const points = path.map((point, k) => triple(point, 'a point of a path', ['path', k]));
  const repeated = points.findIndex((point, k) => k > 0 && distance(point, points[k - 1]) <= 1e-6 * inclusion.radius);
  if (repeated > 0) throw new InputError('This point of the path repeats the one before it.', ['path', repeated]);
  if (!continuous) return curvedSpine(points, false);
  const reach = subtract(points[points.length - 1], points[0]);
  const period = size.map((side, k) => side * Math.round(reach[k] / side));
  if (norm(period) === 0 || distance(reach, period) > 1e-4 * norm(size))
    throw new InputError(
      `A continuous path must end at the image of its start in another cell, but its ends are ${formatPoint(reach)} apart, and the cell measures ${formatPoint(size)}.`,
      ['path', points.length - 1],
    );
  return curvedSpine(points.with(-1, add(points[0], period)), true);
}

function spineOf(inclusion: SolidInclusion, size: readonly number[]): Spine {
  const { axis, length, caps, radius } = inclusion;
  if (inclusion.path !== undefined) return pathSpine(inclusion, size);
  if (inclusion.continuous !== undefined)
    throw new InputError(
      'Only a path can be called continuous. A straight fibre is so if it has an axis and no length.',
      ['continuous'],
    );
  const centre = triple(inclusion.centre, 'the centre', ['centre']);
  if (length === undefined && axis === undefined) return straightSpine(centre, [0, 0, 1], 0, false);
  if (length === undefined) {
    const along = cellAxisOf(
      inclusion,
      'A continuous straight fibre must lie along x, y or z. Give a slanted one a length, or a continuous path.',
    );
    return straightSpine(centre.with(along, 0), unitVector(3, along), size[along], true);
  }
  const shaft = positive(length, 'length', ['length']) - (caps === 'flat' ? 0 : 2 * radius);
  if (shaft < 0)
    throw new InputError(`A fibre with round caps is at least ${2 * radius} long, but its length is ${length}.`, [
      'length',
    ]);
  const direction = directionOf(inclusion);
  return straightSpine(
    add(centre, direction, -shaft / 2),
    direction,
    shaft < 1e-9 * radius && caps !== 'flat' ? 0 : shaft,
    false,
  );
}

function bodyOf(inclusion: SolidInclusion, index: number, size: readonly number[], path: InputPath): Body {
  return within(path, () => {
    refuseUnknownKeys(inclusion, [...FORM_KEYS, 'name', 'centre', 'radius', 'path', 'continuous']);
    const { name, centre, caps, length } = inclusion;
    if (caps !== undefined && !CAPS.includes(caps))
      throw new InputError(unknownName('caps', String(caps), CAPS), ['caps']);
    const layers = layersOf(inclusion);
    const spine = spineOf(inclusion, size);
    if (caps !== undefined && (spine.period || (length === undefined && !inclusion.path)))
      throw new InputError('Only a fibre with ends has caps. Give it a length.', ['caps']);
    return {
      label: `${name === undefined ? index + 1 : `"${name}"`} at ${formatPoint(centre ?? spine.stations[0].point)}`,
      path,
      spine,
      layers,
      radius: layers[layers.length - 1].radius,
      caps: spine.period ? undefined : (caps ?? 'round'),
    };
  });
}

/** Spheres, or parallel fibres packed in their cross-section. Short ones stand half way along the cell. */
function packed(
  packing: NonNullable<SolidCell['packing']>,
  given: number[] | undefined,
  clearOfWalls: boolean,
): { size: number[]; inclusions: SolidInclusion[] } {
  refuseUnknownKeys(packing, [...PACKING_KEYS, ...FORM_KEYS]);
  const { type, count, fraction, radius: _, seed, gap, ...form } = packing;
  const coating = form.coating && positive(form.coating.thickness, 'thickness', ['coating', 'thickness']);
  if (form.axis === undefined && form.length === undefined) {
    const { size, radius, centres } = pack(packing, { dimension: 3, size: given, coating, clearOfWalls });
    return { size, inclusions: centres.map((centre) => ({ ...form, centre, radius })) };
  }
  const along = cellAxisOf(form, 'The fibres of a packing must lie along x, y or z.');
  if (!given && form.length !== undefined)
    throw new InputError('A packing of short fibres needs the size of the cell.', ['length']);
  const section = pack(packing, { dimension: 2, size: given?.toSpliced(along, 1), coating, clearOfWalls });
  const depth = given?.[along] ?? 2 * section.radius;
  return {
    size: section.size.toSpliced(along, 0, depth),
    inclusions: section.centres.map((centre) => ({
      ...form,
      centre: centre.toSpliced(along, 0, depth / 2),
      radius: section.radius,
    })),
  };
}

/** The size of a cell, and its bodies: those listed, then those of its packing. */
export function readBodies({ cell = {}, inclusions = [], packing }: SolidCell): { size: number[]; bodies: Body[] } {
  const given =
    cell.size &&
    triple(cell.size, 'the size', ['cell', 'size']).map((side, k) =>
      positive(side, 'size of the cell', ['cell', 'size', k]),
    );
  const filled =
    packing && within(['packing'], () => packed(packing, given, (cell.conditions ?? 'periodic') !== 'periodic'));
  const size = filled?.size ?? given;
  if (!size) throw new InputError('The cell needs a size, or a packing that gives it one.', ['cell']);
  const bodies = [
    ...inclusions.map((each, k) => bodyOf(each, k, size, ['inclusions', k])),
    ...(filled?.inclusions ?? []).map((each, k) => bodyOf(each, inclusions.length + k, size, ['packing'])),
  ];
  const stray = bodies.find(({ spine }) =>
    size.some((side, k) => spine.stations.every(({ point }) => Math.abs(point[k] - side / 2) > 1.5 * side)),
  );
  if (stray)
    throw new InputError(
      `Inclusion ${stray.label} lies far outside the cell, which spans from the origin to ${formatPoint(size)}.`,
      stray.path,
    );
  return { size, bodies };
}
