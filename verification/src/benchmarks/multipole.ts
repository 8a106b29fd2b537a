import { solveHarmonic } from '@greenbound/dynamics';
import { observedOrder, relativeError } from '../case.ts';
import { valuesOf } from '../cases/harmonic/shared.ts';
import { rodArray } from '../cases/multipole/sound.ts';
import { type Benchmark, isolated, medians } from './benchmark.ts';

/** Elements on each of the 16 rods. The dense matrix is formed for the first only. */
const COUNTS = { small: [128, 512], medium: [256, 1024, 4096], large: [512, 2048, 8192] };
const WAVENUMBER = 5;

type Measured = Record<'unknowns' | 'assembly' | 'solution' | 'iterations' | 'error', number>;

export async function measureRods(count: number, fast: boolean): Promise<Measured> {
  const { problem, exact } = rodArray(4, count, WAVENUMBER);
  const { results } = await solveHarmonic({
    ...problem,
    physics: 'acoustics',
    materials: { air: { rho: 1, c: 1 } },
    analysis: { omega: WAVENUMBER, fields: 0 },
    ...(fast
      ? { method: 'multipole-acoustics' }
      : { elements: { order: 0 }, solver: { method: 'dense', tolerance: 1e-7 } }),
  });
  const [{ unknowns, timings, solver, probes }] = results;
  const error = relativeError(valuesOf(probes, 'pressure'), exact);
  return { unknowns, assembly: timings.assembly, solution: timings.solution, iterations: solver.iterations, error };
}

const rods: Benchmark = {
  name: 'multipole-acoustics',
  async run({ size, repeat, report }) {
    const variants = [{ count: COUNTS[size][0], fast: false }, ...COUNTS[size].map((count) => ({ count, fast: true }))];
    const runs = variants.map((): (Measured & { process: number; 'peak MiB': number })[] => []);
    for (let turn = 0; turn < repeat * variants.length; turn++) {
      report(turn / (repeat * variants.length));
      const { count, fast } = variants[turn % variants.length];
      const { result, seconds, peakMiB } = await isolated<Measured>({
        module: import.meta.url,
        name: 'measureRods',
        parameters: [count, fast],
      });
      runs[turn % variants.length].push({ ...result, process: seconds, 'peak MiB': peakMiB });
    }
    const rows = variants.map(({ fast }, k) => ({ method: fast ? 'multipole' : 'dense', ...medians(runs[k]) }));
    const [dense, ...fast] = rows;
    const exponent = (key: 'process' | 'peak MiB'): number =>
      observedOrder(
        key,
        fast.map(({ unknowns }) => unknowns),
        fast.map((row) => row[key]),
        1,
      ).computed;
    return {
      description: `a line source in one of 16 rods, at k = ${WAVENUMBER}, on constant elements; times in seconds`,
      rows,
      findings: {
        'dense time over multipole time, at the smallest size': dense.process / fast[0].process,
        'exponent of the time': exponent('process'),
        'exponent of the memory': exponent('peak MiB'),
      },
    };
  },
};

export const multipoleBenchmarks: Benchmark[] = [rods];
