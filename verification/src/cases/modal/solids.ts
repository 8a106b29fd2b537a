import { type ModalProblem, solveModal } from '@greenbound/dynamics';
import { meshBox } from '@greenbound/geometry';
import { compare, type VerificationCase } from '../../case.ts';
import { lambFrequencies, rootsBelow, slidingBlockFrequencies } from '../../exact/natural-frequencies.ts';
import { box, sphere } from '../../shapes.ts';
import { spectrumChecks } from './shared.ts';

const common = { method: 'modal', kind: 'analytical' } as const;
const solve = (problem: ModalProblem) => solveModal(problem, { threads: 1 });

/** A sphere of radius 1 whose shear waves have unit speed. */
const freeSphere = (
  id: string,
  count: number,
  omegaMax: number,
  relative: number,
  full: boolean,
): VerificationCase => ({
  ...common,
  id,
  full,
  source: 'Lamb (1882): the torsional and spheroidal modes of a free sphere, with their multiplicities',
  async run() {
    const solution = await solve({
      mesh: sphere('surface', 1, count, 'quad9'),
      materials: { solid: { E: 2.6, nu: 0.3, rho: 1 } },
      analysis: { omegaMax, fields: 0 },
    });
    return [
      ...spectrumChecks(solution, lambFrequencies(0.3, omegaMax), relative),
      compare('rigid modes', solution.rigidModes, 6, 0),
    ];
  },
});

const ORTHOTROPIC = [
  [3.2, 0.9, 0.7, 0, 0, 0],
  [0.9, 2.1, 0.6, 0, 0, 0],
  [0.7, 0.6, 1.5, 0, 0, 0],
  [0, 0, 0, 0.5, 0, 0],
  [0, 0, 0, 0, 0.7, 0],
  [0, 0, 0, 0, 0, 0.9],
];

const slidingBlock = (sides: number[], size: number, omegaMax: number, relative: number): VerificationCase => ({
  ...common,
  id: `sliding-orthotropic-block-${sides.length}d`,
  full: sides.length === 3,
  source: 'Standing plane waves, from the Christoffel equation',
  async run() {
    const solution = await solve({
      mesh: meshBox({ max: sides, size, name: 'walls' }),
      plane: sides.length === 2 ? 'strain' : undefined,
      materials: { crystal: { C: ORTHOTROPIC, rho: 1.3 } },
      conditions: [{ at: 'walls', normalDisplacement: 0 }],
      analysis: { omegaMax, fields: 0 },
    });
    return spectrumChecks(solution, slidingBlockFrequencies(sides, ORTHOTROPIC, 1.3, omegaMax), relative);
  },
});

const slenderBeam = (clamped: boolean): VerificationCase => ({
  ...common,
  id: clamped ? 'slender-cantilever-modes' : 'slender-free-beam-modes',
  full: true,
  source: 'Euler–Bernoulli beam theory, cos βL cosh βL = ∓1, for a steel strip 200 times as long as it is deep',
  async run() {
    const [E, rho, length, depth] = [210e9, 7850, 2, 0.01];
    const unit = (depth * Math.sqrt(E / (12 * rho))) / length ** 2;
    const solution = await solve({
      mesh: box([0, 0], [length, depth], [80, 1], 'line3'),
      elements: { order: 3 },
      plane: 'stress',
      materials: { steel: { E, nu: 0, rho } },
      conditions: clamped ? [{ at: 'x0', displacement: [0, 0] }] : [],
      analysis: { omegaMax: 81 * unit, fields: 0 },
    });
    const exact = rootsBelow(9, (x) => Math.cos(x) * Math.cosh(x) + (clamped ? 1 : -1)).map((x) => x * x * unit);
    return [...spectrumChecks(solution, exact, 2e-3), compare('rigid modes', solution.rigidModes, clamped ? 0 : 3, 0)];
  },
});

export const solidCases: VerificationCase[] = [
  freeSphere('lamb-frequencies-coarse', 2, 3, 1e-2, false),
  freeSphere('lamb-frequencies', 4, 4.2, 2e-3, true),
  slidingBlock([1.2, 1], 0.125, 8, 1e-3),
  slidingBlock([1.2, 1, 0.8], 0.4, 4.9, 5e-3),
  slenderBeam(true),
  slenderBeam(false),
];
