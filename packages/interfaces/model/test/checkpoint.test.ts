import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkpointIn } from '@greenbound/model/node';
import { expect, onTestFinished, test } from 'vitest';

const PROBLEM = { rho: 1, groups: new Map([['wall', [0, 1]]]) };

async function saved() {
  const folder = mkdtempSync(join(tmpdir(), 'greenbound-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await checkpointIn(folder, PROBLEM).save('sweep 2', '{"p":[1,2]}');
  const file = join(folder, readdirSync(folder)[0]);
  const load = (problem = PROBLEM, key = 'sweep 2') => checkpointIn(folder, problem).load(key);
  return { file, load, edit: (change) => writeFileSync(file, change(readFileSync(file, 'utf8'))) };
}

test('an item is found for its own problem alone', async () => {
  const { load } = await saved();
  expect(await load({ groups: PROBLEM.groups, rho: 1 })).toBe('{"p":[1,2]}');
  expect(await load(PROBLEM, 'sweep 3')).toBeUndefined();
  expect(await load({ ...PROBLEM, rho: 1 + 2 ** -52 })).toBeUndefined();
  expect(await load({ ...PROBLEM, groups: new Map([['wall', [0, 2]]]) })).toBeUndefined();
  await expect(load({ ...PROBLEM, pressure: () => 1 })).rejects.toThrow('in the place of "pressure"');
});

test('version 1 keeps its names and its form', async () => {
  const { file } = await saved();
  expect(file.slice(-38)).toBe('7578f9fe7fce238ac15c4e90c6b57c68.jsonl');
  expect(readFileSync(file, 'utf8')).toBe(
    '{"version":1,"item":"sweep 2","digest":"58d0a6e9b15495e1b509e39a9fefdf0c2ec4f02b1b332afb7d21e659e8edb320"}\n{"p":[1,2]}\n',
  );
});

test('a damaged item counts as missing, and other line ends do no harm', async () => {
  for (const damage of [
    (text) => text.replace('[1,2]', '[1,3]'),
    (text) => text.slice(0, -4),
    () => '',
    () => 'null',
  ]) {
    const { load, edit } = await saved();
    edit(damage);
    expect(await load()).toBeUndefined();
  }
  const { load, edit } = await saved();
  edit((text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`);
  expect(await load()).toBe('{"p":[1,2]}');
});

test('a later version is refused', async () => {
  const { load, edit } = await saved();
  edit((text) => text.replace('"version":1', '"version":2'));
  await expect(load()).rejects.toThrow('is of version 2');
});
