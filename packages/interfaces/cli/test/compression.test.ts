import { expect, test } from 'vitest';
import { lines, workspace } from './command.ts';

const angles = Array.from({ length: 400 }, (_, k) => (Math.PI * k) / 200);
const disc = lines(
  angles.map((angle) => [Math.cos(angle), Math.sin(angle)]),
  Object.fromEntries(angles.map((_, k) => [`side${k}`, [k, (k + 1) % 400]])),
);
const model = (solver) => `version: 1
physics: heat
mesh: disc.msh
materials: { m: { k: 1 } }
conditions: [{ at: [${angles.map((_, k) => `side${k}`)}], temperature: x^2 - y^2 }]
probes: [[0.5, 0]]
solver: { method: hmatrix${solver} }
`;

test('a compressed solve reports its tolerance and a sampled true residual', async () => {
  const { run, read } = workspace({ 'disc.msh': disc, 'model.yaml': model('') });
  const { status, stdout } = await run('solve', 'model.yaml', '--threads', '1');
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/compressed to \d+ % at a tolerance of .*, sampled true residual \d/),
  ]);
  const { solver, results } = JSON.parse(read('model-results/result.json'));
  expect(results[0].probes[0].temperature).toBeCloseTo(0.25, 6);
  expect(solver.compression.sampledResidual).toBeLessThan(solver.compression.tolerance);
});

test('one that does not converge exits with 1, and suggests a next step', async () => {
  const { run } = workspace({ 'disc.msh': disc, 'model.yaml': model(', preconditioner: schwarz, maxIterations: 2') });
  const { status, stderr } = await run('solve', 'model.yaml', '--threads', '1');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/did not converge.*Try a larger solver.maxIterations/)]);
});
