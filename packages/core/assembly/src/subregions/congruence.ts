// Finds the domains that are rigid copies of an earlier one, whose integrals therefore serve them too.
import { type Point, surfacePoint } from '@greenbound/geometry';
import {
  add,
  cross,
  distance,
  dot,
  groupBy,
  maxAbs,
  norm,
  normalize,
  range,
  reject,
  scale,
  subtract,
  unitVector,
} from '@greenbound/numerics';
import type { Plan } from '../plan.ts';
import type { Medium } from '../problem.ts';
import { combine } from '../projection.ts';
import type { Collocation } from '../unknowns.ts';

/** A domain, in the terms of its original. */
export interface Copy {
  domain: number;
  /** The orthogonal matrix R that turns the original into it. Its blocks are R H Rᵀ and R G Rᵀ. */
  rotation: number[][];
  /** By slot of the original: its own. */
  slots: number[];
  /** In the order of the original's. */
  collocations: Collocation[];
}

/** Points this near, as a part of the boundary's size, are the same. */
const SAME = 1e-9;
const IDENTITY = range(3).map((axis) => unitVector(3, axis));

function isIsotropic({
  fundamental: {
    field: { closedForm },
  },
}: Medium): boolean {
  if (closedForm?.kind !== 'conduction') return closedForm?.kind === 'kelvin';
  const k = closedForm.conductivity;
  return maxAbs(k.flatMap((row, i) => add(row, IDENTITY[i], -k[0][0]))) <= 1e-12 * k[0][0];
}

/** The rotation and the reflection that take three well-spread points of one list to the same three of another. */
function rotationsBetween(from: readonly Point[], to: readonly Point[]): number[][][] {
  const furthest = (measure: (offset: number[]) => number): number => {
    const lengths = from.map((point) => measure(subtract(point, from[0])));
    return lengths.indexOf(maxAbs(lengths));
  };
  const second = furthest(norm);
  const third = furthest((offset) => norm(cross(offset, subtract(from[second], from[0]))));
  const [own, other] = [from, to].map((points) => {
    const along = normalize(subtract(points[second], points[0]));
    const across = normalize(reject(subtract(points[third], points[0]), [along]));
    return [along, across, cross(along, across)];
  });
  return [1, -1].map((hand) => range(3).map((i) => combine([other[0][i], other[1][i], hand * other[2][i]], own)));
}

const meanSource = ({ sources }: Collocation): number[] =>
  scale(
    sources.map(({ point }) => point).reduce((a, b) => add(a, b)),
    1 / sources.length,
  );
const firstHost = ({ sources }: Collocation): number =>
  Math.min(...sources.flatMap(({ hosts }) => hosts.map(({ element }) => element)));

/** `domain` as a copy of `original` under `rotation`, if their elements, slots and sources match in order. */
function copyOf({ boundary, layers }: Plan, original: Copy, domain: Copy, rotation: number[][]): Copy | undefined {
  const [from, to] = [original, domain].map((each) => layers[each.domain].elements);
  const moved = (point: Point): number[] =>
    add(
      to[0].panel.centre,
      rotation.map((row) => dot(row, subtract(point, from[0].panel.centre))),
    );
  const same = (point: Point, other: Point): boolean => distance(moved(point), other) <= SAME * boundary.size;
  const slots: number[] = [];
  for (const [k, element] of from.entries()) {
    const twin = to[k];
    if (
      twin.basis !== element.basis ||
      twin.singleSlots.length !== element.singleSlots.length ||
      !same(element.panel.centre, twin.panel.centre)
    )
      return undefined;
    const [shape, otherShape] = [original, domain].map((each) =>
      boundary.mesh.elements[boundary.domains[each.domain].elements[k]].nodes.map((node) => boundary.mesh.nodes[node]),
    );
    if (shape.length !== otherShape.length || !shape.every((point) => otherShape.some((other) => same(point, other))))
      return undefined;
    const [nodes, others] = [element, twin].map(({ panel, basis }) =>
      basis.nodes.map((at) => surfacePoint(panel, at).point),
    );
    for (const [a, node] of nodes.entries()) {
      const b = others.findIndex((other) => same(node, other));
      for (const layer of element.singleSlots.length > 0
        ? (['doubleSlots', 'singleSlots'] as const)
        : (['doubleSlots'] as const)) {
        slots[element[layer][a]] ??= twin[layer][b];
        if (b < 0 || slots[element[layer][a]] !== twin[layer][b]) return undefined;
      }
    }
  }
  const waiting = groupBy(domain.collocations, firstHost);
  const collocations = original.collocations.flatMap((own) => {
    const near = waiting.get(firstHost(own)) ?? [];
    const index = near.findIndex(
      (other) => other.sources.length === own.sources.length && same(meanSource(own), meanSource(other)),
    );
    return index < 0 ? [] : near.splice(index, 1);
  });
  return collocations.length === domain.collocations.length
    ? { domain: domain.domain, rotation, slots, collocations }
    : undefined;
}

/** Sorts `domains` into families, each led by its original. Without `copy`, every domain stands alone. */
export function congruentFamilies(plan: Plan, domains: readonly number[], copy: boolean): Copy[][] {
  const { boundary, layers, unknowns } = plan;
  const collocations = groupBy(unknowns.collocations, ({ domain }) => domain);
  const families: Copy[][] = [];
  const centresOf = ({ domain }: Copy): Point[] => layers[domain].elements.map(({ panel }) => panel.centre);
  const joins = (family: Copy[], alone: Copy): boolean => {
    const [original] = family;
    const [first, second] = [original, alone].map(({ domain }) => boundary.domains[domain]);
    const alike =
      first.medium === second.medium &&
      !first.outer === !second.outer &&
      first.elements.length === second.elements.length;
    if (!alike || original.collocations.length !== alone.collocations.length) return false;
    const turns = isIsotropic(first.medium) ? rotationsBetween(centresOf(original), centresOf(alone)) : [];
    return [IDENTITY, ...turns].some((rotation) => {
      const found = copyOf(plan, original, alone, rotation);
      return found && family.push(found);
    });
  };
  for (const domain of domains) {
    const alone = {
      domain,
      rotation: IDENTITY,
      slots: range(layers[domain].densities.length),
      collocations: collocations.get(domain) ?? [],
    };
    if (!(copy && families.some((family) => joins(family, alone)))) families.push([alone]);
  }
  return families;
}
