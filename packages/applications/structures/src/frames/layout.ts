import { outwardPoint, type SurfaceFunction, shapeSamples } from '@greenbound/assembly';
import { inGroups, type Mesh, type Point, panelsOf, repairMesh, selectElements } from '@greenbound/geometry';
import { resolveSolid } from '@greenbound/materials';
import {
  formatPoint,
  InputError,
  type InputPath,
  Partition,
  refuseUnknownKeys,
  unknownName,
  within,
} from '@greenbound/numerics';
import { meshPortal } from './portal.ts';
import type { Bay, FrameProblem, MeshedBay } from './problem.ts';
import { type Substructure, substructure } from './substructure.ts';
import { finite, notNegative, positive } from './values.ts';

/** A node where a region meets another, or has a joint with the ground. */
export interface InterfaceNode {
  /** The element in the bay's mesh, and which of its nodes this is. */
  element: number;
  local: number;
  point: Point;
  /** Out of the first region. */
  normal: Point;
  /** The length that it stands for. */
  weight: number;
  /** One region, if the other side is the ground. */
  regions: number[];
  /** Missing if it is bonded. */
  friction?: number;
}

/** A bay that has been checked. */
export interface BayLayout {
  mesh: Mesh;
  parts: Substructure[];
  /** The elements on the ground; and those with the elements between regions. */
  fixed: Set<number>;
  held: Set<number>;
  loaded: Set<number>;
  load: number;
  /** Force for each unit of area. */
  tractions: { elements: Set<number>; at: SurfaceFunction }[];
  nodes: InterfaceNode[];
  unknowns: number;
}

const LOADING_KEYS = ['load', 'tractions', 'order'];
const PORTAL_KEYS = ['width', 'height', 'columns', 'beam', 'wall', 'size'];
const MESHED_KEYS = ['mesh', 'regions', 'fixed', 'loaded', 'joints'];
/** The interface is condensed to a dense system that is solved many times. */
const MOST_INTERFACE_NODES = 2500;

function partsOf(bay: MeshedBay, mesh: Mesh, materials: FrameProblem['materials'] = {}, paths: InputPath[]) {
  const { regions, order = 2 } = bay;
  if (![0, 1, 2, 3].includes(order))
    throw new InputError(`The order must be 0, 1, 2 or 3, but is ${order}.`, ['order']);
  if (!(regions?.length > 0)) throw new InputError('A meshed bay needs its "regions".', ['regions']);
  return regions.map((region, index) =>
    within(paths[index] ?? ['regions', index], () => {
      refuseUnknownKeys(region, ['material', 'thickness', 'boundary']);
      const { material, boundary } = region;
      if (!Object.hasOwn(materials, material))
        throw new InputError(unknownName('material', String(material), Object.keys(materials)), ['material']);
      const solid = resolveSolid(materials[material], 3).isotropic;
      if (!solid) throw new InputError(`A bay needs isotropic materials, and "${material}" is not.`, ['material']);
      if (!boundary && regions.length > 1) throw new InputError('With several regions, each needs its "boundary".');
      const elements = boundary ? selectElements(mesh, boundary, ['boundary']) : [...mesh.elements.keys()];
      const thickness = positive(region.thickness, 'thickness');
      const name = `Region ${index + 1} ("${material}")`;
      return substructure(
        mesh,
        elements.sort((a, b) => a - b),
        { name, solid, thickness, order },
      );
    }),
  );
}

/** Refuses a piece of material that nothing joins to the ground. */
function refuseLoose(parts: readonly Substructure[], mesh: Mesh, fixed: ReadonlySet<number>): void {
  const ground = mesh.elements.length;
  const joined = new Partition(ground + 1);
  for (const element of fixed) joined.join(element, ground);
  for (const { boundary, elements } of parts)
    for (const domain of boundary.domains)
      for (const own of domain.elements) joined.join(elements[own], elements[domain.elements[0]]);
  const loose = mesh.elements.findIndex((_, element) => joined.find(element) !== joined.find(ground));
  if (loose >= 0)
    throw new InputError(
      `Nothing joins the material at ${formatPoint(panelsOf(mesh)[loose].centre, 2)} to the ground.`,
    );
}

function tractionsOf(
  { tractions = [], load }: MeshedBay,
  freeEdges: (at: MeshedBay['loaded'], path: InputPath) => Set<number>,
): BayLayout['tractions'] {
  if (tractions.length > 0 && load === undefined)
    throw new InputError('Beside "tractions", the bay needs the size of its sideways "load".', ['tractions']);
  return tractions.map((given, index) => {
    const path = ['tractions', index];
    refuseUnknownKeys(given, ['at', 'traction'], path);
    if (given.traction?.length !== 2) throw new InputError('A traction has two components.', [...path, 'traction']);
    return {
      elements: freeEdges(given.at, [...path, 'at']),
      at: (point, normal) =>
        given.traction.map((value, k) =>
          finite(typeof value === 'function' ? value(point, normal) : value, ...path, 'traction', k),
        ),
    };
  });
}

/** Checks a bay, and parts it into its regions. */
export function layOutBay(given: Bay, materials: FrameProblem['materials']): BayLayout {
  refuseUnknownKeys(given, [...('mesh' in given ? MESHED_KEYS : PORTAL_KEYS), ...LOADING_KEYS]);
  const { meshed: bay, paths } = 'mesh' in given ? { meshed: given, paths: [] } : meshPortal(given);
  if (bay.mesh?.dimension !== 2) throw new InputError('A bay needs a mesh of curves in the xy plane.', ['mesh']);
  const { mesh } = within(['mesh'], () => repairMesh(bay.mesh));
  const parts = partsOf(bay, mesh, materials, paths);
  const owners = mesh.elements.map((): { region: number; own: number }[] => []);
  for (const [region, { elements }] of parts.entries())
    for (const [own, element] of elements.entries()) owners[element].push({ region, own });
  const refuse = (elements: Iterable<number>, wrong: (element: number) => boolean, fault: string, path: InputPath) => {
    const found = [...elements].find(wrong);
    if (found === undefined) return;
    const place = `${formatPoint(panelsOf(mesh)[found].centre, 2)}${inGroups(mesh, found)}`;
    throw new InputError(`The edge at ${place} ${fault}.`, path);
  };
  const select = (at: MeshedBay['loaded'] | undefined, path: InputPath): Set<number> => {
    if (at === undefined) throw new InputError(`The key "${path.at(-1)}" is missing.`, path);
    return new Set(selectElements(mesh, at, path));
  };
  const normalOf = ({ region, own }: (typeof owners)[number][number]): Point =>
    outwardPoint(parts[region].boundary, own, [0.5, 0]).normal;
  const overlaps = (element: number): boolean => {
    const [first, second, third] = owners[element].map(normalOf);
    return !!third || (!!second && first[0] * second[0] + first[1] * second[1] > 0);
  };
  refuse(owners.keys(), (element) => owners[element].length === 0, 'bounds no region', ['regions']);
  refuse(owners.keys(), overlaps, 'has two regions on one side', ['regions']);
  const fixed = select(bay.fixed, ['fixed']);
  refuse(fixed, (element) => owners[element].length > 1, 'is between two regions, so it is not on the ground', [
    'fixed',
  ]);
  refuseLoose(parts, mesh, fixed);
  const held = new Set([...owners.keys()].filter((element) => fixed.has(element) || owners[element].length > 1));
  const freeEdges = (at: MeshedBay['loaded'], path: InputPath): Set<number> => {
    const elements = select(at, path);
    refuse(elements, (element) => held.has(element), 'is not a free edge, so it cannot be loaded', path);
    return elements;
  };
  const frictions = new Map<number, number>();
  for (const [index, joint] of (bay.joints ?? []).entries()) {
    const path = ['joints', index];
    refuseUnknownKeys(joint, ['at', 'friction'], path);
    const elements = select(joint.at, [...path, 'at']);
    refuse(elements, (element) => !held.has(element), 'touches neither a region nor the ground', [...path, 'at']);
    refuse(elements, (element) => frictions.has(element), 'is in two joints', [...path, 'at']);
    for (const element of elements) frictions.set(element, notNegative(joint.friction, ...path, 'friction'));
  }
  const nodes = [...held]
    .filter((element) => frictions.has(element) || !fixed.has(element))
    .flatMap((element) => {
      const [{ region, own }] = owners[element];
      const { boundary } = parts[region];
      const samples = shapeSamples(boundary, own);
      return boundary.space.bases[own].nodes.map((at, local): InterfaceNode => {
        const { point, normal } = outwardPoint(boundary, own, at);
        const weight = samples.reduce((sum, sample) => sum + sample.weight * sample.shapes[local], 0);
        const regions = owners[element].map((owner) => owner.region);
        return { element, local, point, normal, weight, regions, friction: frictions.get(element) };
      });
    });
  if (nodes.length > MOST_INTERFACE_NODES)
    throw new InputError(
      `The interfaces have ${nodes.length} nodes, of at most ${MOST_INTERFACE_NODES}. Mesh coarser.`,
    );
  return {
    mesh,
    parts,
    fixed,
    held,
    loaded: freeEdges(bay.loaded, ['loaded']),
    load: positive(bay.load ?? 1, 'load'),
    tractions: tractionsOf(bay, freeEdges),
    nodes,
    unknowns: parts.reduce((sum, { boundary }) => sum + 2 * boundary.points.length, 0),
  };
}
