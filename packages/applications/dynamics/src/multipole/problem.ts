import { LAYOUTS, type Mesh } from '@greenbound/geometry';
import { InputError, range, unknownName } from '@greenbound/numerics';
import type { HarmonicProblem } from '../harmonic/problem.ts';

type Problem = Omit<HarmonicProblem, 'analysis'>;

const METHODS = ['isoparametric', 'multipole-acoustics'];

/** Each curved line as the chords between its nodes. */
export function chordsOf(mesh: Mesh): Mesh {
  let count = 0;
  const chords = mesh.elements.map(({ type, nodes }) => {
    if (LAYOUTS[type]?.shape !== 'line' || nodes.length <= 2) return [{ type, nodes }];
    const along = [nodes[0], ...nodes.slice(2), nodes[1]];
    return range(along.length - 1).map((k) => ({ type: 'line2' as const, nodes: along.slice(k, k + 2) }));
  });
  const numbers = chords.map((pieces) => pieces.map(() => count++));
  const groups = [...mesh.groups].map(
    ([name, group]) => [name, group.flatMap((element) => numbers[element] ?? -1)] as const,
  );
  return { ...mesh, elements: chords.flat(), groups: new Map(groups) };
}

/** The problem as its method takes it: for `multipole-acoustics`, on straight constant elements. */
export function fittedToMethod(problem: Problem): Problem {
  const { method = 'isoparametric', physics, mesh, elements, solver } = problem;
  if (!METHODS.includes(method)) throw new InputError(unknownName('method', String(method), METHODS), ['method']);
  if (method !== 'multipole-acoustics') return problem;
  const refuse = (needs: string, ...path: string[]): never => {
    throw new InputError(`The method "multipole-acoustics" ${needs}.`, path);
  };
  if (physics !== 'acoustics') refuse('is for "physics: acoustics". Leave out "method" for a solid', 'method');
  if (mesh?.dimension !== 2 || mesh.elements.length === 0)
    return refuse('needs a mesh of curves in a plane. Leave out "method" in 3D', 'method');
  if (elements?.order) refuse('has constant elements, so their order can only be 0', 'elements', 'order');
  if (solver?.method && solver.method !== 'auto' && solver.method !== 'gmres')
    refuse(`forms no matrix, so its solver is "gmres" and cannot be "${solver.method}"`, 'solver', 'method');
  if (solver?.preconditioner === 'lu') refuse('has only the preconditioner "schwarz"', 'solver', 'preconditioner');
  return { ...problem, mesh: chordsOf(mesh), elements: { ...elements, order: 0 } };
}
