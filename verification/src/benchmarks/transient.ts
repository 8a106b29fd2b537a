import { solveTransient } from '@greenbound/dynamics';
import { range } from '@greenbound/numerics';
import { largestOf } from '../case.ts';
import { GRAPHITE_EPOXY, historyAt, octahedralSphere, RAMP_ON_CAVITY, SPHERE_RAMP } from '../cases/transient/shared.ts';
import type { Benchmark, BenchmarkReport } from './benchmark.ts';

/** λ = μ = 1/3. A change of one part in a million in one modulus sends it through the general anisotropic kernel. */
const ISOTROPIC = range(6).map((i) =>
  range(6).map((j) => (i === j ? (i < 3 ? 1 : 1 / 3) : i < 3 && j < 3 ? 1 / 3 : 0)),
);
ISOTROPIC[2][2] *= 1 + 1e-6;

/** With the speed of the quasi-P wave along x. */
const SOLIDS = [
  { name: 'isotropic, general kernel', material: { C: ISOTROPIC, rho: 1 }, speed: 1 },
  { name: 'graphite-epoxy', material: GRAPHITE_EPOXY, speed: 2.7241 },
];

/** What Furukawa, Saitoh and Hirose (2014) took on 8 threads. */
const PUBLISHED_SECONDS = 22.6 * 3600;

export const transientBenchmarks: Benchmark[] = [
  {
    name: 'transient',
    async run({ size, report }) {
      const mesh = octahedralSphere({ small: 3, medium: 8, large: 12 }[size], true);
      const [rows, findings]: [BenchmarkReport['rows'], BenchmarkReport['findings']] = [[], {}];
      for (const [k, { name, material, speed }] of SOLIDS.entries()) {
        const [start, cpu] = [performance.now(), process.cpuUsage()];
        const solution = await solveTransient(
          {
            ...RAMP_ON_CAVITY,
            mesh,
            materials: { rock: material },
            analysis: { dt: 0.08 / speed, steps: 32 },
            probes: [
              [-1, 0, 0],
              [0, 1, 0],
              [1, 0, 0],
            ],
          },
          { onProgress: ({ fraction }) => report((k + fraction) / SOLIDS.length) },
        );
        const seconds = (performance.now() - start) / 1000;
        const histories = range(3).map((probe) => historyAt(solution, probe, 'displacement').map((u) => u * speed));
        const errors = SPHERE_RAMP.slice(0, 2).map(({ time, exact }) =>
          exact.map((u, probe) => histories[probe][Math.round(time / 0.08)] - u),
        );
        rows.push({
          solid: name,
          elements: mesh.elements.length,
          seconds,
          'CPU seconds': process.cpuUsage(cpu).user / 1e6,
          'largest u₁': largestOf(histories),
          error: k === 0 ? largestOf(errors) : '',
          doubts: solution.failure ?? solution.warnings.join(' '),
        });
        if (size === 'medium') findings[`published time over ours, ${name}`] = PUBLISHED_SECONDS / seconds;
      }
      return {
        description:
          'A ramp meets a spherical cavity: constant elements, no symmetry, 32 steps of c·dt/a = 0.08, all cores, one run each.',
        rows,
        findings,
      };
    },
  },
];
