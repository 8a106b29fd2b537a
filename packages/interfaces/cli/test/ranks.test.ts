import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { hasMpi, LOCAL, mpirun } from '../../../core/parallel/test/mpirun.mjs';
import { lines, MAIN, workspace } from './command.ts';

const SQUARE = lines(
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  { bottom: [0, 1], right: [1, 2], top: [2, 3], left: [3, 0] },
);
const heated = (hot = 8, side = 'right') => `version: 1
physics: heat
mesh: square.msh
materials: { m: { k: 1 } }
conditions: [{ at: left, temperature: 0 }, { at: ${side}, temperature: ${hot} }]
probes: [[0.25, 0.5]]
`;

describe.skipIf(!hasMpi)('solve under mpirun', () => {
  const setUp = (model) => workspace({ 'square.msh': SQUARE, 'model.yaml': model, 'other.yaml': heated(9) });

  test('prints and writes one result', () => {
    const { folder, read } = setUp(heated());
    const { status, stdout } = mpirun(3, [MAIN, 'solve', 'model.yaml', '--json'], { cwd: folder });
    expect(status).toBe(0);
    expect(JSON.parse(stdout).results[0].probes[0].temperature).toBeCloseTo(2, 4);
    expect(JSON.parse(read('model-results/result.json'))).toEqual(JSON.parse(stdout));
  });

  test('refuses a bad model once, with status 2', () => {
    const { status, stderr } = mpirun(2, [MAIN, 'solve', 'model.yaml'], { cwd: setUp(heated(8, 'rigth')).folder });
    expect([status, stderr.match(/^error: .*/gm)]).toEqual([2, [expect.stringMatching(/model.yaml:5:.*rigth/)]]);
  });

  test('refuses ranks that read different models', () => {
    const rank = (model) => ['-n', '1', process.execPath, MAIN, 'solve', model];
    const { status, stderr } = spawnSync('mpirun', [...LOCAL, ...rank('model.yaml'), ':', ...rank('other.yaml')], {
      cwd: setUp(heated()).folder,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('Rank 1 has read a different model')]);
  });

  test('says what to do when the library is missing', () => {
    const env = { ...process.env, GREENBOUND_MPI_LIBRARY: 'libnone.so' };
    const { status, stderr } = mpirun(2, [MAIN, 'solve', 'model.yaml'], { cwd: setUp(heated()).folder, env });
    expect([status, stderr]).toEqual([1, expect.stringContaining("error: Cannot load Open MPI's library")]);
  });
});
