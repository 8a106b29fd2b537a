import { dot, formatNumber, InputError, maxAbs, type RunOptions } from '@greenbound/numerics';
import { reporterOf } from '../checks.ts';
import { CardinalBasis, centresOf } from './cardinal.ts';
import { collocationRoots } from './collocation.ts';
import { galerkinRoots, gradientsOf } from './galerkin.ts';
import { type Plate, plateOf } from './input.ts';
import { freeMotions, type Membrane, taperedMembrane, uniformMembrane } from './membrane.ts';
import { type Nodes, nodesOf } from './nodes.ts';
import type { BucklingProblem, BucklingSolution } from './problem.ts';

/** The ratio of the spacings of two solves that are compared. */
const COARSENING = 1.4;
/** How many times the spacing is halved at a singular corner. */
const LEVELS = 4;
/** The error that the default spacing aims for, and the one that earns a warning. */
const [GOOD_ERROR, DOUBTFUL_ERROR] = [5e-3, 1e-2];
/** The default spacing shrinks only from a solve with fewer nodes than this. */
const REFINED_BELOW = 400;

function refuseTension(forces: readonly number[][], { membraneForces }: Plate): void {
  const compression = maxAbs(forces.map(([xx, yy, xy]) => Math.max(0, Math.hypot((xx - yy) / 2, xy) - (xx + yy) / 2)));
  if (compression > 1e-3 * maxAbs(forces.flat())) return;
  const advice = membraneForces ? 'Compression is negative in "membraneForces".' : 'Check the signs of the loads.';
  throw new InputError(`No part of the plate is compressed, so it cannot buckle. ${advice}`, [
    membraneForces ? 'membraneForces' : 'conditions',
  ]);
}

async function solveOn(plate: Plate, nodes: Nodes, options: RunOptions) {
  const [report, basis] = [reporterOf(options), new CardinalBasis(nodes, plate.extent)];
  const [gradients, given] = [gradientsOf(basis, nodes), plate.membraneForces];
  let membrane: Membrane;
  if (given) membrane = async (points) => points.map(given);
  else if (plate.uniform) membrane = await uniformMembrane(plate, nodes, options);
  else membrane = taperedMembrane(plate, nodes, basis, gradients);
  const forces = await membrane(nodes.samples.map(({ point }) => point));
  refuseTension(forces, plate);
  const roots = await galerkinRoots(plate, nodes, basis, gradients, forces, (part) =>
    report(`energy on ${basis.size} nodes`, part),
  );
  return { nodes, membrane, roots, basis: basis.analog };
}

type Solved = Awaited<ReturnType<typeof solveOn>>;

const gapsOf = (a: Solved['roots'], b: Solved['roots']): number[] =>
  a.map(({ loadFactor }, k) => Math.abs(b[k].loadFactor / loadFactor - 1));

function prepare(problem: BucklingProblem) {
  const plate = plateOf(problem);
  const nodes = nodesOf(plate, plate.size, LEVELS);
  const [unknowns, points] = [centresOf(nodes).length, nodes.samples.map(({ point }) => point)];
  for (const [x, y] of [...points, ...nodes.mesh.nodes]) plate.thickness(x, y);
  if (plate.membraneForces) refuseTension(points.map(plate.membraneForces), plate);
  else freeMotions(plate, nodes);
  return { plate, nodes, unknowns };
}

/** The size of a plate's first solve, and the names of its edges. Refuses bad input without solving. */
export function checkBuckling(problem: BucklingProblem): { unknowns: number; edges: string[] } {
  const { nodes, unknowns } = prepare(problem);
  return { unknowns, edges: [...nodes.boundary.groups.keys()] };
}

/** Buckling loads and modes of a plate of varying thickness, by the meshless analog equation method (Yiotis and Katsikadelis). */
export async function solveBuckling(problem: BucklingProblem, options: RunOptions = {}): Promise<BucklingSolution> {
  const { plate, nodes } = prepare(problem);
  let [size, levels] = [plate.size, LEVELS];
  const coarse = await solveOn(plate, nodesOf(plate, COARSENING * size, levels - 2), options);
  let fine = await solveOn(plate, nodes, options);
  let errors = gapsOf(fine.roots, coarse.roots);
  while (
    problem.size === undefined &&
    maxAbs(errors) > GOOD_ERROR &&
    fine.basis.size < REFINED_BELOW &&
    levels < LEVELS + 2
  ) {
    [size, levels] = [size / COARSENING, levels + 1];
    const finer = await solveOn(plate, nodesOf(plate, size, levels), options);
    [fine, errors] = [finer, gapsOf(finer.roots, fine.roots)];
  }
  errors = errors.map((error) => Math.max(error, fine.nodes.cornerError));
  const warnings: string[] = [];
  const doubt = (gaps: readonly number[], words: (mode: number, percent: string) => string): void => {
    const k = gaps.findIndex((gap) => gap > DOUBTFUL_ERROR);
    if (k >= 0) warnings.push(words(k + 1, formatNumber(100 * gaps[k], 2)));
  };
  doubt(
    errors,
    (mode, percent) =>
      `The load of mode ${mode} may be off by ${percent} %. Set "size" below ${formatNumber(size, 3)}, or round sharp corners.`,
  );
  let { basis, roots } = fine;
  if (plate.collocate) {
    const report = reporterOf(options);
    ({ basis, roots } = await collocationRoots(plate, nodesOf(plate, size, 0), fine.membrane, (part) =>
      report('collocation', part),
    ));
    const gaps = gapsOf(fine.roots, roots);
    errors = errors.map((error, k) => error + gaps[k]);
    doubt(
      gaps,
      (mode, percent) =>
        `Collocation is ${percent} % from the energy solution in mode ${mode}. It is unreliable with free edges, holes, obtuse corners and steps in thickness: use the method "galerkin".`,
    );
  }
  const { mesh } = fine.nodes;
  const [places, count] = [[...mesh.nodes.map((point) => point.slice(0, 2)), ...plate.probes], mesh.nodes.length];
  const [rows, forces] = [places.map((point) => basis.row(point, { w: 1 })), await fine.membrane(places)];
  const modes = roots.map(({ loadFactor, weights }, k) => {
    const values = rows.map((row) => dot(row, weights));
    const peak = values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    const probes = plate.probes.map((point, p) => ({ point, w: values[count + p] / peak }));
    return { loadFactor, estimatedError: errors[k], probes, shape: values.slice(0, count).map((w) => w / peak) };
  });
  return {
    ...{ unknowns: basis.size, size, modes, mesh, warnings },
    thickness: mesh.nodes.map(([x, y]) => plate.thickness(x, y)),
    membraneForces: forces.slice(0, count),
    probes: plate.probes.map((point, p) => ({ point, membraneForces: forces[count + p] })),
  };
}
