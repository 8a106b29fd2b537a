import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { readMesh } from '@greenbound/io/node';
import { InputError } from '@greenbound/numerics';
import { type Benchmark, type BenchmarkContext, isolated, medians } from './benchmark.ts';
import type { Attempt } from './peer/contender.ts';
import { runMultifebe } from './peer/multifebe.ts';
import { meshByGmsh, PRESSURE_PROBLEMS, type PressureProblem, relativeErrors } from './pressure-problems.ts';

type Figures = Record<string, number>;

function figuresOf({ displacement, traction, supports }: PressureProblem, attempt: Attempt): Figures {
  const { unknowns, seconds, peakMiB, nodes } = attempt;
  const figures: Figures = { unknowns, process: seconds, 'peak MiB': peakMiB };
  if (!nodes) return figures;
  [figures.error, figures['worst error']] = relativeErrors(
    nodes.map((node) => ({ computed: node.displacement, exact: displacement(node.point) })),
  );
  if (!traction) return figures;
  [figures['traction error'], figures['worst traction error']] = relativeErrors(
    nodes.map(({ group, point, traction: computed = [] }) => ({
      computed,
      exact: supports[group] && traction(point, supports[group].normal(point)),
    })),
  );
  return figures;
}

const inOwnProcess = <Result>(file: string, name: string, ...parameters: unknown[]) =>
  isolated<Result>({ module: new URL(`./peer/${file}.js`, import.meta.url).href, name, parameters });

/** The two take turns, so that a slow spell of the machine falls on both. */
async function compare(name: string, { size, repeat, folder, peer, report }: BenchmarkContext) {
  const problem = PRESSURE_PROBLEMS[name];
  const count = problem.counts[size];
  const [file, output] = [await meshByGmsh(name, count, folder), join(folder, 'own.json')];
  if (peer && !file) throw new InputError('The comparison with a peer needs Gmsh, and there is no "gmsh" on PATH.');
  const [own, other]: Figures[][] = [[], []];
  for (let turn = 0; turn < repeat; turn++) {
    report(turn / repeat);
    const { result: unknowns, ...cost } = await inOwnProcess<number>('own', 'solveOwn', name, file ?? count, output);
    own.push(figuresOf(problem, { unknowns, ...cost, nodes: JSON.parse(await readFile(output, 'utf8')) }));
    if (peer && file) {
      other.push(figuresOf(problem, await runMultifebe(peer, problem, await readMesh(file), folder)));
    } else {
      const { result, ...dense } = await inOwnProcess('open-blas', 'solveDense', unknowns, Boolean(problem.omega));
      if (result) other.push(figuresOf(problem, { unknowns, ...dense }));
    }
  }
  return { count, meshed: Boolean(file), own: medians(own), other: other.length > 0 ? medians(other) : undefined };
}

const peerBenchmark: Benchmark = {
  name: 'peer',
  async run(context) {
    const rows: Record<string, string | number>[] = [];
    const findings: Figures = {};
    const notes = new Set([
      `whole processes on ${availableParallelism()} cores, with default settings; times in seconds`,
    ]);
    const problems = Object.entries(PRESSURE_PROBLEMS);
    for (const [k, [name, { omega }]] of problems.entries()) {
      const report = (fraction: number): void => context.report((k + fraction) / problems.length);
      const { count, meshed, own, other } = await compare(name, { ...context, report });
      const rival = context.peer ? 'MultiFEBE' : omega ? 'zgesv' : 'dgesv';
      rows.push({ problem: name, n: count, program: 'Greenbound', ...own });
      if (!meshed) notes.add('on built-in meshes, since Gmsh is not on PATH');
      if (!other) {
        notes.add('no peer was given, and OpenBLAS or koffi is missing, so there is no baseline');
        continue;
      }
      rows.push({ problem: name, n: count, program: rival, ...other });
      findings[`${name}, time of ${rival} over ours`] = other.process / own.process;
      findings[`${name}, memory of ${rival} over ours`] = other['peak MiB'] / own['peak MiB'];
      if (context.peer) findings[`${name}, error of ${rival} over ours`] = other.error / own.error;
      else notes.add("no peer was given, so the baseline is OpenBLAS's dense solve of the same size, without assembly");
    }
    return { description: [...notes].join('; '), rows, findings };
  },
};

export const peerBenchmarks: Benchmark[] = [peerBenchmark];
