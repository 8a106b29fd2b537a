import { add, dot, scale, subtract, zeros } from '@greenbound/numerics';
import type { SlottedElement } from '@greenbound/regularization';
import { type Boundary, outwardPoint } from './boundary.ts';
import type { NodalLoads } from './loads.ts';
import { mapTerm, tractionDensity } from './phasors.ts';
import type { Support } from './problem.ts';
import { project, shapeSamples } from './projection.ts';
import type { Term, Unknowns } from './unknowns.ts';

/** A nodal value as a function of the unknowns: `known[loadCase]` plus the terms. */
export interface Density {
  terms: readonly Term[];
  known: number[][];
}

/**
 * The densities of a domain's two layers: the field and the traction, each less that of the particular solution.
 * The field's slots come first.
 */
export interface Layers {
  elements: SlottedElement[];
  fieldSlots: number;
  densities: Density[];
}

/** What the densities are made of. */
export interface Discretized {
  boundary: Boundary;
  supports: readonly (Support | undefined)[];
  unknowns: Unknowns;
  loads: NodalLoads[];
}

/** The traction that an element's support puts on one of its nodes: the unknown reaction, and −K (u − ground). */
export function supportDensity(
  { boundary, supports, unknowns, loads }: Discretized,
  element: number,
  local: number,
): Density {
  const { components, space } = boundary;
  const terms = unknowns.reaction[element][local] ?? [];
  const spring = supports[element]?.spring;
  if (!spring) return { terms, known: loads.map(() => zeros(components * boundary.parts)) };
  const node = space.nodesOf[element][local];
  const { point, normal } = outwardPoint(boundary, element, space.bases[element].nodes[local]);
  const stiffness = spring(point, normal);
  const resist = (field: readonly number[]): number[] =>
    field.map((_, j) => {
      const [row, loss] = [stiffness[j % components], stiffness[components + (j % components)] ?? []];
      return j < components
        ? dot(loss, field.slice(components)) - dot(row, field)
        : -dot(loss, field) - dot(row, field.slice(components));
    });
  return {
    terms: [
      ...terms,
      ...unknowns.nodes[node].field.map((term) =>
        stiffness.length > components ? mapTerm(term, resist) : { unknown: term.unknown, vector: resist(term.vector) },
      ),
    ],
    known: loads.map(({ field, loadCase }) => {
      const ground = loadCase.loads[element]?.ground?.(point, normal);
      return resist(ground ? subtract(field[node], ground) : field[node]);
    }),
  };
}

export function layersOf(problem: Discretized, domain: number): Layers {
  const { boundary, supports, unknowns, loads } = problem;
  const { panels, space, sides, points, components, parts } = boundary;
  const { elements, signs, region, medium } = boundary.domains[domain];
  const particular = loads.map(({ loadCase }) => loadCase.particular?.[region]);
  const densities: Density[] = [];
  const slots = new Map<unknown, number>();
  const slotOf = (key: unknown, make: () => Density): number => {
    if (!slots.has(key)) slots.set(key, densities.push(make()) - 1);
    return slots.get(key) as number;
  };
  const doubleSlots = elements.map((element) =>
    space.nodesOf[element].map((node) =>
      slotOf(node, () => ({
        terms: unknowns.nodes[node].field,
        known: loads.map(({ field }, c) =>
          particular[c] ? subtract(field[node], particular[c](points[node]).field) : field[node],
        ),
      })),
    ),
  );
  const fieldSlots = densities.length;

  const singleSlots = elements.map((element) => {
    const first = sides[element][0].domain === domain;
    const held = first && supports[element] !== undefined;
    const bonded = sides[element].length > 1;
    const known = loads.map(({ traction }, c) => {
      const applied = first ? traction[element] : undefined;
      const state = particular[c];
      if (!state) return applied;
      const carried = project(shapeSamples(boundary, element), (point, normal) =>
        state(point).flux.map((row) => (first ? -1 : 1) * dot(row, normal)),
      );
      return applied ? carried.map((value, a) => add(value, applied[a])) : carried;
    });
    const loaded = known.some((values) => values !== undefined);
    if (!held && !bonded && !loaded) return [];
    return space.nodesOf[element].map((_, local) => {
      const bond = unknowns.bond[element][local];
      // Elements of one face share a slot, unless they carry something of their own.
      const own = loaded || (held && (bonded || supports[element]?.spring));
      return slotOf(own ? {} : (bond ?? unknowns.reaction[element][local]), () => {
        const support = held ? supportDensity(problem, element, local) : undefined;
        const density = {
          terms: [
            ...(support?.terms ?? []),
            ...(bond ?? []).map(({ unknown, vector }) => ({ unknown, vector: scale(vector, first ? 1 : -1) })),
          ],
          known: known.map((values, c) =>
            add(support?.known[c] ?? zeros(components * parts), values?.[local] ?? zeros(components * parts)),
          ),
        };
        return tractionDensity(density, medium);
      });
    });
  });
  return {
    elements: elements.map((element, k) => ({
      panel: panels[element],
      sign: signs[k],
      basis: space.bases[element],
      doubleSlots: doubleSlots[k],
      singleSlots: singleSlots[k],
    })),
    fieldSlots,
    densities,
  };
}

/** A density's value in one load case, once the unknowns `x` are found. */
export function densityValue({ terms, known }: Density, loadCase: number, x: Float64Array, parts: number): number[] {
  const value = [...known[loadCase]];
  for (const { unknown, vector, imaginary } of terms) {
    imaginary?.forEach((entry, j) => {
      value[j] -= entry * x[2 * unknown + 1];
      value[vector.length + j] += entry * x[2 * unknown];
    });
    for (let part = 0; part < parts; part++) {
      for (let j = 0; j < vector.length; j++) value[part * vector.length + j] += vector[j] * x[parts * unknown + part];
    }
  }
  return value;
}

/** The same layers with every density known, from the unknowns of each load case. */
export function solvedLayers(layers: Layers, values: readonly Float64Array[], parts: number): Layers {
  const densities = layers.densities.map((density) => ({
    terms: [],
    known: values.map((x, c) => densityValue(density, c, x, parts)),
  }));
  return { ...layers, densities };
}
