import { boundsOf, meshSize, ON_PLANE, replaceElements, selectElements, transformMesh } from '@greenbound/geometry';
import type { IsotropicElasticity } from '@greenbound/materials';
import {
  dot,
  formatNumber,
  InputError,
  maxAbs,
  type RunOptions,
  range,
  scale,
  subtract,
  unitVector,
} from '@greenbound/numerics';
import { checkStatics, type StaticProblem, solveStatics } from '@greenbound/statics';
import { count } from './checks.ts';
import type { ContactGrid } from './grid.ts';
import { halfSpacesOf, pointInfluence } from './half-space.ts';
import type { ContactBody } from './problem.ts';

/** What a body's far faces add to the compliance of a half-space. It is smooth, so a short Chebyshev series holds it. */
export interface Correction {
  /** The polynomials along each axis. */
  terms: number;
  /** The axes that it covers. */
  axes: number[];
  /** Symmetric. An index runs over the axis, then the degree in y, then that in x. */
  coefficients: number[][];
}

/** A finite body as the engine takes it: the part z ≤ 0 of a half-space, under a unit force at each sample point in turn. */
export interface FiniteBody {
  problem: StaticProblem<'elasticity'>;
  solid: IsotropicElasticity;
  terms: number;
  axes: number[];
}

const MOST_SAMPLES = 12;

const anglesOf = (points: number): number[] => range(points).map((k) => (Math.PI * (k + 0.5)) / points);

/** The Chebyshev points of the grid's rectangle. */
function pointsOn({ x, y, spacing }: ContactGrid, angles: readonly number[]): number[][] {
  const [xs, ys] = [x, y].map((centres, k) =>
    angles.map(
      (angle) => (centres[0] + centres[centres.length - 1] + centres.length * spacing[k] * Math.cos(angle)) / 2,
    ),
  );
  return ys.flatMap((b) => xs.map((a) => [a, b, 0]));
}

/** By degree in y, then in x: the weights that give a coefficient from the values at those points. */
function analysisOf(points: number, terms: number): number[][] {
  const along = range(terms).map((degree) =>
    anglesOf(points).map((angle) => ((degree ? 2 : 1) * Math.cos(degree * angle)) / points),
  );
  return along.flatMap((inY) => along.map((inX) => inY.flatMap((weight) => scale(inX, weight))));
}

/** Checks the mesh and its supports. Only with `friction` are tangential forces needed. */
export function finiteBodyOf(
  body: ContactBody,
  solid: IsotropicElasticity,
  grid: ContactGrid,
  friction: boolean,
): FiniteBody {
  const { mesh: given, E, nu, samples = 4 } = body;
  if (given?.dimension !== 3) throw new InputError('A finite body needs a mesh of surfaces.', ['mesh']);
  if (count(samples, 'samples') < 3 || samples > MOST_SAMPLES)
    throw new InputError(`"samples" must be from 3 to ${MOST_SAMPLES}, but is ${samples}.`, ['samples']);
  const [{ min, max }, tolerance] = [boundsOf(given.nodes), ON_PLANE * meshSize(given)];
  const inFace = (element: number): boolean =>
    given.elements[element].nodes.every((node) => Math.abs(given.nodes[node][2]) <= tolerance);
  if (Math.min(-min[2], max[2]) > tolerance || Math.min(Math.abs(min[2]), Math.abs(max[2])) > tolerance)
    throw new InputError(
      `The body must end in a flat face at z = 0, but it spans z = ${formatNumber(min[2])} to ${formatNumber(max[2])}.`,
      ['mesh'],
    );
  const supports = (['fixed', 'rollers'] as const).flatMap((key) => {
    const elements = body[key] === undefined ? [] : selectElements(given, body[key], [key]);
    if (elements.some(inFace))
      throw new InputError('The face at z = 0 touches the other body, and cannot be held.', [key]);
    return elements.length > 0 ? [[key, elements] as const] : [];
  });
  if (supports.length === 0)
    throw new InputError('A finite body needs faces that are "fixed", or on "rollers".', ['mesh']);
  const below = transformMesh({ ...given, groups: new Map(supports) }, ([x, y, z]) => [x, y, -Math.abs(z)]);
  const axes = friction ? [0, 1, 2] : [2];
  const problem: FiniteBody['problem'] = {
    mesh: replaceElements(below, (element, index) => (inFace(index) ? [] : [element])),
    materials: { body: { E, nu } },
    regions: [{ material: 'body', halfSpace: true, exterior: false }],
    conditions: supports.map(([at]) =>
      at === 'fixed' ? { at, displacement: [0, 0, 0] } : { at, normalDisplacement: 0 },
    ),
    loadCases: axes.flatMap((axis) =>
      pointsOn(grid, anglesOf(samples)).map((point) => ({
        pointLoads: [{ point, force: scale(unitVector(3, axis), axis === 2 ? -1 : 1) }],
      })),
    ),
    // One more point each way keeps the probes off the loads.
    probes: [...pointsOn(grid, anglesOf(samples + 1)), ...pointsOn(grid, [0, Math.PI])],
  };
  try {
    checkStatics(problem);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const outside = error.path?.[0] === 'probes' || error.path?.includes('pointLoads');
    throw new InputError(outside ? "The grid reaches beyond the body's face at z = 0." : error.message, ['mesh']);
  }
  return { problem, solid, terms: samples, axes };
}

/** Solves the body. `sense` is −1 for the first body, whose tangential axes count backwards. */
export async function correctionOf(
  { problem, solid, terms, axes }: FiniteBody,
  sense: number,
  options: RunOptions,
): Promise<{ correction: Correction; warnings: string[] }> {
  const { results, warnings } = await solveStatics(problem, options);
  const constants = halfSpacesOf([undefined, solid]);
  const [atLoads, atProbes] = [analysisOf(terms, terms), analysisOf(terms + 1, terms)];
  const byLoad = results.map(({ probes }, c) => {
    const [j, source] = [axes[Math.floor(c / terms ** 2)], problem.loadCases?.[c].pointLoads?.[0].point ?? []];
    return axes.flatMap((i) => {
      const rest = probes.map(
        ({ point, displacement }) =>
          (i === 2 ? -1 : 1) * displacement[i] - pointInfluence(constants, i, j, subtract(point, source)),
      );
      return atProbes.map((weights) => ((i === 2) === (j === 2) ? 1 : sense) * dot(weights, rest));
    });
  });
  const series = axes.flatMap((_, a) =>
    atLoads.map((weights) =>
      byLoad[0].map((_, row) => weights.reduce((sum, weight, s) => sum + weight * byLoad[a * terms ** 2 + s][row], 0)),
    ),
  );
  const coefficients = series.map((row, r) => row.map((value, c) => (value + series[c][r]) / 2));
  const [from, to] = [-4, -1].map((k) => problem.probes?.at(k) ?? []);
  const highest = coefficients.filter((_, r) => r % terms === terms - 1 || r % terms ** 2 >= terms * (terms - 1));
  const tail = maxAbs(highest.flat()) / pointInfluence(constants, 2, 2, scale(subtract(to, from), 0.5));
  const rough = `The series for its finite size ends in terms of ${formatNumber(100 * tail, 2)} %. Raise "samples", or make the grid small beside the body's thickness and its distance from the edges.`;
  return {
    correction: { terms, axes, coefficients },
    warnings: [...warnings, ...(tail > 0.02 ? [rough] : [])],
  };
}

/** A function that adds the displacements of a correction, by axis, to those that some tractions cause in half-spaces. */
export function correcting({ terms, axes, coefficients }: Correction, { cells: [nx, ny], spacing }: ContactGrid) {
  const [inX, inY] = [nx, ny].map((n) =>
    range(terms).map((degree) => Float64Array.from(range(n), (i) => Math.cos(degree * Math.acos((2 * i + 1) / n - 1)))),
  );
  return (
    tractions: readonly (Float64Array | undefined)[],
    displacements: readonly (Float64Array | undefined)[],
  ): void => {
    const moments = axes.flatMap((axis) => {
      const field = tractions[axis];
      const rows = inX.map((values) =>
        range(ny).map((j) => (field ? dot(values, field.subarray(j * nx, (j + 1) * nx)) : 0)),
      );
      return inY.flatMap((values) => rows.map((sums) => spacing[0] * spacing[1] * dot(values, sums)));
    });
    axes.forEach((axis, a) => {
      const field = displacements[axis];
      if (!field) return;
      const series = coefficients.slice(a * terms ** 2, (a + 1) * terms ** 2).map((row) => dot(row, moments));
      for (let j = 0; j < ny; j++) {
        for (let p = 0; p < terms; p++) {
          let weight = 0;
          for (let q = 0; q < terms; q++) weight += series[q * terms + p] * inY[q][j];
          for (let i = 0; i < nx; i++) field[j * nx + i] += weight * inX[p][i];
        }
      }
    });
  };
}
