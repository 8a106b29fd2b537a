import { type InclusionProblem, solveInclusions, solvePlaneCell } from '@greenbound/composites';
import { largestOf } from '../case.ts';
import { type Benchmark, type BenchmarkContext, isolated, medians } from './benchmark.ts';

const GLASS_IN_EPOXY = { materials: { epoxy: { E: 3, nu: 0.35 }, glass: { E: 70, nu: 0.22 } }, matrix: 'epoxy' };
const COMPLIANCE = { normal: 0.05, shear: 0.1 };

/**
 * Spring-bonded inclusions at random, at an area fraction of 0.3, to 1e-6. The error is the largest difference between
 * the tractions either side of an interface, at one point of every rim, as a part of the remote stress.
 */
export async function measureInclusions(
  count: number,
  method: 'auto' | 'gauss-seidel',
): Promise<Record<string, number>> {
  const problem: InclusionProblem = {
    ...GLASS_IN_EPOXY,
    plane: 'strain',
    remoteStress: { xx: 1 },
    packing: { type: 'random', count, fraction: 0.3, radius: 1, material: 'glass', compliance: COMPLIANCE },
    solver: { method, tolerance: 1e-6 },
  };
  const start = performance.now();
  const { unknowns, iterations, inclusions, at, onRim } = await solveInclusions(problem);
  const solve = (performance.now() - start) / 1000;
  const misfits = inclusions.map(({ centre }, k) => {
    const [c, s] = [Math.cos(k), Math.sin(k)];
    const [xx, yy, xy] = at([centre[0] + c, centre[1] + s], 1e-12)?.stress ?? [];
    const { normal, shear } = onRim(k, k);
    return Math.hypot(
      xx * c * c + yy * s * s + 2 * xy * c * s - normal,
      (yy - xx) * c * s + xy * (c * c - s * s) - shear,
    );
  });
  return {
    unknowns,
    'most terms': largestOf(inclusions.map(({ terms }) => terms)),
    iterations,
    solve,
    error: largestOf(misfits),
  };
}

/** The 6×6 stiffness of a periodic cell of fibres at random, at a fraction of 0.6. */
export async function measureFibreCell(count: number): Promise<Record<string, number>> {
  const start = performance.now();
  const packing = { type: 'random', count, fraction: 0.6, material: 'glass' } as const;
  const { unknowns, asymmetry, condensations = 0 } = await solvePlaneCell({ ...GLASS_IN_EPOXY, packing, loads: [] });
  return { unknowns, condensations, solve: (performance.now() - start) / 1000, asymmetry };
}

/** The median figures of each run, each in a process of its own. */
async function measure(
  name: string,
  runs: readonly (string | number)[][],
  { repeat, report }: BenchmarkContext,
): Promise<Record<string, number>[]> {
  const rows = [];
  for (const parameters of runs) {
    const turns = [];
    while (turns.length < repeat) {
      report((rows.length + turns.length / repeat) / runs.length);
      const { result, peakMiB } = await isolated<Record<string, number>>({ module: import.meta.url, name, parameters });
      turns.push({ ...result, 'peak MiB': peakMiB });
    }
    rows.push(medians(turns));
  }
  return rows;
}

export const planeCompositeBenchmarks: Benchmark[] = [
  {
    name: 'random-inclusions',
    async run(context) {
      const most = { small: 500, medium: 5000, large: 20_000 }[context.size];
      const runs = [
        [100, 'gauss-seidel'],
        [100, 'auto'],
        [most / 4, 'auto'],
        [most, 'auto'],
      ];
      const rows = await measure('measureInclusions', runs, context);
      return {
        description: 'spring-bonded inclusions at random at an area fraction of 0.3, to 1e-6; times in seconds',
        rows: rows.map((row, k) => ({ inclusions: runs[k][0], solver: runs[k][1], ...row })),
        findings: {
          'time with four times the inclusions': rows[3].solve / rows[2].solve,
          'Gauss–Seidel over multipoles, 100 inclusions': rows[0].solve / rows[1].solve,
        },
      };
    },
  },
  {
    name: 'fibre-cell',
    async run(context) {
      const most = { small: 12, medium: 60, large: 200 }[context.size];
      const rows = await measure('measureFibreCell', [[most / 2], [most]], context);
      return {
        description: 'the 6×6 stiffness of a periodic cell of fibres at random at a fraction of 0.6; times in seconds',
        rows: rows.map((row, k) => ({ fibres: (most * (k + 1)) / 2, ...row })),
        findings: { 'time with twice the fibres': rows[1].solve / rows[0].solve },
      };
    },
  },
];
