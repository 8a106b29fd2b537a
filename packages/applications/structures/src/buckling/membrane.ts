// The forces in the plane of a plate, from the loads on its edges.
import type { Point } from '@greenbound/geometry';
import {
  accumulate,
  add,
  complement,
  dot,
  extendBasis,
  formatNumber,
  formatPoint,
  InputError,
  norm,
  normalize,
  type RunOptions,
  range,
  zeros,
} from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';
import { solveStatics } from '@greenbound/statics';
import type { CardinalBasis } from './cardinal.ts';
import { weightedProduct } from './galerkin.ts';
import type { Plate } from './input.ts';
import type { EdgeNode, Nodes } from './nodes.ts';

/** N_xx, N_yy and N_xy at each point. */
export type Membrane = (points: readonly Point[]) => Promise<number[][]>;

/** A held edge is a spring this many times stiffer than the plate is over one spacing. */
const PENALTY = 1e4;

const forceAt = ({ point, normal, conditions }: EdgeNode): number[] =>
  conditions.reduce((sum, { force }) => add(sum, force?.(point, normal) ?? [0, 0]), [0, 0]);

const heldAt = ({ conditions }: EdgeNode, d: number) =>
  conditions.find(({ displacement }) => displacement[d])?.displacement[d];

/** The rigid motions in the plane that no edge holds. Refuses loads that do work on one, and clashing conditions. */
export function freeMotions(plate: Plate, { edgeSamples }: Nodes): ((point: Point) => number[])[] {
  const [x0, y0] = edgeSamples[0].point;
  const motions = ([x, y]: Point): number[][] => [
    [1, 0, (y0 - y) / plate.extent],
    [0, 1, (x - x0) / plate.extent],
  ];
  const [held, net]: [number[][], number[]] = [[], zeros(3)];
  let total = 0;
  for (const sample of edgeSamples) {
    const [force, { point, conditions, weight }] = [forceAt(sample), sample];
    total += weight * norm(force);
    motions(point).forEach((row, d) => {
      accumulate(net, row, weight * force[d]);
      const holding = conditions.filter(({ displacement }) => displacement[d]);
      if (holding.length > 0) held.push(normalize(row));
      if (holding.length < 2 && (holding.length === 0 || Math.abs(force[d]) <= 0.999 * norm(force))) return;
      const clash = holding.length > 1 ? 'twice' : 'where a load acts that way';
      const path = ['conditions', plate.conditions.indexOf(holding[holding.length - 1]), 'displacement'];
      throw new InputError(`The edge at ${formatPoint(point)} is held along ${'xy'[d]} ${clash}.`, path);
    });
  }
  const free = complement(extendBasis([], held, 1e-5), 3);
  const imbalance = norm(free.map((motion) => dot(motion, net))) / total;
  if (imbalance > 1e-3) {
    throw new InputError(
      `The loads in the plane are out of balance by ${formatNumber(100 * imbalance, 2)} %. Balance them, or hold an edge with "displacement".`,
      ['conditions'],
    );
  }
  return free.map((motion) => (point) => motions(point).map((row) => dot(row, motion)));
}

/** Of a uniform plate, by the boundary element engine. With a modulus of E h, its stresses are membrane forces. */
export async function uniformMembrane(plate: Plate, { boundary, edge }: Nodes, options: RunOptions): Promise<Membrane> {
  const [x, y] = edge[0].point;
  const conditions = plate.conditions.flatMap(({ at = [], force, displacement }) => {
    const held = displacement.flatMap((value, d) => (value ? [['xy'[d], ([px, py]: Point) => value(px, py)]] : []));
    return [
      ...(force ? [{ at, traction: [0, 1].map((d) => (point: Point, normal: Point) => force(point, normal)[d]) }] : []),
      ...(held.length > 0 ? [{ at, displacement: Object.fromEntries(held) }] : []),
    ];
  });
  const run = { threads: 1, signal: options.signal };
  const materials = { plate: { E: plate.E * plate.thickness(x, y), nu: plate.nu } };
  const solution = await solveStatics({ mesh: boundary, plane: 'stress', materials, conditions }, run);
  return async (points) => (await solution.evaluate(points, run))[0].map(({ stress }) => [...stress]);
}

/** Of a plate of varying thickness, which has no fundamental solution: Galerkin's method on the basis of the deflection. */
export function taperedMembrane(
  plate: Plate,
  nodes: Nodes,
  basis: CardinalBasis,
  [gx, gy]: readonly Float64Array[][],
): Membrane {
  const [{ nu }, n] = [plate, basis.size];
  const [modulus, shear] = [([x, y]: Point): number => (plate.E * plate.thickness(x, y)) / (1 - nu * nu), (1 - nu) / 2];
  const weights = nodes.samples.map(({ point, weight }) => weight * modulus(point));
  const [xx, yy, xy] = [
    weightedProduct(gx, weights, gx),
    weightedProduct(gy, weights, gy),
    weightedProduct(gx, weights, gy),
  ];
  const [system, load] = [new SmallSystem(2 * n), new Float64Array(2 * n)];
  for (const i of range(n)) {
    const [first, second] = [system.rows[i], system.rows[n + i]];
    for (let j = 0; j < n; j++) {
      first[j] = xx[i][j] + shear * yy[i][j];
      first[n + j] = nu * xy[i][j] + shear * xy[j][i];
      second[j] = nu * xy[j][i] + shear * xy[i][j];
      second[n + j] = yy[i][j] + shear * xx[i][j];
    }
  }
  const values = basis.rows(nodes.edgeSamples.map(({ point }) => [point, { w: 1 }]));
  for (const d of [0, 1]) {
    const springs = nodes.edgeSamples.map((sample, k) => {
      const [{ point, weight, spacing }, held] = [sample, heldAt(sample, d)];
      const spring = held ? (PENALTY * weight * modulus(point)) / spacing : 0;
      accumulate(
        load.subarray(d * n),
        values[k],
        held ? spring * held(point[0], point[1]) : weight * forceAt(sample)[d],
      );
      return spring;
    });
    for (const [i, row] of weightedProduct(values, springs, values).entries())
      accumulate(system.rows[d * n + i].subarray(d * n), row);
  }
  for (const motion of freeMotions(plate, nodes)) {
    const mode = normalize([0, 1].flatMap((d) => basis.weightsOf((point) => motion(point)[d])));
    for (const [i, row] of system.rows.entries()) accumulate(row, mode, mode[i] * modulus(nodes.samples[0].point));
  }
  const solution = system.solve(load);
  system.release();
  const [u, v] = [0, n].map((first) => basis.expand(solution.subarray(first, first + n)));
  return async (points) =>
    points.map((point) => {
      const [dx, dy] = [{ x: 1 }, { y: 1 }].map((operator) => basis.analog.row(point, operator));
      const [exx, eyy] = [dot(dx, u), dot(dy, v)];
      return [exx + nu * eyy, eyy + nu * exx, shear * (dot(dy, u) + dot(dx, v))].map(
        (strain) => strain * modulus(point),
      );
    });
}
