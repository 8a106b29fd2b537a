// Greenbound's side: what a user's program does, from reading the mesh to writing the results at the nodes.
import { writeFile } from 'node:fs/promises';
import type { Mesh } from '@greenbound/geometry';
import { readMesh } from '@greenbound/io/node';
import { conditionsOf, PRESSURE_PROBLEMS, type PressureProblem } from '../pressure-problems.ts';
import type { NodalResult } from './contender.ts';

interface Solved {
  unknowns: number;
  mesh: Mesh;
  nodes: readonly { displacement: readonly number[]; stress?: readonly number[] }[];
}

async function solveStatic(problem: PressureProblem, mesh: Mesh): Promise<Solved> {
  const { solveStatics } = await import('@greenbound/statics');
  const solution = await solveStatics({
    mesh,
    materials: { solid: problem.material },
    conditions: conditionsOf(problem),
  });
  const surface = solution.surface();
  return { unknowns: solution.unknowns, mesh: surface.mesh, nodes: surface.nodes[0] };
}

async function solveWaves(problem: PressureProblem, mesh: Mesh): Promise<Solved> {
  const { solveHarmonic } = await import('@greenbound/dynamics');
  const { unknowns, surfaceMesh, results } = await solveHarmonic({
    mesh,
    materials: { solid: problem.material },
    regions: [{ material: 'solid', exterior: true }],
    conditions: conditionsOf(problem),
    analysis: { omega: problem.omega },
  });
  const nodes = (results[0].surface ?? []).map(({ displacement = [] }) => ({ displacement: displacement.flat() }));
  return { unknowns, mesh: surfaceMesh, nodes };
}

/** Where xx, xy, xz, … stand in a list of stresses. */
const VOIGT = [
  [0, 5, 4],
  [5, 1, 3],
  [4, 3, 2],
];

/** Solves with default settings, writes the nodal results to `output` as JSON, and returns the number of unknowns. */
export async function solveOwn(name: string, meshOrCount: string | number, output: string): Promise<number> {
  const problem = PRESSURE_PROBLEMS[name];
  const given = typeof meshOrCount === 'string' ? await readMesh(meshOrCount) : problem.builtIn(meshOrCount);
  const { unknowns, mesh, nodes } = await (problem.omega ? solveWaves : solveStatic)(problem, given);
  const results = [...mesh.groups].flatMap(([group, elements]) =>
    [...new Set(elements.flatMap((element) => mesh.elements[element].nodes))].map((node): NodalResult => {
      const [point, { displacement, stress }] = [mesh.nodes[node], nodes[node]];
      const normal = problem.supports[group]?.normal(point);
      const traction =
        stress && normal && VOIGT.map((row) => row.reduce((sum, at, k) => sum + stress[at] * normal[k], 0));
      return { group, point, displacement: [...displacement], traction };
    }),
  );
  await writeFile(output, JSON.stringify(results));
  return unknowns;
}
