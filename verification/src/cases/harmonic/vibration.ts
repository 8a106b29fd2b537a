import { joinMeshes } from '@greenbound/geometry';
import { Complex } from '@greenbound/numerics';
import { solveStatics } from '@greenbound/statics';
import { compare, type VerificationCase } from '../../case.ts';
import { box, line } from '../../shapes.ts';
import { carry, method, solveOne, valuesOf } from './shared.ts';

const { divide, multiply, scale } = Complex;

export const vibrationCases: VerificationCase[] = [
  {
    id: 'damped-column-of-two-layers',
    method,
    kind: 'analytical',
    source: 'Transfer matrices for plane P waves, with hysteretic and Rayleigh damping, on springs and dashpots',
    async run() {
      const [omega, load, spring, dashpot] = [2.2, [1, 0.5] as const, 3, 0.8];
      const sides = (name: string, from: number) => [0, 0.5].map((y) => line(name, [from, y], [from + 1, y], 16));
      const { probes, reactions } = await solveOne(omega, {
        mesh: joinMeshes([
          ...['base', 'joint', 'top'].map((name, x) => line(name, [x, 0], [x, 0.5], 5)),
          ...sides('lower', 0),
          ...sides('upper', 1),
        ]),
        plane: 'stress',
        materials: {
          hard: { E: 4, nu: 0.3, rho: 2, damping: { lossFactor: 0.1 } },
          soft: { E: 1, nu: 0.2, rho: 1, damping: { mass: 0.3, stiffness: 0.02 } },
        },
        regions: [
          { material: 'hard', boundary: ['base', 'lower', 'joint'] },
          { material: 'soft', boundary: ['joint', 'upper', 'top'] },
        ],
        conditions: [
          { at: ['lower', 'upper'], normalDisplacement: 0 },
          { at: 'base', spring: { normal: spring }, dashpot: { normal: dashpot } },
          { at: 'top', traction: { x: load } },
        ],
        probes: [
          [0.5, 0.2],
          [1.5, 0.499],
          [1.5, 0],
        ],
      });
      const base: Complex[] = [
        [1, 0],
        [spring, omega * dashpot],
      ];
      const hard = (x: number): Complex[] => carry(base, x, scale([1, 0.1], 4 / 0.91), [-2 * omega ** 2, 0]);
      const soft = (x: number): Complex[] =>
        carry(hard(1), x - 1, scale([1, 0.02 * omega], 1 / 0.96), [-(omega ** 2), 0.3 * omega]);
      const sized = (value: Complex): Complex => multiply(value, divide(load, soft(2)[1]));
      const states = [hard(0.5), soft(1.5), soft(1.5)].map((state) => state.map(sized));
      const stresses = states.map(([, stress], p) => [stress, scale(stress, p === 0 ? 0.3 : 0.2), [0, 0]]);
      return [
        compare(
          'displacement',
          valuesOf(probes, 'displacement'),
          states.map(([u]) => [u, [0, 0]]),
          1e-4,
        ),
        compare('stress', valuesOf(probes, 'stress'), stresses, 2e-3),
        compare(
          'largest von Mises stress',
          probes[0].vonMises ?? [],
          Complex.abs(states[0][1]) * Math.sqrt(0.79),
          1e-4,
        ),
        compare('force on the base', valuesOf([reactions.base], 'force')[0], scale(sized(base[1]), -0.5), 1e-4),
        compare('its moment', valuesOf([reactions.base], 'moment'), scale(sized(base[1]), 0.125), 1e-4),
      ];
    },
  },
  {
    id: 'piezoelectric-plate-on-open-circuit',
    method,
    kind: 'analytical',
    source: 'Thickness waves at the stiffened speed, since a floating electrode draws no current',
    async run() {
      const [omega, push, thickness] = [1.2e6, [3e5, -1e5] as const, 0.01];
      // PZT-4, poled along y.
      const [e, permittivity, rho] = [15.1, 5.62e-9, 7500];
      const stiffened = 115e9 + (e * e) / permittivity;
      const { reactions } = await solveOne(omega, {
        physics: 'piezoelectric',
        plane: 'strain',
        mesh: box([0, 0], [thickness / 4, thickness], [2, 8], 'line3'),
        materials: {
          ceramic: {
            preset: 'PZT-4',
            axes: [
              [0, 0, 1],
              [1, 0, 0],
            ],
          },
        },
        conditions: [
          { at: ['x0', 'x1'], normalDisplacement: 0 },
          { at: 'y0', displacement: { y: 0 }, electricPotential: 0 },
          { at: 'y1', traction: { y: push }, floatingElectrode: true },
        ],
      });
      const [u, stress] = carry(
        [
          [0, 0],
          [1, 0],
        ],
        thickness,
        [stiffened, 0],
        [-rho * omega ** 2, 0],
      );
      const voltage = scale(multiply(divide(u, stress), push), e / permittivity);
      return [compare('potential of the electrode', valuesOf([reactions.y1], 'electricPotential'), voltage, 1e-3)];
    },
  },
  {
    id: 'slow-vibration-is-static',
    method,
    kind: 'property',
    source: 'The static solution of the same cantilever, divided by the complex factor on its modulus',
    async run() {
      const checks = [];
      for (const plane of [undefined, 'strain'] as const) {
        const count = plane ? 2 : 3;
        const problem = {
          plane,
          mesh: box([0, 0, 0], [2, 1, 1], [3, 2, 2], plane ? 'line3' : 'quad8'),
          conditions: [
            { at: 'x0', displacement: [0, 0, 0] },
            { at: 'x1', traction: { y: 1e6 } },
          ],
          pointLoads: [{ point: [1, 0.5, 0.5].slice(0, count), force: { x: 1e6 } }],
          probes: [[2, 1, 1].slice(0, count), [1.5, 0.4, 0.3].slice(0, count)],
        };
        const steel = { E: 210e9, nu: 0.3, rho: 7800 };
        const [still] = (await solveStatics({ ...problem, materials: { steel } })).results;
        const slow = await solveOne(1e-6, {
          ...problem,
          materials: { steel: { ...steel, damping: { lossFactor: 0.3 } } },
        });
        const expected = (key: 'displacement' | 'stress', factor: Complex): Complex[] =>
          still.probes.flatMap((probe) => probe[key].map((value) => divide([value, 0], factor)));
        checks.push(
          compare(
            `${count}D: displacement`,
            valuesOf(slow.probes, 'displacement'),
            expected('displacement', [1, 0.3]),
            plane ? 5e-3 : 1e-6,
          ),
          compare(
            `${count}D: stress`,
            valuesOf(slow.probes, 'stress'),
            expected('stress', [1, 0]),
            plane ? 5e-3 : 1e-6,
          ),
        );
      }
      return checks;
    },
  },
];
