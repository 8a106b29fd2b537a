import { readFileSync } from 'node:fs';
import { checkModel, parseModel, runModel } from '@greenbound/model';
import { expect, test } from 'vitest';
import { parseMeasurements } from '../src/soil-waves/measurement-file.ts';

const example = (path) => readFileSync(new URL(`../../cli/examples/${path}`, import.meta.url), 'utf8');
const hostWith = (text) => ({ readFile: async () => Buffer.from(text) });
const run = (text, file = '') => runModel(parseModel(text, 'm.yaml'), hostWith(file), { threads: 1 });
const titlesOf = ({ panels }) => panels.map(({ title }) => title);

const [SLAB, READINGS] = ['model.yaml', 'readings.csv'].map((name) => example(`hidden-cavity/${name}`));

test('the readings of the slab lead to its void', async () => {
  const outcome = await run(SLAB.replace('[17, 17, 9]', '[9, 17, 9]'), READINGS);
  const { point, radius } = outcome.result.best;
  expect(point).toEqual([0.05, -0.025, 0.12].map((x) => expect.closeTo(x, 9)));
  expect(radius).toBeCloseTo(0.02, 2);
  expect(titlesOf(outcome)).toContain('The plane z = 0.12, with x across and y up');
  expect(outcome.files.get('map.csv').trim().split('\n')).toHaveLength(1 + 9 * 17 * 9);
});

test.each([
  [SLAB, READINGS.replace(',1,2,z,', ',1,9,z,'), /^readings.csv:3: There is no receiver 9/],
  [SLAB, READINGS.replace(/,z,[^,]*/, ',z,#N/A'), /^readings.csv:2: Expected a number under "re"/],
  [SLAB, '1,2,3', /^readings.csv:1: The measurements need the heading/],
  [SLAB.replace(/^measurements.*/m, ''), '', /Give either "measurements", or the "mesh"/],
  [
    SLAB.replace('[0, 0.3, 0.3]', '[0, 0.3, 0.4]'),
    READINGS,
    /^m.yaml:\d+:\d+: The point \(0, 0.3, 0.4\) is not in the plate/,
  ],
])('a bad survey is refused at its place: %#', async (model, file, message) => {
  await expect(checkModel(parseModel(model, 'm.yaml'), hostWith(file))).rejects.toThrow(message);
});

test('measurements read however they were saved', () => {
  const text =
    '\uFEFFSlab 4\r\nReceiver;Source;Frequency (Hz);Component;Re [m];Im [m]\r\n\r\n2;1;0,5;"Z";−1,5E-09;2\r\n;;;;;\r\n';
  expect(parseMeasurements(Buffer.from(text, 'utf16le'), 'f')).toEqual({
    measurements: [{ omega: Math.PI, source: 1, receiver: 2, component: 'z', displacement: [-1.5e-9, 2] }],
    lines: [4],
  });
  expect(() => parseMeasurements(Buffer.from('omega,source,receiver,component,re,im\n1,1,1,z,1,5,2'), 'f')).toThrow(
    /^f:2: .*decimal comma/,
  );
});

test('a mark for thousands is not taken for a decimal mark', () => {
  const read = (row) => parseMeasurements(Buffer.from(`omega;source;receiver;component;re;im\n${row}`), 'f');
  expect(read('3,000;1;1;z;2.9e-8;0').measurements[0].omega).toBe(3000);
  expect(read('3.000;1;1;z;2,9e-8;0').measurements[0].omega).toBe(3000);
  expect(() => read('3,000;1;1;z;1;0')).toThrow(/^f:2: "3,000" may be 3000 or 3,/);
});

test('a sweep of trenches gives response curves and profiles', async () => {
  const outcome = await run(
    `${example('trench-isolation/model.yaml').replace('frequency: 20', 'frequency: [1, 20]').replace('points: 28', 'points: 4')}fineness: 0.5`,
  );
  const [slow, fast] = outcome.result.results;
  expect(fast.a0).toBeCloseTo((40 * Math.PI) / Math.sqrt(40e6 / 1800), 12);
  expect(fast.amplitudeRatio).toBeLessThan(slow.amplitudeRatio);
  expect(titlesOf(outcome)).toEqual(expect.arrayContaining(['Screening', 'Amplitude ratio at f = 20']));
});

test('a tunnel in unsaturated soil reports its pore pressures', async () => {
  const model = example('unsaturated-tunnel/model.yaml')
    .replace('points: 7', 'points: 2')
    .replace('points: 21', 'points: 4');
  const [wall, inside] = (await run(model)).result.results[1].probes;
  expect(wall.gasPressure).toEqual([0, 0]);
  // Far from the wall no fluid drains, so the two pressures are in the ratio of the storage terms.
  const [water, gas] = [inside.waterPressure, inside.gasPressure].map((value) => Math.hypot(...value));
  expect(water / gas).toBeCloseTo((2e-6 + 0.16 / 1e5) / (2e-6 + 0.16 / 2.2e9), 3);
});
