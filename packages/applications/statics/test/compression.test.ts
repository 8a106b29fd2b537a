import { fileURLToPath } from 'node:url';
import { joinMeshes, meshPatch } from '@greenbound/geometry';
import { checkStatics, solveStatics } from '@greenbound/statics';
import { expect, test } from 'vitest';
import { hasMpi, mpirun } from '../../../core/parallel/test/mpirun.mjs';
import { EXACT, ring } from './compressed-ring.mjs';

const solve = (solver, options) => solveStatics(ring(solver), { threads: 1, ...options });
const displacementOf = ({ results }) => results[0].probes[0].displacement[0];

test('a looser tolerance takes less memory, and the sampled residual shows its cost', async () => {
  const [loose, tight] = [await solve({ tolerance: 1e-3 }), await solve({ tolerance: 1e-8 })];
  expect(Math.abs(displacementOf(loose) / EXACT - 1)).toBeLessThan(1e-3);
  expect(Math.abs(displacementOf(tight) / EXACT - 1)).toBeLessThan(1e-6);
  expect(loose.memory).toBeLessThan(0.7 * tight.memory);
  expect(loose.solver.compression.sampledResidual).toBeGreaterThan(1e-7);
  expect(loose.solver.compression.sampledResidual).toBeLessThan(1e-3);
  expect(tight.solver.compression.sampledResidual).toBeLessThan(1e-8);
});

test('a residual that compression cannot reach is an error or a warning', async () => {
  const outcome = await solve({ tolerance: 1e-15 }).then(({ warnings }) => warnings.join(), String);
  expect(outcome).toMatch(/did not converge|Compression may have cost accuracy/);
});

test('a soft foundation, which magnifies every error, still meets the tolerance', async () => {
  const problem = {
    ...ring(),
    conditions: [
      { at: 'bore', traction: [1, 0] },
      { at: 'rim', spring: 1e-4 },
    ],
  };
  const [compressed, dense] = [
    await solveStatics(problem, { threads: 1 }),
    await solveStatics({ ...problem, solver: {} }, { threads: 1 }),
  ];
  expect(compressed.solver.compression.sampledResidual).toBeLessThan(1e-6);
  expect(compressed.results[0].probes[0].stress[0] / dense.results[0].probes[0].stress[0]).toBeCloseTo(1, 5);
});

test('threads change no digit', async () => {
  expect(displacementOf(await solve({}, { threads: 2 }))).toBe(displacementOf(await solve()));
});

test('progress rises through each phase, and a signal stops the assembly', async () => {
  const fractions = [];
  await solve({}, { onProgress: ({ phase, fraction }) => phase === 'assembly' && fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBeCloseTo(1, 6);
  const controller = new AbortController();
  await expect(
    solve({}, { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) }),
  ).rejects.toThrow('enough');
});

test('the default compresses a large model only, and a check tells the memory of its choice', () => {
  const sized = (count, method) => {
    const mesh = joinMeshes([
      meshPatch({
        name: 'bore',
        type: 'line3',
        divisions: [count],
        map: (u) => [Math.cos(2 * Math.PI * u), Math.sin(2 * Math.PI * u)],
      }),
    ]);
    const { unknowns, memory } = checkStatics({ ...ring({ method }), mesh, probes: [] });
    return memory / (8 * unknowns ** 2);
  };
  expect(sized(200, 'auto')).toBeGreaterThan(0.98);
  expect(sized(2500, 'dense')).toBeGreaterThan(0.98);
  expect(sized(2500, 'auto')).toBeLessThan(0.1);
});

test.each([
  [{ preconditioner: 'ilu' }, /preconditioner "ilu"/],
  [{ maxIterations: 0.5 }, /whole number/],
])('refuses %o', (solver, message) => expect(solve(solver)).rejects.toThrow(message));

test.skipIf(!hasMpi).each([2, 3])('%i ranks share the matrix evenly, and find what one does', async (count) => {
  const { status, stdout, stderr } = mpirun(count, [fileURLToPath(new URL('./compressed-ring.mjs', import.meta.url))]);
  expect([status, stderr]).toEqual([0, '']);
  for (const { displacement, solver } of JSON.parse(stdout)) {
    const alone = await solve({ preconditioner: solver.preconditioner });
    expect(Math.abs(displacement / displacementOf(alone) - 1)).toBeLessThan(1e-9);
    expect(solver.compression.bytes).toHaveLength(count);
    expect(Math.max(...solver.compression.bytes)).toBeLessThan((1.2 / count) * alone.memory);
  }
});
