import { solveTransient, type TimeStepping } from '@greenbound/dynamics';
import {
  anisotropicWaves,
  elastodynamic,
  evaluateAt,
  type FundamentalSolution,
} from '@greenbound/fundamental-solutions';
import { reduceToPlane, resolveSolid } from '@greenbound/materials';
import { range } from '@greenbound/numerics';
import { compare, largestOf, type VerificationCase } from '../../case.ts';
import { arc, box } from '../../shapes.ts';
import { GRAPHITE_EPOXY, historyAt, octahedralSphere, RAMP_ON_CAVITY, SPHERE_RAMP } from './shared.ts';

const common = { method: 'convolution-quadrature', kind: 'analytical' } as const;
const SERIES = 'Bessel mode series, for the problem of Furukawa, Saitoh and Hirose (2014), section 5.1';

/** The total u₁ on the circle at 180°, 90° and 0°. */
const CIRCLE_RAMP = [
  { time: 1, exact: [1.9117, 0.0015, 0] },
  { time: 2, exact: [3.5903, 1.2062, 0] },
  { time: 3, exact: [5.0337, 2.3037, -0.0014] },
  { time: 4, exact: [6.2916, 3.3358, 0.2911] },
  { time: 6, exact: [8.4662, 5.2454, 1.8591] },
  { time: 8, exact: [10.4163, 7.1462, 3.8878] },
];

/** By probe: the histories of u₁ on the circle. */
async function circle(analysis: TimeStepping, method?: string): Promise<number[][]> {
  const solution = await solveTransient(
    {
      ...RAMP_ON_CAVITY,
      method,
      mesh: arc('wall', 1, 0, 2 * Math.PI, 32, 'line2'),
      plane: 'strain',
      analysis: { fields: 0, ...analysis },
      probes: [
        [-1, 0],
        [0, 1],
        [1, 0],
      ],
    },
    { threads: 1 },
  );
  return range(3).map((probe) => historyAt(solution, probe, 'displacement'));
}

export const cavityCases: VerificationCase[] = [
  {
    ...common,
    id: 'convolution/weights',
    source: 'The BDF2 weights of 1/s are dt (1 − 3^−(m + 1))',
    async run() {
      // A block without weight on unit dashpots has the transform 1/s. It is struck at step 1.
      const solution = await solveTransient({
        method: common.method,
        mesh: box([0, 0], [1, 1], [1, 1], 'line2'),
        plane: 'antiplane',
        materials: { block: { E: 2, nu: 0, rho: 1e-6 } },
        conditions: [{ at: ['x0', 'x1', 'y0', 'y1'], dashpot: 1, traction: [{ times: [0, 1, 2], values: [0, 1, 0] }] }],
        analysis: { dt: 1, steps: 30, fields: 0 },
        probes: [[1, 0.5]],
      });
      return [
        compare(
          'weights',
          historyAt(solution, 0, 'displacement').slice(1),
          range(30).map((m) => 1 - 3 ** -(m + 1)),
          2e-5,
        ),
      ];
    },
  },
  {
    ...common,
    id: 'convolution/laplace-kernels',
    source: "Stokes's solution, and Fourier integrals over the wavenumber, at s = 1 + i",
    async run() {
      const solid = resolveSolid(GRAPHITE_EPOXY, 3);
      const first = (solution: FundamentalSolution, r: number[]): number[] =>
        evaluateAt(solution, solution.field, [0, 0, 0], r).single[0].slice(0, 2);
      const [spatial, plane] = [solid, reduceToPlane(solid.stiffness ?? [], 'generalized')].map(({ stiffness = [] }) =>
        anisotropicWaves(stiffness, 1.6, { reach: 1.5 }).at([1, 1]),
      );
      const stokes = elastodynamic({ shearModulus: 1, poissonRatio: 0.25, density: 1 }, [1, 1], 3);
      return [
        compare('U₁₁, isotropic', first(stokes, [0.6, 0.48, 0.64]), [0.01527903887, -0.01936584425], 1e-7),
        compare(
          'U₁₁, graphite-epoxy',
          first(spatial, [0.6, 0.48, 0.64]),
          [0.003749065052, -0.01192339335],
          1e-7,
          0.017,
        ),
        compare('U₁₁, graphite-epoxy in 2D', first(plane, [0.6, 0.8]), [0.007469009848, -0.02418931516], 1e-7, 0.031),
      ];
    },
  },
  {
    ...common,
    id: 'convolution/circular-cavity',
    source: SERIES,
    async run() {
      const analysis = { dt: 0.125, steps: 128 };
      const [whole, cut] = [
        await circle(analysis, common.method),
        await circle({ ...analysis, truncation: 5 }, common.method),
      ];
      return [
        ...CIRCLE_RAMP.map(({ time, exact }) =>
          compare(
            `u₁ at t = ${time}`,
            whole.map((history) => history[8 * time]),
            exact,
            time < 3 ? 0.2 : 0.1,
            1,
          ),
        ),
        compare('u₁ with truncation at β = 5', cut, whole, 0.01),
      ];
    },
  },
  {
    ...common,
    id: 'convolution/tenth-of-the-step',
    source: SERIES,
    full: true,
    async run() {
      const found = await circle({ dt: 0.0125, steps: 320 }, common.method);
      return [
        compare(
          'u₁ at t = 4',
          found.map((history) => history[320]),
          CIRCLE_RAMP[3].exact,
          0.1,
          1,
        ),
        compare('largest u₁', largestOf(found), CIRCLE_RAMP[3].exact[0], 0.1, 1),
      ];
    },
  },
  {
    ...common,
    id: 'convolution/spherical-cavity',
    source: SERIES,
    full: true,
    async run() {
      const solution = await solveTransient({
        ...RAMP_ON_CAVITY,
        method: common.method,
        mesh: octahedralSphere(8, false),
        symmetry: ['y', 'z'],
        analysis: { dt: 0.08, steps: 50, fields: 0 },
        probes: [
          [-1, 0, 0],
          [0, 1, 0],
          [1, 0, 0],
        ],
      });
      return SPHERE_RAMP.map(({ time, exact }) =>
        compare(
          `u₁ at t = ${time}`,
          range(3).map((probe) => historyAt(solution, probe, 'displacement')[Math.round(time / 0.08)]),
          exact,
          0.15,
          1,
        ),
      );
    },
  },
];
