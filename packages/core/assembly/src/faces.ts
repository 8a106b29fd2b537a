import { CENTRES, type Point, surfacePoint } from '@greenbound/geometry';
import {
  accumulate,
  distance,
  dot,
  extendBasis,
  norm,
  normalize,
  range,
  reject,
  unitVector,
} from '@greenbound/numerics';
import { type Boundary, outwardPoint } from './boundary.ts';
import { isFarFace } from './periodic.ts';
import type { MirrorPlane, Support } from './problem.ts';
import type { ElementNode } from './space.ts';
import { reflectionSigns } from './symmetry.ts';

/** Elements around a node over which an unknown traction is continuous: one smooth support, or one smooth interface. */
export interface Face {
  members: ElementNode[];
  /** None for an interface. */
  support: Support | undefined;
  /** The domain that the traction acts on; for an interface, also the one that takes its opposite. */
  domains: number[];
  /** The mean normal, out of the first domain. */
  normal: number[];
  /** An estimate of that normal's error. */
  normalError: number;
  /** The directions in which the field is prescribed. */
  fixed: number[][];
  /** Orthonormal directions of the unknown traction. */
  unknown: number[][];
}

/** The directions in which a field must vanish on `planes`. */
export const lockedBy = ({ components, vectorComponents }: Boundary, planes: readonly MirrorPlane[]): number[][] =>
  range(components)
    .filter((j) => planes.some((plane) => plane.parity * reflectionSigns([plane], components, vectorComponents)[j] < 0))
    .map((j) => unitVector(components, j));

export const mirrorsThrough = ({ mirrors }: Boundary, point: Point): MirrorPlane[] =>
  mirrors.filter(({ axis, position }) => point[axis] === position);

/** The faces at a node that carry an unknown traction or a spring. */
export function facesAt(boundary: Boundary, supports: readonly (Support | undefined)[], node: number): Face[] {
  const { space, sides, panels, components, featureAngle } = boundary;
  if (space.members[node].every(({ element }) => !supports[element] && sides[element].length === 1)) return [];
  const point = boundary.points[node];
  const groups: { support?: Support; domains: number[]; members: ElementNode[]; normals: number[][] }[] = [];
  const join = (member: ElementNode, support: Support | undefined, domains: number[]): void => {
    const { normal } = outwardPoint(boundary, member.element, space.bases[member.element].nodes[member.local]);
    const smooth = groups.filter(
      (group) =>
        group.support === support &&
        group.domains[0] === domains[0] &&
        group.domains[1] === domains[1] &&
        group.normals.some((other) => dot(other, normal) > Math.cos(featureAngle)),
    );
    if (smooth.length === 1 && smooth[0] === groups[groups.length - 1]) {
      smooth[0].members.push(member);
      smooth[0].normals.push(normal);
      return;
    }
    for (const group of smooth) groups.splice(groups.indexOf(group), 1);
    groups.push({
      support,
      domains,
      members: [...smooth.flatMap((group) => group.members), member],
      normals: [...smooth.flatMap((group) => group.normals), normal],
    });
  };
  for (const member of space.members[node]) {
    const domains = sides[member.element].map(({ domain }) => domain);
    if (supports[member.element]) join(member, supports[member.element], domains.slice(0, 1));
    if (domains.length > 1) join(member, undefined, domains);
  }

  return groups.map(({ support, domains, members, normals }) => {
    // Each distinct normal counts once, so that the mean does not depend on how a flat facet is divided.
    const sum = [0, 0, 0];
    normals.forEach((normal, k) => {
      if (normals.findIndex((other) => distance(other, normal) < 1e-9) === k) accumulate(sum, normal);
    });
    // A face that runs smoothly into its mirror image has a traction with the field's symmetry.
    const smooth = mirrorsThrough(boundary, point).filter(({ axis }) =>
      normals.some((normal) => Math.abs(normal[axis]) < Math.sin(featureAngle / 2)),
    );
    for (const { axis } of smooth) sum[axis] = 0;
    const normal = normalize(sum);
    const every = range(components).map((j) => unitVector(components, j));
    const fixed = isFarFace(support, normal) ? every : (support?.fixed?.(point, normal) ?? []);
    const span = support ? extendBasis([], fixed) : every;
    const vanishing = lockedBy(boundary, smooth).filter((direction) => norm(reject(direction, span)) < 1e-6);
    const errors = support?.followsNormal
      ? members.map(({ element }, k) => {
          const centre = surfacePoint(panels[element], CENTRES[panels[element].shape]).normal;
          return Math.max(distance(normals[k], normal) / 2, (1 - dot(centre, normals[k]) ** 2) ** 1.5 || 0);
        })
      : [];
    return {
      members,
      support,
      domains,
      normal,
      normalError: Math.max(0, ...errors),
      fixed,
      unknown: extendBasis(vanishing, span, 1e-3),
    };
  });
}
