import { type ModalProblem, solveModal } from '@greenbound/dynamics';
import { joinMeshes, meshBox, meshOutline } from '@greenbound/geometry';
import { compare, type VerificationCase } from '../../case.ts';
import { roomFrequencies, rootsBelow } from '../../exact/natural-frequencies.ts';
import { arc, line, polar } from '../../shapes.ts';
import { RING, SPLIT_RING } from './reference.ts';
import { spectrumChecks } from './shared.ts';

const common = { method: 'modal', kind: 'analytical' } as const;
const solve = (problem: ModalProblem) => solveModal({ physics: 'acoustics', ...problem }, { threads: 1 });

export const fluidCases: VerificationCase[] = [
  {
    ...common,
    id: 'modes-of-a-room',
    full: true,
    source: 'Standing waves between rigid walls; the lowest is p = cos(πx/L)',
    async run() {
      const [sides, rho, c, omegaMax] = [[5, 4, 3], 1.2, 343, 490];
      const solution = await solve({
        mesh: meshBox({ max: sides, size: 1.3 }),
        materials: { air: { rho, c } },
        probes: [[1, 1.5, 2]],
        analysis: { omegaMax },
      });
      const [{ pressure = 0, velocity = [] }] = solution.results[0].probes;
      const [sign, phase] = [Math.sign(pressure), Math.PI / sides[0]];
      return [
        ...spectrumChecks(solution, roomFrequencies(sides, c, omegaMax), 2e-3),
        compare('pressure', sign * pressure, Math.cos(phase), 2e-3),
        compare('velocity', velocity, [(sign * Math.sin(phase)) / (rho * c), 0, 0], 2e-3),
        compare('modes of zero frequency', solution.rigidModes, 1, 0),
      ];
    },
  },
  {
    ...common,
    id: 'modes-of-a-ring-of-fluid',
    full: true,
    source: 'Bessel cross products. The hole itself would resonate at 4.01, 6.39 and 8.56',
    async run() {
      const solution = await solve({
        mesh: meshOutline({ path: { radius: 1 }, holes: [{ radius: 0.6 }], size: 1, arcStep: 12 }),
        materials: { fluid: { rho: 1, c: 1 } },
        analysis: { omegaMax: 9, fields: 0 },
      });
      return spectrumChecks(solution, RING, 2e-3);
    },
  },
  {
    ...common,
    id: 'modes-of-a-split-ring',
    source: 'Bessel cross products. The space that it almost encloses rings at 4.0 and 6.4, with hardly any loss',
    async run() {
      const end = (17 * Math.PI) / 9;
      const solution = await solve({
        mesh: joinMeshes([
          ...[0.6, 1].map((radius) => arc('wall', radius, 0, end, 24)),
          ...[0, end].map((angle) => line('wall', polar(0.6, angle), polar(1, angle), 3)),
        ]),
        materials: { fluid: { rho: 1, c: 1 } },
        analysis: { omegaMax: 7, fields: 0 },
      });
      return spectrumChecks(solution, SPLIT_RING, 1e-3);
    },
  },
  {
    ...common,
    id: 'modes-of-two-fluids-in-a-pipe',
    source: 'Plane waves with a continuous pressure and velocity: Z₁ tan k₁L₁ + Z₂ tan k₂L₂ = 0 between open ends',
    async run() {
      const [first, second] = [
        { rho: 1, c: 1 },
        { rho: 5, c: 1.7 },
      ];
      const edges = (name: string, from: number[], to: number[]) => line(name, from, to, from[0] === to[0] ? 2 : 8);
      const solution = await solve({
        mesh: joinMeshes([
          ...[0, 1, 2].map((x) => edges(`x${x}`, [x, 0], [x, 0.2])),
          ...[0, 1].flatMap((x) => [0, 0.2].map((y) => edges(`walls${x}`, [x, y], [x + 1, y]))),
        ]),
        materials: { first, second },
        regions: [
          { material: 'first', boundary: ['x0', 'walls0', 'x1'] },
          { material: 'second', boundary: ['x1', 'walls1', 'x2'] },
        ],
        conditions: [{ at: ['x0', 'x2'], pressure: 0 }],
        analysis: { omegaMax: 7, fields: 0 },
      });
      const exact = rootsBelow(7, (omega) => {
        const k = omega / second.c;
        return Math.sin(omega) * Math.cos(k) + second.rho * second.c * Math.cos(omega) * Math.sin(k);
      });
      return spectrumChecks(solution, exact, 1e-3);
    },
  },
];
