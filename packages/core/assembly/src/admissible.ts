// Checks that materials and body loads have the symmetry that the problem claims.
import { evaluateAt } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { InputError, maxAbs, subtract } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import { keepsFreePlanes, refuseLoadedPlanes, withinPlanes } from './free-planes.ts';
import type { LoadCase, Medium, Region } from './problem.ts';
import { planeName, realMirrors, reflect, reflectionSigns, reflectState } from './symmetry.ts';

/** A point in no special position, about a `part` of the body's size from its first node, and within any free planes. */
function genericPoint({ mesh, size }: Boundary, medium: Medium, part: number): number[] {
  const point = [0.31, -0.53, -0.79].map((x, k) =>
    k < mesh.dimension ? (mesh.nodes[0]?.[k] ?? 0) + part * size * x : 0,
  );
  const [first, second] = medium.freePlanes ?? [];
  if (second) point[first.axis] = first.position + (0.23 + part / 2) * (second.position - first.position);
  return withinPlanes(medium, point);
}

/** Refuses a mirror plane that a region does not have, which its fundamental solution shows. */
export function refuseAsymmetricRegion(boundary: Boundary, { name, medium }: Region): void {
  const { fundamental, stiffness } = medium;
  const { components, complex } = fundamental;
  const [source, point] = [0.01, 0.1].map((part) => genericPoint(boundary, medium, part));
  for (const plane of realMirrors(boundary.mirrors)) {
    if (!keepsFreePlanes(medium, plane)) {
      throw new InputError(`${name} has a free surface that is not symmetric about the plane ${planeName(plane)}.`, [
        'symmetry',
      ]);
    }
    const signs = reflectionSigns([plane], components, boundary.vectorComponents);
    const [own, mirrored] = [[], [plane]].map((image) =>
      evaluateAt(fundamental, fundamental.field, reflect(image, source), reflect(image, point)).single.flatMap(
        (row, i) =>
          row.map((value, column) => {
            const j = complex ? column >> 1 : column;
            return value * Math.sqrt(stiffness[i] * stiffness[j]) * (image.length > 0 ? signs[i] * signs[j] : 1);
          }),
      ),
    );
    if (maxAbs(subtract(own, mirrored)) <= 1e-6 * maxAbs(own)) continue;
    throw new InputError(
      `${name} has a material that is not symmetric about the plane ${planeName(plane)}. Mesh both sides.`,
      ['symmetry'],
    );
  }
}

/** Refuses body loads and remote fields that break a symmetry, or that load a free plane. */
export function refuseInadmissibleFields(
  boundary: Boundary,
  { particular = [], incident = [], trial }: LoadCase,
): void {
  if (trial) return;
  const { domains, mirrors, components, vectorComponents } = boundary;
  for (const { region, medium } of domains) {
    const point = genericPoint(boundary, medium, 1);
    const weights = medium.stiffness.map(Math.sqrt);
    for (const state of [particular[region], incident[region]].filter((each) => each !== undefined)) {
      const scaled = (at: Point): ReturnType<typeof state> => {
        const { field, flux } = state(at);
        return {
          field: field.map((value, j) => value * weights[j % components]),
          flux: flux.map((row, j) => row.map((value) => value / weights[j % components])),
        };
      };
      refuseLoadedPlanes(medium, scaled, point);
      const broken = mirrors.find((plane) => {
        const [expected, found] = [
          reflectState([plane], scaled(point), components, vectorComponents),
          scaled(reflect([plane], point)),
        ];
        const size = Math.max(maxAbs(expected.field) / boundary.size, maxAbs(expected.flux.flat()));
        return (
          Math.max(
            maxAbs(subtract(expected.field, found.field)) / boundary.size,
            maxAbs(subtract(expected.flux.flat(), found.flux.flat())),
          ) >
          1e-7 * size
        );
      });
      if (broken?.revolved)
        throw new InputError('A body load or remote field is not symmetric about the axis, y.', ['plane']);
      if (broken)
        throw new InputError(
          `A body load, a remote field or the sum of the incident waves lacks the symmetry asked for about the plane ${planeName(broken)}.`,
          ['symmetry'],
        );
    }
  }
}
