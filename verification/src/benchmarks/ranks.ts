import { fileURLToPath } from 'node:url';
import { distance, norm } from '@greenbound/numerics';
import { withRanks } from '@greenbound/parallel';
import { solveStatics } from '@greenbound/statics';
import { inTurn } from '../case.ts';
import { cavityArray } from '../cases/compression/cavity-array.ts';
import { type Benchmark, type BenchmarkSize, run } from './benchmark.ts';

const CAVITIES: Record<BenchmarkSize, number> = { small: 8, medium: 26, large: 87 };

/** Ranks on this machine, which talk through shared memory alone. */
const LOCAL = [
  ...['--allow-run-as-root', '--oversubscribe', '--bind-to', 'none', '--mca', 'oob_tcp_if_include', 'lo'],
  ...['--mca', 'pml', 'ob1', '--mca', 'btl', 'self,vader', '--mca', 'btl_vader_single_copy_mechanism', 'none'],
];

interface Shared {
  unknowns: number;
  displacements: number[];
  bytes: number[];
}

/** Solves an array of cavities on one thread of each rank. Only rank 0 gives a result. */
export const measureRanks = (cavities: number): Promise<Shared | null> =>
  withRanks(async (ranks) => {
    const { unknowns, results, solver } = await solveStatics(cavityArray(cavities).problem, { ranks, threads: 1 });
    const displacements = results[0].probes.flatMap(({ displacement }) => displacement);
    return ranks.rank === 0 ? { unknowns, displacements, bytes: solver.compression?.bytes ?? [] } : null;
  });

export const rankBenchmarks: Benchmark[] = [
  {
    name: 'ranks',
    async run({ size, report }): ReturnType<Benchmark['run']> {
      if (!(await run('mpirun', ['--version']).catch(() => false)))
        return { description: 'Not run, since mpirun is not on PATH', rows: [], findings: {} };
      const recipe = JSON.stringify({ module: import.meta.url, name: 'measureRanks', parameters: [CAVITIES[size]] });
      const program = [process.execPath, fileURLToPath(new URL('./isolated.js', import.meta.url)), recipe];
      const [one, two] = await inTurn([1, 2], async (count) => {
        report((count - 1) / 2);
        const start = performance.now();
        const { stdout } = await run('mpirun', [...LOCAL, '-n', String(count), ...program]);
        const printed: { result: Shared | null; peakMiB: number }[] = stdout
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line));
        const [{ unknowns, displacements, bytes }] = printed.flatMap(({ result }) => result ?? []);
        const row = {
          ranks: count,
          unknowns,
          process: (performance.now() - start) / 1000,
          'matrix MiB, largest rank': Math.max(...bytes) / 2 ** 20,
          'peak MiB, largest rank': Math.max(...printed.map(({ peakMiB }) => peakMiB)),
        };
        return { row, displacements };
      });
      return {
        description: 'An array of cavities on MPI ranks of one thread each; one run of each, times in seconds',
        rows: [one.row, two.row],
        findings: {
          'difference at the probes, relative':
            distance(one.displacements, two.displacements) / norm(one.displacements),
          'largest share of the matrix': two.row['matrix MiB, largest rank'] / one.row['matrix MiB, largest rank'],
          'time, one rank over two': one.row.process / two.row.process,
        },
      };
    },
  },
];
