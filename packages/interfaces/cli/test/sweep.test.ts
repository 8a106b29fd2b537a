import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasMpi, mpirun } from '../../../core/parallel/test/mpirun.mjs';
import { MAIN, workspace } from './command.ts';

const COUNT = 12;
const model = (speed = 1) => `version: 1
physics: acoustics
analysis: { type: harmonic, omega: { from: 0.5, to: 2, points: ${COUNT} }, fields: 1 }
mesh: { outline: { path: { centre: [0, 0], radius: 1 }, arcStep: 20, size: 1 } }
materials: { air: { rho: 1, c: 1 } }
regions: [{ material: air, exterior: true }]
conditions: [{ at: outer, normalVelocity: ${speed} + nx * omega }]
probes: [[2, 0]]
`;

const pressures = (text) => JSON.parse(text).results.map(({ probes }) => probes[0].pressure);
const itemsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.jsonl'));

/** Starts a solve, and kills it as soon as a frequency is saved. */
async function killOnceSaved(folder) {
  const saved = join(folder, 'killed/checkpoint');
  mkdirSync(saved, { recursive: true });
  const child = spawn(process.execPath, [MAIN, 'solve', 'model.yaml', '--threads', '1', '--out', 'killed'], {
    cwd: folder,
    stdio: 'ignore',
  });
  const watcher = watch(saved, (_, name) => name.endsWith('.jsonl') && child.kill('SIGKILL'));
  const [, signal] = await once(child, 'exit');
  watcher.close();
  expect([signal, itemsIn(saved).length > 0, existsSync(join(folder, 'killed/result.json'))]).toEqual([
    'SIGKILL',
    true,
    false,
  ]);
}

test('a killed sweep resumes, on threads or ranks, unless its model has changed', async () => {
  const { folder, run, read, write } = workspace({ 'model.yaml': model() });
  const whole = pressures((await run('solve', 'model.yaml', '--json', '--threads', '1')).stdout);
  expect(whole).toHaveLength(COUNT);
  await killOnceSaved(folder);

  const resume = async (out, solve) => {
    cpSync(join(folder, 'killed'), join(folder, out), { recursive: true });
    const { status, stdout } = await solve(['solve', 'model.yaml', '--out', out]);
    expect([status, existsSync(join(folder, out, 'checkpoint'))]).toEqual([0, false]);
    return { resumed: stdout.includes('Resumed from'), found: pressures(read(`${out}/result.json`)) };
  };
  write('model.yaml', `# A comment changes nothing.\n${model()}`);
  expect(await resume('threads', (args) => run(...args, '--threads', '2'))).toEqual({ resumed: true, found: whole });
  for (const count of hasMpi ? [2, 3] : []) {
    const onRanks = (args) => mpirun(count, [MAIN, ...args], { cwd: folder });
    expect(await resume(`ranks-${count}`, onRanks)).toEqual({ resumed: true, found: whole });
  }

  write('model.yaml', model(2));
  const { resumed, found } = await resume('changed', (args) => run(...args, '--threads', '1'));
  expect(resumed).toBe(false);
  expect(found[0]).not.toEqual(whole[0]);
});
