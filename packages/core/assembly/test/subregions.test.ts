import { conduction, kelvin } from '@greenbound/fundamental-solutions';
import {
  joinMeshes,
  meshBox,
  meshSphere,
  nearestOnPanel,
  panelsOf,
  samplePanel,
  transformMesh,
} from '@greenbound/geometry';
import { startTeam } from '@greenbound/parallel';
import { openProduct, rowsOf, transposedProduct } from '@greenbound/solvers';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { createBoundary, solveSubregions, tractionByEdges } from '../dist/index.js';
import { assembleSubregions, fillSubregions } from '../dist/subregions/assemble.js';
import { congruentFamilies } from '../dist/subregions/congruence.js';
import { planDiscontinuous } from '../dist/subregions/discontinuous.js';

const elastic = (shearModulus) => ({
  fundamental: kelvin({ shearModulus, poissonRatio: 0.3 }, 3),
  stiffness: [1, 1, 1].fill(shearModulus),
});
const conducting = (k) => ({ fundamental: conduction(Matrix.diag(k).to2DArray(), 3), stiffness: [k[0]] });

/** Two equal bricks, the second turned and moved, in a box whose walls are sheared. */
function bricks(matrix, filler) {
  const brick = meshBox({ min: [1, 1, 1], max: [2, 2.5, 3], size: 9 });
  const turned = transformMesh(brick, ([x, y, z]) => [4 + 0.8 * x - 0.6 * y, 1.5 + z, 0.6 * x + 0.8 * y]);
  const mesh = joinMeshes([brick, turned, meshBox({ max: [6, 6, 5], size: 9 })]);
  const all = [...mesh.elements.keys()];
  const regions = [all, all.slice(0, 12)].map((elements, k) => ({
    name: 'Part',
    medium: k ? filler : matrix,
    elements,
    exterior: false,
  }));
  const count = matrix.stiffness.length;
  const onWalls = (value) => all.map((element) => (element < 12 ? undefined : value));
  const conditions = {
    supports: onWalls({ fixed: () => Matrix.eye(count).to2DArray() }),
    loadCases: [{ loads: onWalls({ prescribed: ([x, y, z]) => [y + z, x, 2 * z].slice(0, count) }) }],
  };
  return { boundary: createBoundary({ mesh, regions, vectorComponents: count > 1 ? 3 : 0 }), conditions };
}

describe('subregion by subregion', () => {
  const team = startTeam({ threads: 1 });
  const { boundary, conditions } = bricks(elastic(1), elastic(5));
  const plan = planDiscontinuous(boundary, conditions);
  const explicit = ({ matrix }) => {
    const [whole, rowAt] = [Matrix.zeros(plan.size, plan.size), rowsOf(matrix)];
    for (const [block, { rows, columns }] of matrix.blocks.entries())
      for (const [i, row] of rows.entries())
        for (const [j, value] of rowAt(block, i).entries()) whole.set(row, columns[j], value);
    return whole;
  };
  const gap = (a, b) => Matrix.sub(a, b).abs().max() / Matrix.abs(b).max();
  const assembleWith = (copy) =>
    assembleSubregions(
      plan,
      (...system) => fillSubregions(plan, congruentFamilies(plan, [0, 1, 2], copy), ...system, team, {}),
      team,
      {},
    );
  const assembled = assembleWith(true);

  it('gives a turned copy the matrix of a fresh integration', async () => {
    expect(congruentFamilies(plan, [0, 1, 2], true).map(({ length }) => length)).toEqual([1, 2]);
    const fresh = await assembleWith(false);
    expect(gap(explicit(await assembled), explicit(fresh))).toBeLessThan(1e-10);
  });

  it('multiplies, and by the transpose, as the assembled matrix does', async () => {
    const copied = await assembled;
    const x = Float64Array.from({ length: plan.size }, (_, k) => Math.sin(k * k));
    const [whole, column] = [explicit(copied), (values) => Matrix.columnVector([...values])];
    const product = await openProduct(copied.matrix, team);
    expect(gap(column(await product.apply(x)), whole.mmul(column(x)))).toBeLessThan(1e-12);
    expect(gap(column(transposedProduct(copied.matrix)(x)), whole.transpose().mmul(column(x)))).toBeLessThan(1e-12);
  });

  it('stores the sum of its subregions, and no zero block', async () => {
    const copied = await assembled;
    // Each face has 8 nodes of its own, with a traction if it is held, and a displacement too if it is bonded.
    const [face, brick] = [3 * 8, 6 * 3 * 8];
    const stored = copied.matrix.blocks.reduce((sum, { rows, columns }) => sum + rows.length * columns.length, 0);
    expect(stored).toBe(2 * brick * (2 * brick) + (6 * face + 2 * brick) * (6 * face + 4 * brick));
  });

  it('turns only an isotropic subregion', async () => {
    const countsOf = async (k) => {
      const problem = bricks(conducting([1, 1, 1]), conducting(k));
      return (await solveSubregions(problem.boundary, problem.conditions, { threads: 1 })).subregions;
    };
    expect([(await countsOf([3, 3, 3])).copied, (await countsOf([3, 1, 2])).copied]).toEqual([1, 0]);
  });

  it.each([
    ['auto', 1],
    ['gmres', 2],
    ['hmatrix', 1],
  ])('carries a uniform strain through equal materials, by %s on %i threads', async (method, threads) => {
    const medium = elastic(2);
    const problem = bricks(medium, medium);
    const {
      plan: solved,
      layers,
      solver,
    } = await solveSubregions(problem.boundary, problem.conditions, { threads, solver: { method } });
    const { elements, densities } = layers[2];
    const misses = solved.boundary.domains[2].elements.flatMap((element, k) =>
      solved.boundary.space.nodesOf[element].map((node, a) => {
        const [[x, y, z], [u, v, w]] = [solved.boundary.points[node], densities[elements[k].doubleSlots[a]].known[0]];
        return Math.hypot(u - y - z, v - x, w - 2 * z);
      }),
    );
    expect(solver.method).toBe(method === 'auto' ? 'bicg' : 'gmres');
    expect(Math.max(...misses)).toBeLessThan(1e-3);
  });

  it('refuses to factorize, and fails aloud if it does not converge', async () => {
    const solve = (solver) => solveSubregions(boundary, conditions, { threads: 1, solver });
    await expect(solve({ method: 'lu' })).rejects.toThrow(/no global matrix/);
    await expect(solve({ maxIterations: 3 })).rejects.toThrow(/BiCG did not converge/);
  });

  it('sums the edge integrals of a closed curved surface to the free term, and matches quadrature on one element', () => {
    const panels = panelsOf(meshSphere({ radius: 1, arcStep: 45, size: 9 }));
    const integral = (panel, source) => tractionByEdges(panel, source, nearestOnPanel(panel, source).point, 0.3);
    const sum = panels
      .map((panel) => integral(panel, [0.01, 0.02, 0.995]))
      .reduce((a, b) => a.map((value, k) => value + b[k]));
    expect([...sum]).toEqual(
      Matrix.eye(3, 3, -1)
        .to1DArray()
        .map((value) => expect.closeTo(value, 9)),
    );
    const [source, values, exact] = [
      Float64Array.from(panels[0].centre, (x) => 0.7 * x),
      new Float64Array(20),
      new Float64Array(9),
    ];
    for (const { point, normal, weight } of samplePanel(panels[0], 41)) {
      elastic(1).fundamental.field.evaluate(source, Float64Array.from([...point, ...normal]), 1, null, values);
      for (const k of exact.keys()) exact[k] += weight * values[k];
    }
    expect([...integral(panels[0], source)]).toEqual([...exact].map((value) => expect.closeTo(value, 5)));
  });
});
