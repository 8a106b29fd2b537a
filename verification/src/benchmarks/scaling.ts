import { solveStatics } from '@greenbound/statics';
import { inTurn } from '../case.ts';
import { CAVITY_UNKNOWNS, cavityArray } from '../cases/compression/cavity-array.ts';
import { HARD_SYSTEMS } from '../cases/compression/hard-systems.ts';
import { type Benchmark, type BenchmarkSize, isolated } from './benchmark.ts';

const UNKNOWNS: Record<BenchmarkSize, number[]> = {
  small: [10_000, 30_000],
  medium: [30_000, 100_000],
  large: [30_000, 100_000, 300_000],
};
const REFINEMENTS: Record<BenchmarkSize, number[]> = { small: [1, 2], medium: [1, 2, 3], large: [1, 2, 4] };

type Figures = Record<string, number>;

/** One solve of an array of at least so many unknowns, with default settings. */
export async function measureArray(unknowns: number): Promise<Figures> {
  const { problem, errors } = cavityArray(Math.ceil(unknowns / CAVITY_UNKNOWNS));
  const solution = await solveStatics(problem);
  const { iterations, compression } = solution.solver;
  const { nodes, probes } = errors(solution);
  return {
    unknowns: solution.unknowns,
    ...solution.timings,
    iterations,
    'matrix MiB': solution.memory / 2 ** 20,
    'sampled residual': compression?.sampledResidual ?? 0,
    'nodal error': nodes,
    'probe error': probes,
  };
}

export const scalingBenchmarks: Benchmark[] = [
  {
    name: 'cavity-array',
    async run({ size, report }) {
      const total = UNKNOWNS[size].reduce((a, b) => a + b);
      let done = 0;
      const rows = await inTurn(UNKNOWNS[size], async (unknowns): Promise<Figures> => {
        report(done / total);
        done += unknowns;
        const { result, seconds, peakMiB } = await isolated<Figures>({
          module: import.meta.url,
          name: 'measureArray',
          parameters: [unknowns],
        });
        return { ...result, process: seconds, 'peak MiB': peakMiB };
      });
      const exponent = (key: string): number =>
        Math.log(rows[rows.length - 1][key] / rows[0][key]) /
        Math.log(rows[rows.length - 1].unknowns / rows[0].unknowns);
      return {
        description: 'Cavities in a cubic array, against the field of point forces; one run of each, times in seconds',
        rows,
        findings: {
          'exponent of time': exponent('process'),
          'exponent of peak memory': exponent('peak MiB'),
          'exponent of the matrix': exponent('matrix MiB'),
        },
      };
    },
  },
  {
    name: 'preconditioners',
    async run({ size, report }) {
      const systems = Object.entries(HARD_SYSTEMS);
      const rows = await inTurn(systems, ([system, { divisions, problem }]) => {
        report(systems.findIndex(([name]) => name === system) / systems.length);
        return inTurn(REFINEMENTS[size], async (factor) => {
          const [lu, auto] = await inTurn(['lu', 'auto'] as const, (preconditioner) =>
            solveStatics({ ...problem(factor * divisions), solver: { method: 'hmatrix', preconditioner } }),
          );
          return {
            system,
            unknowns: lu.unknowns,
            'LU iterations': lu.solver.iterations,
            'LU seconds': lu.timings.solution,
            'auto takes': auto.solver.preconditioner ?? '',
            'auto iterations': auto.solver.iterations,
            'auto seconds': auto.timings.solution,
          };
        });
      });
      return {
        description: 'GMRES on the compressed matrix as the mesh is refined; seconds include the preconditioner',
        rows: rows.flat(),
        findings: Object.fromEntries(
          rows.map((runs) => [
            `${runs[0].system}: LU iterations, finest over coarsest`,
            runs[runs.length - 1]['LU iterations'] / runs[0]['LU iterations'],
          ]),
        ),
      };
    },
  },
];
