import type { TransientProblem } from '@greenbound/dynamics';
import { maxAbs, range, subtract } from '@greenbound/numerics';
import { compare, inTurn, observedOrder, relativeError, type VerificationCase } from '../../case.ts';
import { againstConvolution, atStep, bump, curves, motionAt, onCircle, run, triangleWave } from './shared.ts';

const method = 'axisymmetric-marching';
/** μ = 1, so c₂ = 1 and c₁ = √3. */
const materials = { rock: { E: 2.5, nu: 0.25, rho: 1 } };

const cavity = (count: number, dt: number, steps: number): TransientProblem => ({
  method,
  plane: 'axisymmetric',
  analysis: { dt, steps },
  mesh: curves({ wall: [count, (s) => onCircle(180 * s - 90)] }),
  materials,
  regions: [{ material: 'rock', boundary: ['wall'], exterior: true }],
  conditions: [{ at: 'wall', pressure: 4 }],
  probes: [
    [1, 0],
    [0, 1],
  ],
});

/** The wall's displacement over its static value, at τ = c₁t/a. */
function wallAt(tau: number): number {
  const [decay, rate] = [2 / 3, (2 * Math.SQRT2) / 3];
  return tau < 0 ? 0 : 1 - Math.exp(-decay * tau) * (Math.cos(rate * tau) - (decay / rate) * Math.sin(rate * tau));
}

function rod(cut: boolean): TransientProblem {
  const mesh = curves({
    root: [2, (s) => [s / 4, 0]],
    lower: [4, (s) => [0.25, s / 2]],
    upper: [4, (s) => [0.25, (1 + s) / 2]],
    tip: [2, (s) => [(1 - s) / 4, 1]],
    ...(cut && { joint: [2, (s) => [s / 4, 0.5]] }),
  });
  const halves = [
    ['root', 'lower', 'joint'],
    ['joint', 'upper', 'tip'],
  ];
  return {
    method,
    plane: 'axisymmetric',
    analysis: { dt: 0.08, steps: 50 },
    mesh,
    materials: { rod: { E: 1, nu: 0, rho: 1 } },
    regions: cut ? halves.map((boundary) => ({ material: 'rod', boundary })) : undefined,
    conditions: [
      { at: 'root', displacement: [0, 0] },
      { at: 'tip', traction: [0, 1] },
    ],
    probes: [[0, 1]],
  };
}

export const ringCases: VerificationCase[] = [
  {
    id: 'marching/pressed-cavity',
    method,
    kind: 'analytical',
    source: 'A spherical cavity under sudden pressure; Wang and Banerjee (1990), example 1',
    async run() {
      const solution = await run(cavity(8, 0.1715 / Math.sqrt(3), 60));
      const [equator, pole, steps] = [motionAt(solution, 0), motionAt(solution, 1, 1), [4, 6, 12, 18, 24, 60]];
      const exact = steps.map((n) => wallAt(0.1715 * n));
      const hoop = steps.map((n) => (solution.results[n].probes[0].hoopStress ?? Number.NaN) / 4);
      return [
        compare(
          'wall displacement',
          steps.map((n) => equator[n]),
          exact,
          0.02,
          1,
        ),
        compare(
          'hoop stress',
          hoop,
          exact.map((u) => (0.625 * u - 0.25) / 0.75),
          0.02,
          1,
        ),
        compare('pole against equator', pole, equator, 0.005, 1),
      ];
    },
  },
  {
    id: 'marching/pressed-cavity-order',
    method,
    kind: 'analytical',
    source: 'A spherical cavity under a smooth pressure, by superposing sudden ones',
    full: true,
    async run() {
      const exact = (time: number): number =>
        range(2000).reduce((sum, k) => {
          const [from, to] = [(k * time) / 2000, ((k + 1) * time) / 2000];
          return sum + (bump(to, 3) - bump(from, 3)) * wallAt(Math.sqrt(3) * (time - (from + to) / 2));
        }, 0);
      const dts = [0.3, 0.15, 0.075];
      const errors = await inTurn(dts, async (dt) => {
        const problem = cavity(Math.round(1.2 / dt), dt, Math.round(3.6 / dt));
        const wall = motionAt(
          await run({ ...problem, conditions: [{ at: 'wall', pressure: (_p, _n, time) => 4 * bump(time, 3) }] }),
          0,
        );
        return relativeError(
          wall,
          wall.map((_, n) => exact(n * dt)),
        );
      });
      return [observedOrder('the wall in time', dts, errors, 2, 0.2)];
    },
  },
  {
    id: 'marching/round-rod',
    method,
    kind: 'analytical',
    source: 'The travelling wave in a rod',
    async run() {
      const [whole, cut] = await inTurn([false, true], async (each) => motionAt(await run(rod(each)), 0, 1));
      return [
        compare(
          'tip',
          whole,
          whole.map((_, n) => triangleWave(0.08 * n)),
          0.1,
          1,
        ),
        compare('two regions against one', maxAbs(subtract(cut, whole)), 0, 0.02, 2),
      ];
    },
  },
  {
    id: 'marching/half-space',
    method,
    kind: 'analytical',
    source: "Pekeris's point load, summed over a disc; Wang and Banerjee (1990), example 2",
    full: true,
    async run() {
      // No echo from the rim or the base reaches r = 5 by t = 7.
      const solution = await run({
        method,
        plane: 'axisymmetric',
        analysis: { dt: 0.1, steps: 70 },
        mesh: curves({
          disc: [2, (s) => [s, 0]],
          ground: [17, (s) => [1 + 8.5 * s, 0]],
          rim: [2, (s) => [9.5, -7 * s]],
          base: [2, (s) => [9.5 * (1 - s), -7]],
        }),
        materials,
        conditions: [{ at: 'disc', pressure: ([r]) => (1 - r) ** 2 }],
        probes: [[5, 0]],
      });
      const sinking = (time: number): number => -atStep(motionAt(solution, 0, 1), 10 * time);
      return [
        compare('before the Rayleigh pulse', [2, 3.5, 4.5].map(sinking), [0, -0.000358, -0.001506], 1.5e-3, 1),
        compare('after it', sinking(7), 0.012525, 0.02),
      ];
    },
  },
  {
    id: 'marching/revolved-against-convolution',
    method,
    kind: 'analytical',
    source: 'Convolution quadrature, for a P pulse that meets a spherical cavity',
    full: true,
    run: () =>
      againstConvolution(
        {
          ...cavity(8, 0.15, 28),
          conditions: [],
          incident: [{ wave: 'P', direction: [0, 1], amplitude: (_point, _normal, time) => bump(time, 4) }],
          probes: [
            [0, -1],
            [1, 0],
            [0, 1],
            [1.2, 1],
            [0, 2],
          ],
        },
        [0.02, 0.05],
      ),
  },
];
