import { type HarmonicProblem, solveHarmonic } from '@greenbound/dynamics';
import {
  elastodynamic,
  type FundamentalSolution,
  helmholtz,
  kelvin,
  valueStride,
} from '@greenbound/fundamental-solutions';
import { readMesh } from '@greenbound/io/node';
import { Heap, normalize, range } from '@greenbound/numerics';
import { type Benchmark, isolated, medians } from './benchmark.ts';
import { conditionsOf, meshByGmsh, PRESSURE_PROBLEMS, relativeErrors } from './pressure-problems.ts';

const CAVITY = PRESSURE_PROBLEMS['spherical-cavity'];
const [POINTS, ROUNDS] = [96, 10_000];

/** Nanoseconds of processor time for both layers at one point. */
function costOf(solution: FundamentalSolution, simd: boolean): number {
  const heap = Heap.create(1e5);
  const [source, points] = [heap.float64(3), heap.float64(6 * POINTS)];
  for (const q of range(POINTS)) points.set([1 + q / POINTS, Math.sin(q), 0, ...normalize([Math.cos(q), 1, 0])], 6 * q);
  const [single, double] = [0, 1].map(() => heap.float64(POINTS * valueStride(solution, solution.field)));
  const evaluate = (simd && solution.field.accelerate?.(heap)) || solution.field.evaluate;
  const [, warm] = [0, 1].map(() => {
    const start = process.cpuUsage();
    for (let round = 0; round < ROUNDS; round++) evaluate(source, points, POINTS, single, double);
    return (1000 * process.cpuUsage(start).user) / (ROUNDS * POINTS);
  });
  return warm;
}

const kernelBenchmark: Benchmark = {
  name: 'wave-kernels',
  async run() {
    const solid = { shearModulus: 1, poissonRatio: 0.3, density: 1 };
    const kernels = {
      Kelvin: kelvin(solid, 3),
      'elastic waves': elastodynamic(solid, [0, 2], 3),
      'damped elastic waves': elastodynamic(solid, [0.1, 2], 3),
      sound: helmholtz([0, 2]),
      'elastic waves, 2D': elastodynamic(solid, [0, 2], 2),
      'sound, 2D': helmholtz([0, 2], 2),
    };
    const rows = Object.entries(kernels).map(([kernel, solution]) => ({
      kernel,
      plain: costOf(solution, false),
      used: costOf(solution, true),
    }));
    return {
      description: 'nanoseconds for U and T at a point: in plain TypeScript, and as assembly evaluates them',
      rows,
      findings: {
        'elastic waves, plain over SIMD': rows[1].plain / rows[1].used,
        'elastic waves over Kelvin': rows[1].used / rows[0].used,
      },
    };
  },
};

/** Solves the pulsating cavity with default settings. Only its own frequency has an error. */
export async function solveCavity(meshOrCount: string | number, omega: number): Promise<Record<string, number>> {
  const problem: HarmonicProblem = {
    mesh: typeof meshOrCount === 'string' ? await readMesh(meshOrCount) : CAVITY.builtIn(meshOrCount),
    materials: { solid: CAVITY.material },
    regions: [{ material: 'solid', exterior: true }],
    conditions: conditionsOf(CAVITY),
    analysis: { omega },
  };
  const { unknowns, surfaceMesh, results } = await solveHarmonic(problem);
  const [{ surface = [], timings }] = results;
  const [error] = relativeErrors(
    surface.map(({ displacement = [] }, node) => ({
      computed: displacement.flat(),
      exact: CAVITY.displacement(surfaceMesh.nodes[node]),
    })),
  );
  return { unknowns, ...timings, ...(omega === CAVITY.omega && { error }) };
}

const cavityBenchmark: Benchmark = {
  name: 'harmonic',
  async run({ size, repeat, folder, report }) {
    const n = CAVITY.counts[size];
    const mesh = (await meshByGmsh('spherical-cavity', n, folder)) ?? n;
    const rows: Record<string, number>[] = [];
    // Null-field equations begin between these two frequencies.
    for (const omega of [2, 3]) {
      const runs: Record<string, number>[] = [];
      for (const turn of range(repeat)) {
        report((rows.length + turn / repeat) / 2);
        const { result, seconds, peakMiB } = await isolated<object>({
          module: import.meta.url,
          name: 'solveCavity',
          parameters: [mesh, omega],
        });
        runs.push({ ...result, process: seconds, 'peak MiB': peakMiB });
      }
      rows.push({ n, omega, ...medians(runs) });
    }
    return {
      description: 'a pulsating spherical cavity at one frequency, with default settings; times in seconds',
      rows,
      findings: { 'time with null-field equations over without': rows[1].process / rows[0].process },
    };
  },
};

export const harmonicBenchmarks: Benchmark[] = [kernelBenchmark, cavityBenchmark];
