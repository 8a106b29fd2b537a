import { type DynamicMaterial, prepareDynamics, responseAt, solveHarmonic, solveModal } from '@greenbound/dynamics';
import { Complex, range } from '@greenbound/numerics';
import { GRAPHITE_EPOXY, QUARTZ } from '../cases/modal/reference.ts';
import { lambFrequencies } from '../exact/natural-frequencies.ts';
import { sphere } from '../shapes.ts';
import { type Benchmark, isolated, medians } from './benchmark.ts';

/** Each has a slowest wave of speed 1, so that all have the same shortest wavelength. */
const MATERIALS: Record<string, DynamicMaterial> = {
  isotropic: { E: 2.5, nu: 0.25, rho: 1 },
  quartz: { C: QUARTZ.C, rho: 0.2885, eulerAngles: [20, 35, 50] },
  'graphite-epoxy': { C: GRAPHITE_EPOXY.C, rho: 0.3371 },
};

const cavity = (name: string, count: number, type: 'quad9' | 'triangle3') => ({
  mesh: sphere('wall', 1, count, type),
  materials: { solid: MATERIALS[name] },
  regions: [{ material: 'solid', exterior: true }],
  conditions: [{ at: 'wall', pressure: 1 }],
});

type Timed = Record<'unknowns' | 'seconds' | 'processor seconds', number>;

async function timed(work: () => Promise<{ unknowns: number }>): Promise<Timed> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const { unknowns } = await work();
  const { user, system } = process.cpuUsage(used);
  return { unknowns, seconds: (performance.now() - start) / 1000, 'processor seconds': (user + system) / 1e6 };
}

/** One frequency, with all tables built from nothing. The cavity is about a wavelength across. */
export const measureFrequency = (name: string, count: number): Promise<Timed> =>
  timed(() => solveHarmonic({ ...cavity(name, count, 'quad9'), analysis: { omega: 3, fields: 0 } }, { threads: 1 }));

/** The 17 Laplace parameters of 32 steps of BDF2 convolution quadrature, on 588 constant elements. */
export const measureSteps = (name: string): Promise<Timed> =>
  timed(async () => {
    const prepared = prepareDynamics({ ...cavity(name, 7, 'triangle3'), elements: { order: 0 } });
    let unknowns = 0;
    for (const l of range(17)) {
      const step = Complex.subtract([1, 0], Complex.polar(1e-10 ** (1 / 64), (-2 * Math.PI * l) / 32));
      const s = Complex.scale(Complex.add(step, Complex.scale(Complex.multiply(step, step), 0.5)), 1 / 0.08);
      ({ unknowns } = await responseAt(prepared, s, { threads: 1 }));
    }
    return { unknowns };
  });

const byMaterial = (name: string, description: string, measure: string, counts: number[]): Benchmark => ({
  name,
  async run({ size, repeat, report }) {
    const [names, count] = [Object.keys(MATERIALS), counts[['small', 'medium', 'large'].indexOf(size)]];
    const runs = names.map((): Timed[] => []);
    for (const turn of range(repeat * names.length)) {
      report(turn / (repeat * names.length));
      const parameters = [names[turn % names.length], count];
      const { result } = await isolated<Timed>({ module: import.meta.url, name: measure, parameters });
      runs[turn % names.length].push(result);
    }
    const rows = names.map((material, k) => ({ material, ...medians(runs[k]) }));
    const ratios = rows.slice(1).map((row) => [`${row.material} over isotropic`, row.seconds / rows[0].seconds]);
    return { description, rows, findings: Object.fromEntries(ratios) };
  },
});

const freeSphere: Benchmark = {
  name: 'natural-frequencies',
  async run({ size }) {
    const [count, omegaMax] = { small: [3, 3.7], medium: [4, 4.5], large: [6, 5.6] }[size];
    const body = { mesh: sphere('wall', 1, count, 'quad9'), materials: { solid: MATERIALS.isotropic } };
    const harmonic = { ...body, conditions: [{ at: 'wall', pressure: 1 }], analysis: { omega: omegaMax, fields: 0 } };
    await solveHarmonic(harmonic, { threads: 1 });
    const one = await timed(() => solveHarmonic(harmonic, { threads: 1 }));
    let [modes, error] = [0, 0];
    const all = await timed(async () => {
      const solution = await solveModal({ ...body, analysis: { omegaMax, fields: 0 } }, { threads: 1 });
      const errors = lambFrequencies(0.25, omegaMax).map((exact, k) =>
        Math.abs(solution.results[k]?.omega / exact - 1),
      );
      [modes, error] = [solution.results.length, Math.max(...errors)];
      return solution;
    });
    return {
      description: 'all modes of a free sphere up to a frequency, and one harmonic solve on the same mesh',
      rows: [
        { analysis: 'modal', ...all, modes, error },
        { analysis: 'harmonic', ...one, modes: '', error: '' },
      ],
      findings: { 'harmonic solves for each mode': all.seconds / one.seconds / modes },
    };
  },
};

export const modalBenchmarks: Benchmark[] = [
  byMaterial(
    'anisotropic-frequency',
    'one frequency of a pulsating spherical cavity, tables included, on one mesh and one thread',
    'measureFrequency',
    [5, 8, 12],
  ),
  byMaterial(
    'anisotropic-laplace-sweep',
    'the Laplace parameters of 32 time steps for a spherical cavity of 588 constant elements, on one thread',
    'measureSteps',
    [],
  ),
  freeSphere,
];
