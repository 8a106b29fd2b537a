// The equations of all circles, with the surroundings condensed out. The unknowns are the harmonics of the field incident
// on each. A pair interacts through only as many harmonics as its distance lets pass.
import { add, distance, formatNumber, InputError, maxAbs, range, SolveError } from '@greenbound/numerics';
import { usableMemory } from '@greenbound/parallel';
import { gmres } from '@greenbound/solvers';
import { addLayers, type Circle, lastHarmonic, nodesOn } from './circle.ts';
import { addScaled, apply, blank, divide, inner, type Rows } from './dense.ts';
import { type CondensedFibre, condense, type Fibre, type LoadedMedium } from './fibre.ts';
import { interpolate } from './harmonics.ts';
import type { Surroundings } from './surroundings.ts';

/** A fibre in its place. */
export interface CircularElement extends Circle {
  fibre: Fibre;
  nodes: number;
}

export interface CircleSystem {
  matrix: LoadedMedium;
  elements: readonly CircularElement[];
  surroundings: Surroundings;
}

export interface CircleSettings {
  /** Of quadrature and of the iteration. */
  tolerance: number;
  /** True solves the circles' equations by LU instead of GMRES. */
  direct?: boolean;
  report(phase: string, fraction: number): Promise<void>;
}

export interface CircleSolution extends CircleSystem {
  /** By element. */
  condensed: CondensedFibre[];
  /** By load: each element's incident harmonics, and the surroundings' amplitudes, each followed by the loads' weights. */
  loads: { incident: Float64Array[]; amplitudes: Float64Array }[];
  unknowns: number;
  iterations: number;
  /** How many different fibres were condensed. */
  condensations: number;
  /** By element: the last harmonics of its density, as a part of the largest density. It estimates the error in stress. */
  tails: number[];
}

const joined = (a: Float64Array, b: Float64Array): Float64Array => {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
};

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

function tailsOf(densities: readonly Float64Array[][], components: number): number[] {
  const largest = maxAbs(densities.flat().map(maxAbs)) || 1;
  return densities[0].map((_, k) => maxAbs(densities.map((all) => maxAbs(all[k].subarray(-4 * components)))) / largest);
}

export async function solveCircles(
  system: CircleSystem,
  { tolerance, direct, report }: CircleSettings,
): Promise<CircleSolution> {
  const { matrix, elements, surroundings } = system;
  const { components } = matrix.fundamental;
  bytesOf(system, tolerance);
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
    await report('assembly', blocks.length / elements.length);
  }

  const starts = [0];
  for (const { nodes } of elements) starts.push(starts[starts.length - 1] + nodes * components);
  const size = starts[elements.length];
  const partOf = (x: Float64Array, k: number): Float64Array => x.subarray(starts[k], starts[k + 1]);
  const causedBy = (x: Float64Array, weights: Float64Array) => {
    const incident = elements.map((_, k) => joined(partOf(x, k), weights));
    const densities = incident.map((own, k) => apply(condensed[k].density, own));
    const controls = new Float64Array(senses[0]?.length ?? surroundings.amplitudes);
    senses.forEach((sense, k) => {
      for (let i = 0; i < sense.length; i++) controls[i] += inner(sense[i], densities[k]);
    });
    return { incident, densities, amplitudes: joined(surroundings.respond(controls, weights), weights) };
  };
  const incidentFrom = (x: Float64Array, weights: Float64Array): Float64Array => {
    const { densities, amplitudes } = causedBy(x, weights);
    const y = new Float64Array(size);
    blocks.forEach((row, k) => {
      const own = partOf(y, k);
      addScaled(own, apply(emissions[k], amplitudes), 1);
      for (let j = 0; j < row.length; j++) addProduct(own, row[j].entries, row[j].rows, densities[j]);
    });
    return y;
  };

  const count = matrix.prestress.length;
  const unit = (length: number, k: number): Float64Array => new Float64Array(length).fill(1, k, k + 1);
  const multiply = (x: Float64Array): Float64Array =>
    incidentFrom(x, new Float64Array(count)).map((value, i) => x[i] - value);
  const rightSides = range(count).map((load) => incidentFrom(new Float64Array(size), unit(count, load)));
  const solved: Float64Array[] = [];
  let iterations = 0;
  if (direct && size > 0) {
    const transpose = (rows: Rows): Rows => Array.from(rows[0], (_, j) => Float64Array.from(rows, (row) => row[j]));
    solved.push(
      ...transpose(divide(transpose(range(size).map((j) => multiply(unit(size, j)))), transpose(rightSides))),
    );
  }
  for (const b of rightSides.slice(solved.length)) {
    const goal = Math.max(1e-13, 0.01 * tolerance);
    const onIteration = (left: number): Promise<void> =>
      report('solution', (solved.length + Math.min(1, Math.log(left) / Math.log(goal))) / count);
    const step = await gmres(multiply, b, { tolerance: goal, maxIterations: 600, onIteration });
    if (!(step.residual <= Math.max(tolerance, 1e-10)))
      throw new SolveError(
        `The equations of the circles did not converge: the residual is ${formatNumber(step.residual, 2)} after ${step.iterations} iterations.`,
      );
    iterations += step.iterations;
    solved.push(step.x);
  }
  const loads = solved.map((x, load) => causedBy(x, unit(count, load)));
  return {
    ...system,
    condensed,
    loads,
    unknowns: size + surroundings.amplitudes,
    iterations,
    condensations: new Set(condensed).size,
    tails: tailsOf(
      loads.map(({ densities }) => densities),
      components,
    ),
  };
}
