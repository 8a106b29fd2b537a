import { availableParallelism } from 'node:os';
import { readMesh } from '@greenbound/io/node';
import type { Progress } from '@greenbound/numerics';
import { type StaticOptions, solveStatics } from '@greenbound/statics';
import { type Benchmark, isolated, medians } from './benchmark.ts';
import { conditionsOf, meshByGmsh, PRESSURE_PROBLEMS, relativeErrors } from './pressure-problems.ts';

type Measured = Record<
  'unknowns' | 'setup' | 'assembly' | 'steady' | 'solution' | 'recovery' | 'iterations' | 'error' | 'worst error',
  number
>;

/** One solve. Errors are of the nodal displacement, relative: root-sum-square, and the largest. */
export async function measureSolid(
  name: string,
  meshOrCount: string | number,
  options: StaticOptions,
): Promise<Measured> {
  const problem = PRESSURE_PROBLEMS[name];
  const mesh = typeof meshOrCount === 'string' ? await readMesh(meshOrCount) : problem.builtIn(meshOrCount);
  // The pace once a quarter is assembled, scaled to the whole: by then the threads have started and compiled their code.
  let [quarter, steady] = [{ time: 0, fraction: 0 }, 0];
  const onProgress = ({ phase, fraction }: Progress): void => {
    if (phase !== 'assembly') return;
    if (fraction <= 0.25) quarter = { time: performance.now(), fraction };
    else steady = (performance.now() - quarter.time) / (1000 * (fraction - quarter.fraction));
  };
  const solution = await solveStatics(
    { mesh, materials: { solid: problem.material }, conditions: conditionsOf(problem) },
    { ...options, onProgress },
  );
  const start = performance.now();
  const surface = solution.surface();
  const recovery = solution.timings.recovery + (performance.now() - start) / 1000;
  const { setup, assembly } = solution.timings;
  const [error, worst] = relativeErrors(
    surface.mesh.nodes.map((point, node) => ({
      computed: surface.nodes[0][node].displacement,
      exact: problem.displacement(point),
    })),
  );
  return {
    unknowns: solution.unknowns,
    setup,
    assembly,
    steady,
    solution: solution.timings.solution,
    recovery,
    iterations: solution.solver.iterations,
    error,
    'worst error': worst,
  };
}

export const solidBenchmarks: Benchmark[] = ['thick-cylinder', 'hollow-sphere'].map((name) => ({
  name,
  async run({ size, repeat, folder, report }) {
    const count = PRESSURE_PROBLEMS[name].counts[size];
    const file = await meshByGmsh(name, count, folder);
    const cores = availableParallelism();
    const variants = [
      { simd: false, threads: 1 },
      { simd: true, threads: 1 },
      ...[...new Set([2, cores])].filter((threads) => threads > 1).map((threads) => ({ simd: true, threads })),
    ];
    const runs = variants.map((): (Measured & { process: number; 'peak MiB': number })[] => []);
    // Variants take turns, so that a slow spell of the machine falls on all of them.
    for (let turn = 0; turn < repeat * variants.length; turn++) {
      report(turn / (repeat * variants.length));
      const k = turn % variants.length;
      const { result, seconds, peakMiB } = await isolated<Measured>({
        module: import.meta.url,
        name: 'measureSolid',
        parameters: [name, file ?? count, variants[k]],
      });
      runs[k].push({ ...result, process: seconds, 'peak MiB': peakMiB });
    }
    const rows = variants.map(({ simd, threads }, k) => ({
      loops: simd ? 'SIMD' : 'scalar',
      threads,
      ...medians(runs[k]),
    }));
    const [scalar, one, two] = rows;
    return {
      description: `n = ${count}, ${file ? 'meshed by Gmsh' : 'on a built-in mesh, since Gmsh is not on PATH'}; times in seconds`,
      rows,
      findings: {
        'assembly, scalar time over SIMD time': scalar.assembly / one.assembly,
        'assembly, one thread over two': one.assembly / two.assembly,
        'steady assembly, one thread over two': one.steady / two.steady,
        'whole process, one thread over two': one.process / two.process,
      },
    };
  },
}));
