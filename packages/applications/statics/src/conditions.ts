import {
  type Boundary,
  type ElementLoad,
  outwardPoint,
  type Support,
  type SurfaceFunction,
  shapeSamples,
} from '@greenbound/assembly';
import { CENTRES, inGroups, selectParts } from '@greenbound/geometry';
import {
  add,
  dot,
  extendBasis,
  groupBy,
  InputError,
  type InputPath,
  norm,
  reject,
  scale,
  zeros,
} from '@greenbound/numerics';
import { type Clause, clausesOf, type Layout } from './clauses.ts';
import type { Condition } from './problem.ts';
import { byPart } from './values.ts';

type Directed = Extract<Clause, { key: string }>;
type Spring = Extract<Clause, { kind: 'spring' }>;

/** Conditions, with the place where they stand in the problem. */
export interface ConditionList {
  conditions: readonly Condition[];
  path: InputPath;
}

/** Conditions in the engine's terms. */
export interface ResolvedConditions {
  /** By element. */
  supports: (Support | undefined)[];
  /** By load case, then by element. */
  loads: (ElementLoad | undefined)[][];
  /** The groups that carry a support, by name. */
  supported: Map<string, number[]>;
}

const ofKind = <Kind extends Clause['kind']>(
  clauses: readonly Clause[],
  kind: Kind,
): (Kind extends 'spring' ? Spring : Directed)[] =>
  clauses.filter((clause) => clause.kind === kind) as (Kind extends 'spring' ? Spring : Directed)[];

/** One hold for each direction. Two conditions may repeat a value, but not differ. */
function holdsIn(clauses: readonly Clause[], where: string): Map<string, Directed> {
  const holds = new Map<string, Directed>();
  for (const hold of ofKind(clauses, 'hold')) {
    const [first, second] = [holds.get(hold.key) ?? hold, hold].map(({ given }): unknown[] => [given].flat());
    if ([0, 1].some((part) => (first[part] ?? 0) !== (second[part] ?? 0))) {
      const [earlier, later] = [holds.get(hold.key)?.name, hold.name];
      const clash = earlier === later ? `two different values of ${later}` : `both ${earlier} and ${later}`;
      throw new InputError(`Conflicting conditions: the elements${where} are given ${clash}.`, hold.path);
    }
    holds.set(hold.key, hold);
  }
  return holds;
}

/** Refuses a load, or a spring, that the holds on the same elements would swallow in silence. */
function refuseFutile(
  boundary: Boundary,
  elements: readonly number[],
  holds: Directed[],
  clauses: readonly Clause[],
  where: string,
): void {
  for (const clause of clauses) {
    if (clause.kind === 'hold' || (clause.kind === 'load' && clause.given === 0)) continue;
    if (
      clause.kind === 'load' &&
      clause.key === 'normal' &&
      elements.some((element) => boundary.sides[element].length > 1)
    ) {
      throw new InputError(
        `A pressure cannot act on the bonded interface${where}, which has material on both sides. Use a traction.`,
        clause.path,
      );
    }
    const futile = (element: number): boolean => {
      const { point, normal } = outwardPoint(boundary, element, CENTRES[boundary.panels[element].shape]);
      const held = extendBasis(
        [],
        holds.map(({ direction }) => direction(point, normal)),
      );
      const directions = clause.kind === 'spring' ? clause.stiffness(point, normal) : [clause.direction(point, normal)];
      return directions.every((direction) => norm(reject(direction, held)) <= 1e-9 * norm(direction));
    };
    if (holds.length > 0 && elements.every(futile)) {
      const names = holds.map(({ name }) => name).join(' and ');
      throw new InputError(
        `Conflicting conditions: the elements${where} are given ${names}, so their ${clause.name} would have no effect.`,
        clause.path,
      );
    }
  }
}

/** Refuses holds that fix one direction twice, in different words, with values that no field meets. */
function refuseOverheld(
  boundary: Boundary,
  elements: readonly number[],
  holds: readonly Directed[],
  where: string,
): void {
  if (holds.length < 2) return;
  for (const element of elements) {
    const { point, normal } = outwardPoint(boundary, element, CENTRES[boundary.panels[element].shape]);
    // Gram–Schmidt on the directions, with the values carried along.
    const basis: { unit: number[]; value: number[] }[] = [];
    for (const hold of holds) {
      let [rest, value] = [hold.direction(point, normal), hold.value(point, normal)];
      let size = norm(value);
      for (const earlier of basis) {
        const share = dot(rest, earlier.unit);
        [rest, value] = [add(rest, earlier.unit, -share), add(value, earlier.value, -share)];
        size += Math.abs(share) * norm(earlier.value);
      }
      const length = norm(rest);
      if (length > 1e-6) basis.push({ unit: scale(rest, 1 / length), value: scale(value, 1 / length) });
      else if (norm(value) > 1e-3 * size) {
        throw new InputError(
          `Conflicting conditions: the elements${where} are given ${holds.map(({ name }) => name).join(' and ')}, which cannot all hold.`,
          hold.path,
        );
      }
    }
  }
}

function supportOf(holds: readonly Directed[], springs: readonly Spring[]): Support | undefined {
  if (holds.length + springs.length === 0) return undefined;
  const spring: Support['spring'] = (point, normal) =>
    springs
      .map(({ stiffness }) => stiffness(point, normal))
      .sort((a, b) => b.length - a.length) // a complex matrix has more rows
      .reduce((sum, matrix) => sum.map((row, i) => (i < matrix.length ? add(row, matrix[i]) : row)));
  return {
    fixed: (point, normal) => holds.map(({ direction }) => direction(point, normal)),
    spring: springs.length > 0 ? spring : undefined,
    tie: holds.find(({ tie }) => tie)?.tie,
    followsNormal: holds.some(({ key }) => key === 'normal') || springs.some(({ followsNormal }) => followsNormal),
  };
}

function tractionOf(loads: readonly Directed[], { components, parts }: Boundary): SurfaceFunction | undefined {
  const acting = loads.filter(({ given }) => given !== 0);
  if (acting.length === 0) return undefined;
  return (point, normal) => {
    const traction = zeros(components * parts);
    for (const { direction, value } of acting) {
      const [along, amounts] = [direction(point, normal), value(point, normal)];
      for (let j = 0; j < traction.length; j++)
        traction[j] += along[j % components] * amounts[Math.floor(j / components)];
    }
    return traction;
  };
}

/** The support and the loads of elements that all have the same clauses: the common ones, and those of each case. */
function resolveAlike(
  boundary: Boundary,
  elements: readonly number[],
  common: Clause[],
  cases: Clause[][],
): { support: Support | undefined; loads: ElementLoad[] } {
  const where = inGroups(boundary.mesh, elements[0]);
  const holds = cases.map((own) => new Map([...holdsIn(common, where), ...holdsIn(own, where)]));
  const floating = ofKind(common, 'hold').find(({ tie }) => tie);
  const unshared = cases
    .flat()
    .find(
      (clause) =>
        clause.kind === 'spring' ||
        (clause.kind === 'hold' &&
          (clause.tie || clause.key === floating?.key || holds.some((held) => !held.has(clause.key)))),
    );
  if (unshared) {
    throw new InputError(
      `Load cases share their supports, so the ${unshared.name} of the elements${where} belongs under the top-level conditions. A case may then change a prescribed value.`,
      unshared.path,
    );
  }
  const springs = ofKind(common, 'spring');
  const [grounded, twin] = springs.filter(({ ground }) => ground);
  if (twin)
    throw new InputError(`Conflicting conditions: the elements${where} are given ${twin.name} twice.`, twin.path);
  const fixed = [...holds[0].values()];
  refuseFutile(
    boundary,
    elements,
    fixed.filter(({ tie }) => !tie),
    [...common, ...cases.flat()],
    where,
  );
  const loads = cases.map((own, c): ElementLoad => {
    refuseOverheld(boundary, elements, [...holds[c].values()], where);
    const values = fixed.map(({ key }) => (holds[c].get(key) as Directed).value);
    return {
      prescribed: (point, normal) => byPart(values.map((value) => value(point, normal))),
      traction: tractionOf(ofKind([...common, ...own], 'load'), boundary),
      uniform: ofKind([...common, ...own], 'load').every(({ given }) => typeof given === 'number'),
      ground: grounded?.ground,
    };
  });
  return { support: supportOf(fixed, springs), loads };
}

/** Gives each element its support and its loads. Loads on the same element add up. */
export function resolveConditions(
  boundary: Boundary,
  layout: Layout,
  common: ConditionList,
  cases: readonly ConditionList[],
): ResolvedConditions {
  const { mesh } = boundary;
  const supported = new Map<string, number[]>();
  const applying = mesh.elements.map((): number[] => []);
  const entries = [common, ...cases].flatMap(({ conditions, path: list }, level) =>
    conditions.map((condition, index) => {
      const [{ at }, path] = [condition, [...list, index]];
      if (at === undefined || (Array.isArray(at) && at.length === 0))
        throw new InputError('This condition needs "at": the group or groups that it acts on.', path);
      const parts = selectParts(mesh, at, [...path, 'at']);
      const elements = [...new Set(parts.flatMap((part) => part.elements))];
      const area = (): number =>
        elements.flatMap((element) => shapeSamples(boundary, element)).reduce((sum, { weight }) => sum + weight, 0);
      const clauses = clausesOf(condition, layout, area, path);
      if (clauses.some(({ kind }) => kind !== 'load'))
        for (const part of parts) supported.set(part.name, part.elements);
      return { level, elements, clauses };
    }),
  );
  for (const [entry, { elements }] of entries.entries()) for (const element of elements) applying[element].push(entry);

  const resolved: ResolvedConditions = { supports: [], loads: cases.map(() => []), supported };
  const supports = new Map<string, Support | undefined>();
  for (const elements of groupBy(mesh.elements.keys(), (element) => applying[element].join()).values()) {
    const own = applying[elements[0]].map((entry) => entries[entry]);
    const [shared, ...byCase] = [common, ...cases].map((_, level) =>
      own.filter((entry) => entry.level === level).flatMap(({ clauses }) => clauses),
    );
    const { support, loads } = resolveAlike(boundary, elements, shared, byCase);
    // Elements that differ only in their loads share one support, so that its reaction is continuous.
    const key = applying[elements[0]]
      .filter((entry) => entries[entry].clauses.some(({ kind }) => kind !== 'load'))
      .join();
    if (!supports.has(key)) supports.set(key, support);
    for (const element of elements) {
      resolved.supports[element] = supports.get(key);
      for (const [c, load] of loads.entries()) resolved.loads[c][element] = load;
    }
  }
  return resolved;
}
