import type { TransientProblem } from '@greenbound/dynamics';
import { joinMeshes, transformMesh } from '@greenbound/geometry';
import { add, range } from '@greenbound/numerics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { againstConvolution, bump, motionAt, polygon, run } from './shared.ts';

const method = 'multipole-convolution';
const matrix = { E: 2.5, nu: 0.25, rho: 1 };
const stiff = { E: 2.5 / 1.375 / 0.43 ** 2, nu: 0.25, rho: 1 / 1.375 };

const inclusion = (count: number, dt: number, steps: number, fibre = stiff): TransientProblem => ({
  method,
  plane: 'antiplane',
  analysis: { dt, steps },
  mesh: polygon(count),
  materials: { matrix, fibre },
  regions: [
    { material: 'matrix', boundary: ['wall'], exterior: true },
    { material: 'fibre', boundary: ['wall'] },
  ],
  incident: [{ direction: [1, 0], origin: [-1.5, 0], amplitude: (_point, _normal, time) => 2 * bump(time, 4) }],
  probes: [
    [-1, 0],
    [1, 0],
  ],
});

export const inclusionCases: VerificationCase[] = [
  {
    id: 'marching/stiff-inclusion',
    method,
    kind: 'analytical',
    source: 'The Bessel series of a circular inclusion, with the symbol of BDF2',
    full: true,
    async run() {
      const solution = await run(inclusion(128, 0.08, 70));
      const exact = [
        [0.797, 1.434, 1.322, 0.713, 0.399, 0.154],
        [0.043, 0.689, 1.503, 1.502, 0.755, 0.276],
      ];
      return [
        compare(
          'front and back',
          [0, 1].map((p) => range(6).map((k) => motionAt(solution, p)[20 + 10 * k])),
          exact,
          0.01,
          1,
        ),
      ];
    },
  },
  {
    id: 'marching/transparent-inclusion',
    method,
    kind: 'manufactured',
    source: 'An inclusion of the matrix itself leaves the pulse as it is',
    async run() {
      const solution = await run(inclusion(32, 0.08, 70, matrix));
      return [
        compare(
          'front and back',
          [0, 1].map((p) => motionAt(solution, p)),
          [0.5, 2.5].map((lag) => range(71).map((n) => 2 * bump(0.08 * n - lag, 4))),
          0.03,
          1,
        ),
      ];
    },
  },
  {
    id: 'marching/array-of-inclusions',
    method,
    kind: 'analytical',
    source: 'The direct sum over the past, for 4 × 4 inclusions',
    full: true,
    async run() {
      const centres = range(16).map((k) => [3 * (k % 4), 3 * (k >> 2), 0]);
      const mesh = joinMeshes(centres.map((centre) => transformMesh(polygon(12), (point) => add(point, centre))));
      const [fast, direct] = await inTurn(['auto', 'dense'] as const, async (solver) => {
        const solution = await run({
          ...inclusion(12, 0.5, 24),
          mesh,
          solver: { method: solver },
          probes: [
            [-1, 0],
            [4.5, 4.5],
            [10, 9],
          ],
        });
        return range(3).map((p) => motionAt(solution, p));
      });
      return [compare('displacement', fast, direct, 1e-5)];
    },
  },
  {
    id: 'marching/multipoles-against-convolution',
    method,
    kind: 'analytical',
    source: 'Decoupled convolution quadrature, for an SH pulse that meets an inclusion',
    full: true,
    run: () =>
      againstConvolution(
        {
          ...inclusion(32, 0.1, 44),
          probes: [
            [-1, 0],
            [0, 0.2],
            [0, 2],
          ],
        },
        [0.03, 0.1],
        { elements: { order: 1 } },
      ),
  },
];
