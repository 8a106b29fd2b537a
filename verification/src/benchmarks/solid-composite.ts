import { type SolidCell, solveSolidCell } from '@greenbound/composites';
import { type Benchmark, type BenchmarkSize, isolated, medians } from './benchmark.ts';

/** Tubes along each side of the cell. */
const SIDES: Record<BenchmarkSize, number> = { small: 2, medium: 3, large: 5 };
/** E1, E2 and ν23 of the square array, from the series solution. */
const EXACT = { E1: 110.52433539, E2: 83.626638517, nu23: 0.35789690004 };

type Measured = Record<
  'unknowns' | 'mesh' | 'assembly' | 'tubes' | 'solution' | 'iterations' | 'copied' | 'error',
  number
>;

/** The full stiffness of a periodic cell of the hollow nanotubes of Araújo and Gray (2008). `tubes` is their own assembly. */
export async function measureTubes(side: number, method: SolidCell['method'], matrixCopy: boolean): Promise<Measured> {
  const { unknowns, timings, solver, subregions, effective } = await solveSolidCell(
    {
      materials: { matrix: { E: 100, nu: 0.3 }, nanotube: { E: 1000, nu: 0.3 } },
      matrix: 'matrix',
      cell: { size: [10, 20 * side, 20 * side] },
      packing: { type: 'square', count: side * side, axis: 'x', radius: 5, bore: 4.6, material: 'nanotube' },
      method,
      solver: { method: 'hmatrix' },
    },
    { matrixCopy },
  );
  const errors = (['E1', 'E2', 'nu23'] as const).map((key) =>
    Math.abs((effective.engineering?.[key] ?? 0) / EXACT[key] - 1),
  );
  const { mesh, assembly, solution } = timings;
  const { seconds: tubes = 0, copied = 0 } = subregions ?? {};
  return {
    unknowns,
    mesh,
    assembly,
    tubes,
    solution,
    iterations: solver.iterations,
    copied,
    error: Math.max(...errors),
  };
}

const VARIANTS = [
  { method: 'subregion-by-subregion', copy: true },
  { method: 'subregion-by-subregion', copy: false },
  { method: 'isoparametric', copy: false },
] as const;

export const solidCompositeBenchmarks: Benchmark[] = [
  {
    name: 'hollow-fibres',
    async run({ size, repeat, report }) {
      const runs = VARIANTS.map((): (Measured & { process: number; 'peak MiB': number })[] => []);
      for (let turn = 0; turn < repeat * VARIANTS.length; turn++) {
        report(turn / (repeat * VARIANTS.length));
        const { method, copy } = VARIANTS[turn % VARIANTS.length];
        const { result, seconds, peakMiB } = await isolated<Measured>({
          module: import.meta.url,
          name: 'measureTubes',
          parameters: [SIDES[size], method, copy],
        });
        runs[turn % VARIANTS.length].push({ ...result, process: seconds, 'peak MiB': peakMiB });
      }
      const rows = VARIANTS.map(({ method, copy }, k) => ({
        method,
        'matrix copy': copy ? 'yes' : 'no',
        ...medians(runs[k]),
      }));
      const [copying, fresh, standard] = rows;
      return {
        description: `${SIDES[size] ** 2} hollow fibres in a periodic cell, six unit strains, the matrix compressed; times in seconds`,
        rows,
        findings: {
          'assembly of the tubes, without matrix copy over with it': fresh.tubes / copying.tubes,
          'all assembly, without matrix copy over with it': fresh.assembly / copying.assembly,
          'whole process, without matrix copy over with it': fresh.process / copying.process,
          'whole process, subregion by subregion over the default': copying.process / standard.process,
        },
      };
    },
  },
];
