import { solveContact } from '@greenbound/contact';
import { roughSurface } from '../cases/contact/rough-surface.ts';
import { type Benchmark, isolated, medians } from './benchmark.ts';

/** A rigid rough square on a half-space, under a load that closes about a tenth of it. */
export async function measureRoughContact(
  cells: number,
): Promise<Record<'solve' | 'processor' | 'iterations' | 'area in contact', number>> {
  const bodies = [
    { rigid: true, surface: roughSurface(cells, 1) },
    { E: 0.91, nu: 0.3 },
  ];
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const { history, iterations, stopped } = await solveContact({ bodies, steps: [{ load: 0.005 }] });
  if (stopped) throw new Error(stopped);
  return {
    solve: (performance.now() - start) / 1000,
    processor: process.cpuUsage(usage).user / 1e6,
    iterations,
    'area in contact': history[0].area,
  };
}

export const contactBenchmarks: Benchmark[] = [
  {
    name: 'rough-contact',
    async run({ size, repeat, report }) {
      const most = { small: 128, medium: 512, large: 1024 }[size];
      const rows = [];
      for (const cells of [most / 2, most]) {
        const runs = [];
        while (runs.length < repeat) {
          report((rows.length + runs.length / repeat) / 2);
          const recipe = { module: import.meta.url, name: 'measureRoughContact', parameters: [cells] };
          const { result, peakMiB } = await isolated<Awaited<ReturnType<typeof measureRoughContact>>>(recipe);
          runs.push({ ...result, 'peak MiB': peakMiB });
        }
        rows.push({ 'cells a side': cells, ...medians(runs) });
      }
      return {
        description: 'a self-affine rough surface pressed on a half-space, to a tolerance of 1e-6; times in seconds',
        rows,
        findings: { 'time with four times the cells': rows[1].solve / rows[0].solve },
      };
    },
  },
];
