// Solids and fluids in one problem. Each kind is a problem of its own, and on a face that they share the solid bears
// the traction −p n, while the fluid's wall has the solid's normal velocity.
import {
  type Boundary,
  type CoupledPart,
  contains,
  type Link,
  outwardPoint,
  placeProbes,
  timesComplex,
} from '@greenbound/assembly';
import {
  CENTRES,
  inGroups,
  type Mesh,
  repairMesh,
  replaceElements,
  type Selection,
  selectParts,
} from '@greenbound/geometry';
import {
  Complex,
  distance,
  dot,
  formatPoint,
  InputError,
  type InputPath,
  resize,
  scale,
  within,
} from '@greenbound/numerics';
import { drivenSystemAt } from './earthing.ts';
import type { DynamicSystem, PreparedDynamics } from './prepare.ts';
import type { DynamicProblem } from './problem.ts';

/** The solids, or the fluids. */
export interface Phase {
  prepared: PreparedDynamics;
  /** For each of its lists, such as `probes`: the places of its entries in the whole problem's list. */
  indices: Record<string, number[]>;
}

/** The solids and then the fluids of a problem, and the elements of each one's boundary that touch. */
export interface Immersion {
  phases: Phase[];
  wet: number[][];
}

const isFluid = ({ materials }: DynamicProblem, name: string): boolean => materials?.[name]?.c !== undefined;

/** Whether a problem of solids has regions of fluid too. */
export const isImmersed = (problem: DynamicProblem): boolean =>
  problem.physics !== 'acoustics' &&
  problem.physics !== 'unsaturated-waves' &&
  new Set(problem.regions?.map(({ material }) => isFluid(problem, material))).size > 1;

/** Does `work` on a phase, and leads any refusal to its place in the whole problem. */
function inPhase<Result>({ indices }: Pick<Phase, 'indices'>, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw placedInWhole(indices, error);
  }
}

export function placedInWhole(indices: Phase['indices'], error: unknown): unknown {
  if (!(error instanceof InputError) || !error.path) return error;
  const index = indices[error.path[0]]?.[error.path[1] as number];
  return index === undefined ? error : new InputError(error.message, error.path.with(1, index));
}

/** The problem of each phase. Selections become groups, so that they mean the same on a part of the mesh. */
function split(problem: DynamicProblem, mesh: Mesh): { problem: DynamicProblem; indices: Phase['indices'] }[] {
  const groups = new Map(mesh.groups);
  const select = (selection: Selection | undefined, path: InputPath): { names: string[]; elements: number[] } => {
    if (selection === undefined) throw new InputError(`This entry needs "${path[2]}".`, path.slice(0, 2));
    const parts = selectParts(mesh, selection, path);
    for (const { name, elements } of parts) groups.set(name, elements);
    return { names: parts.map(({ name }) => name), elements: parts.flatMap(({ elements }) => elements) };
  };
  const bounding = [new Set<number>(), new Set<number>()];
  const regions = (problem.regions ?? []).map((region, index) => {
    const { names, elements } = select(region.boundary, ['regions', index, 'boundary']);
    const fluid = isFluid(problem, region.material);
    for (const element of elements) bounding[Number(fluid)].add(element);
    return { entry: { ...region, boundary: names }, fluid };
  });
  const inFluidAlone = (element: number): boolean => bounding[1].has(element) && !bounding[0].has(element);
  const conditions = (problem.conditions ?? []).map((condition, index) => {
    const { names, elements } = select(condition.at, ['conditions', index, 'at']);
    const fluid = elements.some(inFluidAlone);
    if (fluid && !elements.every(inFluidAlone))
      throw new InputError('This condition is on faces of a solid and on walls of a fluid. Give each its own.', [
        'conditions',
        index,
        'at',
      ]);
    return { entry: { ...condition, at: names }, fluid };
  });
  const [pointLoads, lineLoads] = [problem.pointLoads, problem.lineLoads].map((loads = []) =>
    loads.map((entry) => ({ entry, fluid: entry.volumeVelocity !== undefined })),
  );
  const exteriors = regions.filter(({ entry }) => entry.exterior);
  if (exteriors.length > 1)
    throw new InputError('Only one region can be exterior.', ['regions', regions.indexOf(exteriors[1])]);
  const { incident, farField, probes, ...shared } = problem;
  return [false, true].map((fluid) => {
    const lists = Object.entries({ regions, conditions, pointLoads, lineLoads }).map(([key, list]) => {
      const own = [...list.keys()].filter((index) => list[index].fluid === fluid);
      return { key, own, entries: own.map((index) => list[index].entry) };
    });
    const own = replaceElements({ ...mesh, groups }, (element, index) =>
      (fluid ? bounding[1].has(index) : !inFluidAlone(index)) ? [element] : [],
    );
    return {
      indices: Object.fromEntries(lists.map(({ key, own }) => [key, own])),
      problem: {
        ...shared,
        ...Object.fromEntries(lists.map(({ key, entries }) => [key, entries])),
        ...((exteriors[0]?.fluid ?? false) === fluid && { incident, farField }),
        ...(fluid && { physics: 'acoustics', plane: undefined }),
        mesh: { ...own, groups: new Map([...own.groups].filter(([, elements]) => elements.length > 0)) },
      },
    };
  });
}

/** Pairs the elements that the two boundaries share, and refuses a solid and a fluid in one place. */
function wetElements(boundaries: readonly Boundary[]): number[][] {
  const [solid, fluid] = boundaries;
  const keys = boundaries.map(({ mesh }) =>
    mesh.elements.map(({ nodes }) => `${nodes.map((node) => `${mesh.nodes[node]}`).sort()}`),
  );
  const walls = new Map(keys[1].map((key, element) => [key, element]));
  const wet = keys[0].flatMap((key, element) => (walls.has(key) ? [[element, walls.get(key) as number]] : []));
  const refuse = ({ mesh, panels }: Boundary, element: number): never => {
    throw new InputError(
      `A solid and a fluid overlap at ${formatPoint(panels[element].centre, mesh.dimension)}${inGroups(mesh, element)}. Each region must list every group that bounds it, its interfaces included.`,
      ['regions'],
    );
  };
  for (const pair of wet) {
    const [first, second] = pair.map(
      (element, k) => outwardPoint(boundaries[k], element, CENTRES[solid.panels[pair[0]].shape]).normal,
    );
    if (dot(first, second) > 0 || solid.sides[pair[0]].length + fluid.sides[pair[1]].length > 2) refuse(solid, pair[0]);
  }
  boundaries.forEach((boundary, k) => {
    const shared = new Set(wet.map((pair) => pair[k]));
    for (const { outer, holes } of boundary.domains) {
      for (const { elements } of [outer ?? [], holes].flat()) {
        if (elements.some((element) => shared.has(element))) continue;
        if (contains(boundaries[1 - k], boundary.panels[elements[0]].centre)) refuse(boundary, elements[0]);
      }
    }
  });
  return wet;
}

/** Prepares a problem of solids and fluids. `prepare` does so for one kind. */
export function prepareImmersed(
  problem: DynamicProblem,
  prepare: (problem: DynamicProblem) => PreparedDynamics,
): PreparedDynamics {
  const { mesh: given, plane, probes = [], solver } = problem;
  if (!given) throw new InputError('The problem needs a mesh, unless it is one exterior region.');
  if (plane === 'antiplane')
    throw new InputError('An antiplane motion does not move a fluid, so leave the fluid out.', ['plane']);
  if (solver?.method === 'hmatrix')
    throw new InputError('A solid with a fluid needs a dense matrix.', ['solver', 'method']);
  const { mesh, repairs } = within(['mesh'], () => repairMesh(given));
  const [dry, liquid] = split(problem, mesh);
  const solid = inPhase(dry, () => prepare(dry.problem));
  const elements = { ...problem.elements, order: solid.body.boundary.space.order };
  const both = [solid, inPhase(liquid, () => prepare({ ...liquid.problem, elements }))];
  const boundaries = both.map(({ body }) => body.boundary);
  const wet = wetElements(boundaries);
  // A probe on a wet face belongs to both. One that is in neither is for the solids to refuse.
  const inside = boundaries.map((boundary) =>
    probes.map((point, p) => within(['probes', p], () => contains(boundary, point))),
  );
  const phases = both.map((prepared, k): Phase => {
    const own = [...probes.keys()].filter((p) => inside[k][p] || (k === 0 && !inside[1][p]));
    const [indices, points] = [{ ...[dry, liquid][k].indices, probes: own }, own.map((p) => probes[p])];
    const places = inPhase({ indices }, () => placeProbes(boundaries[k], points));
    return { indices, prepared: { ...prepared, problem: { ...prepared.problem, probes: points }, places } };
  });
  return { ...solid, problem, body: { ...solid.body, repairs }, immersion: { phases, wet } };
}

/** The two phases in the engine's terms, at the Laplace parameter `s`. */
export function coupledParts({ phases, wet }: Immersion, s: Complex): (CoupledPart & DynamicSystem)[] {
  const systems = phases.map((phase) => inPhase(phase, () => drivenSystemAt(phase.prepared, s)));
  const [solid, fluid] = systems.map(({ boundary }) => boundary);
  const links: Link[][] = [[], []];
  for (const [face, wall] of wet) {
    const wallNodes = fluid.space.nodesOf[wall];
    solid.space.nodesOf[face].forEach((node, local) => {
      const gaps = wallNodes.map((other) => distance(fluid.points[other], solid.points[node]));
      const twin = gaps.indexOf(Math.min(...gaps));
      const { normal } = outwardPoint(solid, face, solid.space.bases[face].nodes[local]);
      const n = resize(normal.slice(0, solid.mesh.dimension), solid.components);
      links[0].push({
        element: face,
        local,
        node: wallNodes[twin],
        traction: (pressure) => pressure.flatMap((part) => scale(n, -part)),
      });
      // The fluid's traction is −s times its velocity along its own normal, −n.
      const traction = (u: readonly number[]): number[] =>
        timesComplex([dot(n, u), dot(n, u.slice(n.length))], Complex.multiply(s, s));
      links[1].push({ element: wall, local: twin, node, traction });
    });
  }
  // The unknowns are √μ u and p/√ρ, whose ratio is about |s|.
  return systems.map((system, k) => ({
    ...system,
    links: links[k],
    within: (work) => inPhase(phases[k], work),
    magnitude: k === 0 ? 1 : Complex.abs(s),
  }));
}
