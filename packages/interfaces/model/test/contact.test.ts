import { expect, test } from 'vitest';
import { parseModel, runModel } from '../src/index.ts';

// A ball of radius 10 mm as heights in micrometres, at points 0.05 mm apart, saved by a spreadsheet in UTF-16.
const offsets = Array.from({ length: 24 }, (_, k) => 0.05 * (k - 11.5));
const table = offsets
  .map((y) => offsets.map((x) => (-50 * (x * x + y * y)).toFixed(6).replace('.', ',')).join(';'))
  .join('\r\n');
const host = { readFile: async () => new Uint8Array(Buffer.from(`\uFEFFHöhe (µm)\r\n${table}`, 'utf16le')) };
const run = (body, steps = '[{load: 10}]', more = '') =>
  runModel(
    parseModel(
      `version: 1\nphysics: contact\nsteps: ${steps}\nbodies:\n  - {E: 910, nu: 0.3}\n  - {rigid: true, ${body}}\n${more}`,
      'm.yaml',
    ),
    host,
  );

test("measured heights in other units give Hertz's pressure", async () => {
  const { result, files } = await run('surface: {file: scan.csv, spacing: 0.05, scale: 0.001}');
  const a = Math.cbrt((3 * 10 * 10) / 4000);
  expect(result.results[0].peakPressure / (15 / (Math.PI * a * a))).toBeCloseTo(1, 2);
  expect(files.get('step-1.csv').trim().split('\n')).toHaveLength(1 + 24 * 24);
});

test('a bare table without a spacing is refused at its place', async () => {
  await expect(run('surface: {file: scan.csv}')).rejects.toThrow(/^m.yaml:6:\d+: .*needs a "spacing"/);
});

test('a run that stops writes the steps that converged, or none', async () => {
  const grid = 'grid: {size: [1, 1], cells: [12, 12]}';
  const { failure, result, files } = await run('radius: 10', '[{load: 5}, {load: 500}]', grid);
  expect(failure).toMatch(/Step 2 stopped/);
  expect(result.results[0].load).toBeCloseTo(5);
  expect([...files.keys()]).toContain('step-1.vtu');
  const none = await run('radius: 10', '[{load: 1e9}]', grid);
  expect([none.failure, none.result.results]).toEqual([expect.stringMatching(/Step 1 stopped/), []]);
});
