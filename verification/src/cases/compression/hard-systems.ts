import { joinMeshes } from '@greenbound/geometry';
import type { StaticProblem } from '@greenbound/statics';
import { box, sphere } from '../../shapes.ts';

const solid = { E: 1, nu: 0.3 };
const cantilever: StaticProblem['conditions'] = [
  { at: 'x0', displacement: [0, 0, 0] },
  { at: 'x1', traction: [0, 0, 1] },
];

const inclusion =
  (E: number) =>
  (count: number): StaticProblem<'elasticity'> => ({
    mesh: joinMeshes([
      box([-1, -1, -1], [1, 1, 1], [count, count, count], 'quad8'),
      sphere('bond', 0.7, count, 'quad8'),
    ]),
    materials: { solid, inclusion: { E, nu: 0.3 } },
    regions: [
      { material: 'solid', boundary: ['x0', 'x1', 'y0', 'y1', 'z0', 'z1', 'bond'] },
      { material: 'inclusion', boundary: ['bond'] },
    ],
    conditions: cantilever,
    probes: [[1, 0, 0]],
  });

/** Systems on which plain GMRES slows down as the mesh is refined, with the divisions that give about 1,500 unknowns. */
export const HARD_SYSTEMS: Record<
  string,
  { divisions: number; problem(divisions: number): StaticProblem<'elasticity'> }
> = {
  'mixed conditions': {
    divisions: 5,
    problem: (count) => ({
      mesh: box([0, 0, 0], [1, 1, 1], [count, count, count], 'quad8'),
      materials: { solid },
      conditions: [...cantilever, { at: ['y0', 'z0'], normalDisplacement: 0 }],
      probes: [[1, 0.5, 0.5]],
    }),
  },
  'wall of 1:50, bent': {
    divisions: 8,
    problem: (count) => ({
      mesh: box([0, 0, 0], [1, 1, 0.02], [count, count, 1], 'quad8'),
      materials: { solid },
      conditions: cantilever,
      probes: [[1, 0.5, 0.01]],
    }),
  },
  'inclusion 1,000 times as stiff': { divisions: 3, problem: inclusion(1e3) },
  'inclusion 1,000 times as soft': { divisions: 3, problem: inclusion(1e-3) },
};
