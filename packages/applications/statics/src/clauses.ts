import type { SurfaceFunction } from '@greenbound/assembly';
import {
  formatPoint,
  InputError,
  type InputPath,
  range,
  refuseUnknownKeys,
  resize,
  scale,
  unitVector,
} from '@greenbound/numerics';
import type { ScalarComponent } from './physics.ts';
import type { Condition, Value } from './problem.ts';
import { AXES, checked, directionOf, entriesOf, finite, givenIn } from './values.ts';

/** A value along one direction among the components. Clauses with one `key` speak of the same direction. */
interface Directed {
  key: string;
  direction: SurfaceFunction;
  /** As it was given. */
  given: Value;
  /** Its real part, and in a complex problem its imaginary part. */
  value: SurfaceFunction;
  /** For a floating electrode's hold: the engine's tie. */
  tie?: readonly number[];
}

/** One statement of a condition. */
export type Clause = { path: InputPath; name: string } & (
  | ({ kind: 'hold' | 'load' } & Directed)
  | { kind: 'spring'; stiffness: SurfaceFunction<number[][]>; ground?: SurfaceFunction; followsNormal: boolean }
);

/** How a physics orders its components. */
export interface Layout {
  /** Of the displacement's components. */
  axes: readonly number[];
  scalars: readonly ScalarComponent[];
  /** In a complex problem: reads a value, as its two parts. */
  phasor?(given: unknown, path: InputPath): SurfaceFunction;
  /** Further keys of a condition, with their readers. */
  more?: Record<string, (given: never, path: InputPath) => Clause>;
}

function readValue({ phasor }: Layout, given: Value, path: InputPath): SurfaceFunction {
  if (phasor) return phasor(given, path);
  const value = checked(given, path);
  return (point, normal) => [value(point, normal)];
}

/** The keys of a condition that a layout gives a meaning to. */
function keysOf({ axes, scalars, more = {} }: Layout): string[] {
  return [
    ...(axes.length > 0 ? ['displacement', 'traction', 'spring'] : []),
    ...(axes.length > 1 ? ['pressure', 'normalDisplacement', 'displacementAlong'] : []),
    ...scalars.flatMap(({ value, inflow, convects, conducts }) => [
      value,
      inflow,
      ...(convects ? ['convection'] : []),
      ...(conducts ? ['floatingElectrode', 'charge'] : []),
    ]),
    ...Object.keys(more),
  ];
}

/** A bed of springs, or of whatever `name` says has their form. */
export function springClause(
  spring: NonNullable<Condition['spring']>,
  { axes, scalars }: Layout,
  path: InputPath,
  name = 'spring',
): Extract<Clause, { kind: 'spring' }> {
  const given = typeof spring === 'object' ? spring : { normal: spring, shear: spring };
  refuseUnknownKeys(given, ['normal', 'shear', ...axes.map((axis) => AXES[axis])], path);
  const [normal, shear, ...axial] = (['normal', 'shear', ...AXES] as const).map((key) =>
    finite(given[key] ?? 0, [...path, key]),
  );
  if (Math.min(normal, shear, ...axial) < 0)
    throw new InputError(`The ${name === 'spring' ? 'stiffness' : 'constant'} of a ${name} cannot be negative.`, path);
  const all = range(axes.length + scalars.length);
  const stiffness: SurfaceFunction<number[][]> = (_, n) =>
    all.map((i) =>
      all.map((j) =>
        Math.max(i, j) < axes.length
          ? (normal - shear) * n[axes[i]] * n[axes[j]] + (i === j ? shear + axial[axes[i]] : 0)
          : 0,
      ),
    );
  return { kind: 'spring', name, path, stiffness, followsNormal: normal !== shear };
}

function convectionClause(convection: NonNullable<Condition['convection']>, unit: number[], path: InputPath): Clause {
  refuseUnknownKeys(convection, ['coefficient', 'ambient'], path);
  const [coefficient, ambient] = (['coefficient', 'ambient'] as const).map((key) =>
    checked(convection[key], [...path, key]),
  );
  const stiffness: SurfaceFunction<number[][]> = (point, normal) => {
    const h = coefficient(point, normal);
    if (h < 0)
      throw new InputError(`The convection coefficient cannot be negative, but is ${h} at ${formatPoint(point)}.`, [
        ...path,
        'coefficient',
      ]);
    return unit.map((entry) => scale(unit, h * entry));
  };
  return {
    kind: 'spring',
    name: 'convection',
    path,
    stiffness,
    ground: (point, normal) => scale(unit, ambient(point, normal)),
    followsNormal: false,
  };
}

/** Checks a condition, and breaks it into clauses. `area` gives that of its faces. */
export function clausesOf(condition: Condition, layout: Layout, area: () => number, path: InputPath): Clause[] {
  const { axes, scalars } = layout;
  const count = axes.length + scalars.length;
  const keys = keysOf(layout);
  refuseUnknownKeys(givenIn(condition), ['at', ...keys], path);
  const entries = condition as object as Record<string, Value | undefined>;
  const clauses: Clause[] = [];
  const add = (
    kind: 'hold' | 'load',
    name: string,
    key: string,
    direction: SurfaceFunction,
    given: Value | undefined,
    place: InputPath = [...path, name],
  ): void => {
    if (given !== undefined)
      clauses.push({ kind, name, key, direction, given, value: readValue(layout, given, place), path: place });
  };
  const constant =
    (direction: number[]): SurfaceFunction =>
    () =>
      direction;
  const alongNormal =
    (sign: number): SurfaceFunction =>
    (_, normal) =>
      resize(scale(normal.slice(0, axes.length), sign), count);

  for (const [kind, name] of [
    ['hold', 'displacement'],
    ['load', 'traction'],
  ] as const) {
    for (const entry of entriesOf<Value>(condition[name] ?? {}, axes, [...path, name])) {
      const key = AXES[axes[entry.index]];
      add(kind, `${name} along ${key}`, key, constant(unitVector(count, entry.index)), entry.value, entry.path);
    }
  }
  add('hold', 'normalDisplacement', 'normal', alongNormal(1), condition.normalDisplacement);
  if (axes.length > 0) add('load', 'pressure', 'normal', alongNormal(-1), condition.pressure);
  if (condition.displacementAlong) {
    const place = [...path, 'displacementAlong'];
    refuseUnknownKeys(condition.displacementAlong, ['direction', 'value'], place);
    const direction = directionOf(condition.displacementAlong.direction, axes, [...place, 'direction']);
    add(
      'hold',
      'displacementAlong',
      `${direction}`,
      constant(resize(direction, count)),
      condition.displacementAlong.value ?? 0,
    );
  }
  if (condition.spring !== undefined) clauses.push(springClause(condition.spring, layout, [...path, 'spring']));
  scalars.forEach(({ value, inflow, convects, conducts }, k) => {
    const unit = unitVector(count, axes.length + k);
    if (conducts && condition.floatingElectrode) {
      const zero = (): number => 0;
      clauses.push({
        kind: 'hold',
        name: 'floatingElectrode',
        key: value,
        direction: constant(unit),
        given: zero,
        value: readValue(layout, 0, path),
        tie: unit,
        path: [...path, 'floatingElectrode'],
      });
    }
    if (conducts && condition.charge !== undefined)
      add('load', 'charge', value, constant(unit), -finite(condition.charge, [...path, 'charge']) / area());
    add('hold', value, value, constant(unit), entries[value]);
    add('load', inflow, value, constant(unit), entries[inflow]);
    if (convects && condition.convection)
      clauses.push(convectionClause(condition.convection, unit, [...path, 'convection']));
  });
  for (const [key, read] of Object.entries(layout.more ?? {}))
    if (entries[key] !== undefined) clauses.push(read(entries[key] as never, [...path, key]));
  if (clauses.length === 0)
    throw new InputError(`This condition prescribes nothing. Give it one of: ${keys.join(', ')}.`, path);
  return clauses;
}
