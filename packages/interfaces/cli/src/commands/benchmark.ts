import { formatTable } from '@greenbound/model';
import { formatNumber } from '@greenbound/numerics';
import { type BenchmarkReport, runBenchmarks } from '@greenbound/verification/node';
import { clearProgress, showProgress } from '../progress.ts';

function describe({ name, description, rows, findings }: BenchmarkReport): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cell = (value: string | number = ''): string | number =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(3)) : value;
  const table = formatTable([columns, ...rows.map((row) => columns.map((column) => cell(row[column])))]);
  const lines = Object.entries(findings).map(([finding, value]) => `  ${finding}: ${formatNumber(value, 3)}`);
  return [`${name}: ${description}`, table, ...lines, ''].join('\n');
}

export async function benchmark(
  name: string | undefined,
  { json, ...options }: { size: string; repeat: number; peer?: string; json?: boolean },
): Promise<number> {
  const onReport = (report: BenchmarkReport): void => {
    clearProgress();
    if (!json) console.log(describe(report));
  };
  const benchmarks = await runBenchmarks({ name, ...options, onReport, onProgress: showProgress() });
  if (json) console.log(JSON.stringify({ version: 1, benchmarks }));
  return 0;
}
