import { solveTransient, type TimeStepping, type TransientProblem, type TransientSolution } from '@greenbound/dynamics';
import { joinMeshes } from '@greenbound/geometry';
import { Complex, range } from '@greenbound/numerics';
import { compare, inTurn, largestOf, observedOrder, relativeError, type VerificationCase } from '../../case.ts';
import { arc, box, line } from '../../shapes.ts';
import { historyAt, rodMotion, shearRod } from './shared.ts';

const common = { method: 'transient', kind: 'analytical' } as const;
const ROD = "d'Alembert's solution for a rod";

const solve = (problem: Omit<TransientProblem, 'analysis'>, analysis: TimeStepping): Promise<TransientSolution> =>
  solveTransient({ ...problem, analysis: { fields: 0, ...analysis } }, { threads: 1 });

/** A smooth load, and its integral. */
const bell = (t: number): number => (t > 0 ? Math.sin(t) ** 5 : 0);
const bellImpulse = (t: number): number => 8 / 15 - Math.cos(t) + (2 * Math.cos(t) ** 3) / 3 - Math.cos(t) ** 5 / 5;
const exactly = ({ results }: TransientSolution, at: (time: number) => number): number[] =>
  results.map(({ time }) => at(time));

/** The radial motion at r around a spherical cavity of radius 1, under the pressure 1 − exp(−3t²), with λ = μ = ρ = 1. */
function sharpe(r: number, time: number): number {
  // u = ∂(φ/r)/∂r, where φ″ + 4φ′/√3 + 4φ = −p; Duhamel's integral by the midpoint rule.
  const [decay, omega, count] = [2 / Math.sqrt(3), Math.sqrt(8 / 3), 2000];
  const late = Math.max(0, time - (r - 1) / Math.sqrt(3));
  return range(count).reduce((sum, k) => {
    const t = (late * (k + 0.5)) / count;
    const weight = ((1 - Math.exp(-3 * (late - t) ** 2)) * Math.exp(-decay * t) * late) / count;
    const [value, rate] = [Math.sin(omega * t) / omega, Math.cos(omega * t) - (decay * Math.sin(omega * t)) / omega];
    return sum + weight * (value / r ** 2 + rate / (r * Math.sqrt(3)));
  }, 0);
}

export const rodCases: VerificationCase[] = [
  {
    ...common,
    id: 'transient/orders-in-time',
    source: ROD,
    run: () =>
      inTurn(
        [
          ['bdf1', 1],
          ['bdf2', 2],
          ['radau', 3],
        ] as const,
        async ([rule, order]) => {
          const counts = { bdf1: [24, 48], bdf2: [48, 96], radau: [8, 16] }[rule];
          const errors = await inTurn(counts, async (steps) => {
            const solution = await solve(shearRod(bell, 4, 3), { duration: 2, steps, rule });
            return relativeError(
              historyAt(solution, 1, 'displacement'),
              exactly(solution, (t) => rodMotion(1, bellImpulse, 0.5, t)),
            );
          });
          return observedOrder(
            `the motion by ${rule}`,
            counts.map((steps) => 2 / steps),
            errors,
            order,
            0.2,
          );
        },
      ),
  },
  {
    ...common,
    id: 'transient/causality',
    kind: 'property',
    source: 'Nothing arrives before the wave, here 20 and 40 steps away from a sudden load',
    async run() {
      const early = await inTurn([20, 40], async (travel) => {
        const stress = historyAt(
          await solve(
            shearRod(() => 1, 6, 2),
            { dt: 1 / travel, steps: 1.5 * travel },
          ),
          2,
          'stress',
        );
        return largestOf(stress.slice(0, travel / 2 + 1)) / largestOf(stress);
      });
      const motion = await inTurn([20, 40], async (travel) => {
        const rod = { ...shearRod(() => 1, 6, 2), conditions: [{ at: 'x1', traction: [1] }] };
        const found = historyAt(await solve(rod, { dt: 1 / travel, steps: 1.5 * travel }), 2, 'displacement');
        return largestOf(found.slice(0, travel / 2 + 1)) / largestOf(found);
      });
      return [
        compare('motion of a free end until half the travel time', motion, [0, 0], 1e-3, 1),
        compare('its part that is left at half the step', motion[1] / motion[0], 0, 0.5, 1),
        compare('stress at a fixed end until then', early[1], 0, 1e-3, 1),
      ];
    },
  },
  {
    ...common,
    id: 'transient/twenty-periods',
    source: ROD,
    full: true,
    async run() {
      const solution = await solve(
        {
          mesh: box([0, 0], [1, 0.5], [4, 2], 'line2'),
          plane: 'strain',
          materials: { rod: { E: 1, nu: 0, rho: 1 } },
          conditions: [
            { at: 'x0', displacement: [0, 0] },
            { at: 'x1', traction: { x: 1 } },
          ],
          probes: [[1, 0.25]],
        },
        { duration: 80 },
      );
      const tip = historyAt(solution, 0, 'displacement');
      const last = tip.slice(-Math.round(4 / solution.dt));
      // In each step, BDF2 multiplies the first mode by the root of (3/2 − iω dt) z² − 2z + 1/2 = 0.
      const phase = (Math.PI / 2) * solution.dt;
      const root = Complex.divide(Complex.add([2, 0], Complex.sqrt([1, 2 * phase])), [3, -2 * phase]);
      const mean = last.reduce((sum, value) => sum + value) / last.length;
      return [
        compare('time reached', solution.results.at(-1)?.time ?? 0, 80, 0.01),
        {
          quantity: 'margin below the exact peak, 2',
          computed: 2 - largestOf(tip),
          expected: 0,
          tolerance: 0.02,
          atLeast: true,
        },
        compare('mean of the last period', mean, 1, 0.02),
        compare(
          'amplitude of the last period',
          largestOf(last) - mean,
          (8 / Math.PI ** 2) * Complex.abs(root) ** (77 / solution.dt),
          0.05,
        ),
      ];
    },
  },
  {
    ...common,
    id: 'transient/two-fluids',
    source: 'A pulse in a duct meets three times the impedance: 3/2 of its pressure goes on, and 1/2 returns',
    async run() {
      const pulse = (t: number): number => (t > 0 && t < 1.5 ? Math.sin((Math.PI * t) / 1.5) ** 4 : 0);
      const walls = (name: string, x: number) => [0, 0.5].map((y) => line(name, [x, y], [x + 1, y], 4, 'line2'));
      const ends = ['inlet', 'joint', 'outlet'].map((name, x) => line(name, [x, 0], [x, 0.5], 1, 'line2'));
      const solution = await solve(
        {
          physics: 'acoustics',
          mesh: joinMeshes([...walls('near', 0), ...walls('far', 1), ...ends]),
          materials: { light: { rho: 1, c: 1 }, heavy: { rho: 1.5, c: 2 } },
          regions: [
            { material: 'light', boundary: ['inlet', 'near', 'joint'] },
            { material: 'heavy', boundary: ['joint', 'far', 'outlet'] },
          ],
          conditions: [
            { at: 'inlet', normalVelocity: (_p, _n, t) => -pulse(t) },
            { at: 'outlet', impedance: 3 },
          ],
          probes: [
            [0.5, 0.2],
            [1.5, 0.2],
          ],
        },
        { dt: 0.1, steps: 24, rule: 'radau' },
      );
      return [
        compare(
          'pressure before the joint',
          historyAt(solution, 0, 'pressure'),
          exactly(solution, (t) => pulse(t - 0.5) + pulse(t - 1.5) / 2),
          0.02,
        ),
        compare(
          'velocity beyond it',
          historyAt(solution, 1, 'velocity'),
          exactly(solution, (t) => pulse(t - 1.25) / 2),
          0.02,
        ),
      ];
    },
  },
  {
    ...common,
    id: 'transient/anisotropic-rod',
    source: `${ROD}, of an orthotropic solid without Poisson's effect`,
    full: true,
    async run() {
      const C = [1, 2.5, 2, 0.5, 0.6, 0.7].map((entry, i) => range(6).map((j) => (i === j ? entry : 0)));
      const solution = await solve(
        {
          ...shearRod(bell, 4, 2),
          plane: 'strain',
          materials: { rod: { C, rho: 1 } },
          conditions: [
            { at: 'x0', displacement: [0, 0] },
            { at: 'x1', traction: { x: (_p, _n, t) => bell(t) } },
          ],
        },
        { dt: 0.125, steps: 32, rule: 'radau' },
      );
      return [
        compare(
          'motion',
          historyAt(solution, 1, 'displacement'),
          exactly(solution, (t) => rodMotion(1, bellImpulse, 0.5, t)),
          2e-3,
        ),
      ];
    },
  },
  {
    ...common,
    id: 'transient/axisymmetric-cavity',
    source: 'Sharpe (1942)',
    async run() {
      const solution = await solve(
        {
          mesh: arc('wall', 1, -Math.PI / 2, Math.PI / 2, 6),
          plane: 'axisymmetric',
          materials: { rock: { E: 2.5, nu: 0.25, rho: 1 } },
          regions: [{ material: 'rock', exterior: true }],
          conditions: [{ at: 'wall', pressure: (_p, _n, t) => 1 - Math.exp(-3 * t * t) }],
          probes: [
            [0, 1],
            [1.2, 1.6],
            [1, 0],
            [0, -2],
          ],
        },
        { dt: 0.15, steps: 18, rule: 'radau' },
      );
      const [wall, away] = [1, 2].map((r) => exactly(solution, (t) => sharpe(r, t)));
      const step = 1e-4;
      const stress = exactly(
        solution,
        (t) => (3 * (sharpe(2 + step, t) - sharpe(2 - step, t))) / (2 * step) + sharpe(2, t),
      );
      return [
        compare('motion of the pole', historyAt(solution, 0, 'displacement', 1), wall, 3e-3),
        compare('motion of the equator', historyAt(solution, 2, 'displacement'), wall, 3e-3),
        compare(
          'motion at r = 2',
          historyAt(solution, 1, 'displacement').map((u) => u / 0.6),
          away,
          0.01,
        ),
        compare('radial stress on the axis at r = 2', historyAt(solution, 3, 'stress', 1), stress, 0.05),
      ];
    },
  },
];
