// The equations of all circles. The unknowns are the harmonics of the field incident on each.
// A pair interacts through only as many harmonics as its distance lets pass.
import { add, distance, formatNumber, InputError } from '@greenbound/numerics';
import { type Team, usableMemory } from '@greenbound/parallel';
import { addLayers, type Circle, lastHarmonic, nodesOn } from './circle.ts';
import { addScaled, apply, blank, inner, joined, type Rows } from './dense.ts';
import { type CondensedFibre, condense, type Fibre, type LoadedMedium } from './fibre.ts';
import { interpolate } from './harmonics.ts';
import type { Surroundings } from './surroundings.ts';

/** A fibre in its place. */
export interface CircularElement extends Circle {
  fibre: Fibre;
  nodes: number;
  /** The rate at which the logarithm of its harmonics is expected to fall. */
  decay: number;
}

export interface CircleSystem {
  matrix: LoadedMedium;
  elements: readonly CircularElement[];
  surroundings: Surroundings;
}

/** The maps between the unknowns x, the densities and the surroundings. */
export interface CircleEquations {
  /** By element. */
  condensed: CondensedFibre[];
  /** Where each element's unknowns start, and then their number. */
  starts: number[];
  /** By element: its unknowns followed by the weights, and its density; and what all densities cause at the controls. */
  scatter(
    x: Float64Array,
    weights: Float64Array,
  ): { incident: Float64Array[]; densities: Float64Array[]; controls: Float64Array };
  /** The x that densities and the surroundings' amplitudes, followed by the weights, give. */
  gather(densities: readonly Float64Array[], amplitudes: Float64Array): Float64Array;
}

/** The copies of `source` that act on `target`, and how many terms of each take part. */
function reachOf(
  { matrix, surroundings }: CircleSystem,
  source: CircularElement,
  target: CircularElement,
  tolerance: number,
) {
  const copies = surroundings.shifts
    .filter(([x, y]) => source !== target || x !== 0 || y !== 0)
    .map((shift) => ({ centre: add(source.centre, shift), radius: source.radius }));
  const apart = Math.min(...copies.map(({ centre }) => distance(centre, target.centre)));
  // Densities have no mean, so fields fall by R/d or more before their harmonics do.
  const [from, to] = [
    [source, target],
    [target, source],
  ].map(([own, other]) => 2 * lastHarmonic(matrix, own.radius, apart - other.radius, tolerance) - 1);
  return {
    copies,
    columns: Math.min(source.nodes | 1, from),
    rows: copies.length > 0 ? Math.min(target.nodes, to) : 0,
  };
}

/** Refuses a system that this machine cannot hold, and returns the bytes that it takes. */
export function bytesOf(system: CircleSystem, tolerance: number): number {
  const { elements, matrix, surroundings } = system;
  const { components } = matrix.fundamental;
  const refuseAbove = (bytes: number): number => {
    if (bytes <= 0.8 * usableMemory()) return bytes;
    throw new InputError(
      `${elements.length} inclusions need more than this machine's ${formatNumber(usableMemory() / 2 ** 30, 3)} GiB of memory. Use fewer, or loosen the tolerance.`,
    );
  };
  refuseAbove(elements.length ** 2 * (200 + 200 * components ** 2));
  return elements.reduce((bytes, target) => {
    const pairs = elements.map((source) => reachOf(system, source, target, tolerance));
    const entries = pairs.reduce((sum, { rows, columns }) => sum + rows * columns * components ** 2 + 25, 0);
    return refuseAbove(bytes + 8 * (entries + 3 * surroundings.amplitudes * target.nodes * components));
  }, 0);
}

/** y += A x, for a block of `rows` whole rows. */
function addProduct(y: Float64Array, block: Float64Array, rows: number, x: Float64Array): void {
  const columns = block.length / rows;
  for (let i = 0, at = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += block[at++] * x[j];
    y[i] += sum;
  }
}

export async function assembleCircles(system: CircleSystem, tolerance: number, team: Team): Promise<CircleEquations> {
  const { matrix, elements, surroundings } = system;
  const { components } = matrix.fundamental;
  const kinds = new Map<Fibre, CondensedFibre[]>();
  const condensed: CondensedFibre[] = [];
  const [senses, emissions]: Rows[][] = [[], []];
  const blocks: { rows: number; entries: Float64Array }[][] = [];
  for (const target of elements) {
    const byNodes = kinds.get(target.fibre) ?? [];
    kinds.set(target.fibre, byNodes);
    byNodes[target.nodes] ??= condense(target.fibre, matrix, target.nodes);
    condensed.push(byNodes[target.nodes]);
    senses.push(surroundings.sense(target, target.nodes | 1, tolerance));
    emissions.push(interpolate(surroundings.emit(nodesOn(target, target.nodes)), components));
    blocks.push(
      elements.map((source) => {
        const { copies, rows, columns } = reachOf(system, source, target, tolerance);
        if (rows === 0) return { rows, entries: new Float64Array(0) };
        const [single, points] = [blank(rows * components, columns * components), nodesOn(target, rows)];
        for (const copy of copies) addLayers({ single }, matrix, copy, points, tolerance);
        return { rows: rows * components, entries: new Float64Array(interpolate(single, components)[0].buffer) };
      }),
    );
    await team.report('assembly', blocks.length / elements.length);
  }

  const starts = [0];
  for (const { nodes } of elements) starts.push(starts[starts.length - 1] + nodes * components);
  const partOf = (x: Float64Array, k: number): Float64Array => x.subarray(starts[k], starts[k + 1]);
  return {
    condensed,
    starts,
    scatter(x, weights) {
      const incident = elements.map((_, k) => joined(partOf(x, k), weights));
      const densities = incident.map((own, k) => apply(condensed[k].density, own));
      const controls = new Float64Array(senses[0].length);
      senses.forEach((sense, k) => {
        for (let i = 0; i < sense.length; i++) controls[i] += inner(sense[i], densities[k]);
      });
      return { incident, densities, controls };
    },
    gather(densities, amplitudes) {
      const x = new Float64Array(starts[elements.length]);
      blocks.forEach((row, k) => {
        const own = partOf(x, k);
        addScaled(own, apply(emissions[k], amplitudes), 1);
        for (let j = 0; j < row.length; j++) addProduct(own, row[j].entries, row[j].rows, densities[j]);
      });
      return x;
    },
  };
}
