import { joinMeshes, type Point, transformMesh } from '@greenbound/geometry';
import { add, distance, dot, norm, range } from '@greenbound/numerics';
import type { StaticProblem, StaticSolution } from '@greenbound/statics';
import { kelvinField } from '../../exact/kelvin.ts';
import { sphere } from '../../shapes.ts';

const [E, nu, PITCH, FORCES] = [1, 0.3, 3, 4];

/** Each cavity has this many. */
export const CAVITY_UNKNOWNS = 1158;

/**
 * Unit cavities three radii apart, filling a cube layer by layer, in an infinite solid. Forces act within a few of them,
 * and all walls carry the traction of those forces, so the solid has their Kelvin field.
 */
export function cavityArray(count: number): {
  problem: StaticProblem<'elasticity'>;
  /** Relative: the root-sum-square over the nodes, and the worst of the probes between the cavities. */
  errors(solution: StaticSolution<'elasticity'>): { nodes: number; probes: number };
} {
  const side = Math.ceil(Math.cbrt(count) - 1e-9);
  const centres = range(count).map((k) => range(3).map((axis) => PITCH * (Math.floor(k / side ** axis) % side)));
  const spread = (number: number): number[][] =>
    range(number).map((k) => centres[Math.floor(((k + 0.5) * count) / number)]);
  const fields = spread(FORCES).map((centre, k) =>
    kelvinField(E, nu, add(centre, [0.1, -0.15, 0.05]), [Math.cos(k), Math.sin(k), 1]),
  );
  const displacement = (point: Point): number[] =>
    fields.map((field) => field.displacement(point)).reduce((a, b) => add(a, b));
  let latest: { point: Point; stresses: number[][][] } | undefined;
  const traction = range(3).map((i) => (point: Point, normal: Point) => {
    if (latest?.point !== point) latest = { point, stresses: fields.map((field) => field.stress(point)) };
    return latest.stresses.reduce((sum, stress) => sum + dot(stress[i], normal), 0);
  });
  const wall = sphere('walls', 1, 4, 'quad9');
  return {
    problem: {
      mesh: joinMeshes(centres.map((centre) => transformMesh(wall, (point) => add(point, centre)))),
      materials: { rock: { E, nu } },
      regions: [{ material: 'rock', exterior: true }],
      conditions: [{ at: 'walls', traction }],
      probes: spread(8).map((centre) => add(centre, [1.4, 1.3, 0.6])),
    },
    errors(solution) {
      const { mesh, nodes } = solution.surface();
      const exact = mesh.nodes.map(displacement);
      return {
        nodes: norm(exact.map((u, node) => distance(u, nodes[0][node].displacement))) / norm(exact.flat()),
        probes: Math.max(
          ...solution.results[0].probes.map(
            (at) => distance(at.displacement, displacement(at.point)) / norm(displacement(at.point)),
          ),
        ),
      };
    },
  };
}
