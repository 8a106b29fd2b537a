import { expect, test } from 'vitest';
import { checkModel, parseModel, runModel } from '../src/index.ts';

const model = (analysis, more = '') =>
  parseModel(`version: 1
physics: acoustics
analysis: {type: modal, ${analysis}}
mesh: {box: {max: [1, 0.3], size: 0.15}}
materials: {air: {rho: 1.2, c: 340}}
${more}`);

test('modes come with their probes in place, their files and an animated view', async () => {
  const probes = 'probes: [{from: [0, 0.1], to: [1, 0.1], points: 3}, [0.25, 0.1]]';
  const { result, summary, files, panels } = await runModel(
    model('frequencyMax: 400, fields: 1', probes),
    {},
    { threads: 1 },
  );
  expect(result.results.map(({ frequency }) => frequency)).toEqual([170, 340].map((f) => expect.closeTo(f, 1)));
  const [line, point] = result.results[0].probes;
  const sign = Math.sign(point.pressure);
  expect(sign * point.pressure).toBeCloseTo(Math.SQRT1_2, 3);
  expect(line.samples.map(({ pressure }) => sign * pressure)).toEqual([1, 0, -1].map((p) => expect.closeTo(p, 3)));
  expect(summary).toMatch(/Found 2 modes.*leaves out 1 mode of zero frequency/);
  expect([...files.keys()]).toEqual(
    expect.arrayContaining(['frequencies.csv', 'result-1.vtu', 'section-1.vtu', 'line-1.csv']),
  );
  expect(files.has('result-2.vtu')).toBe(false);
  const views = panels.filter(({ kind }) => kind === 'view');
  expect(views.map(({ frames }) => frames[0].nodeFields[0])).toMatchObject(
    views.map(() => ({ name: 'pressure', imaginary: [] })),
  );
  expect(views).toHaveLength(2);
});

test('a range without modes still gives a report', async () => {
  const { result, files } = await runModel(
    model('omegaMax: 10', 'probes: [{from: [0, 0], to: [1, 0]}]'),
    {},
    { threads: 1 },
  );
  expect(result).toMatchObject({ results: [], warnings: [] });
  expect(files.get('report.html')).toMatch(/Found no modes/);
});

test.each([
  ['omegaMax: 0', '', /^model:3:\d+: .*above 0/],
  ['omegamax: 1', '', /^model:3:\d+: .*omegaMax/],
  ['omegaMax: 1', 'probes: [{plane: {z: 0}}, [5, 5]]', /^model:6:27: .*outside the material/],
  ['omegaMax: 1, fields: 0', 'probes: [{plane: {z: 0}}]', /^model:6:\d+: .*"fields" is 0/],
])('%s %s is refused at its place', async (analysis, more, message) => {
  await expect(checkModel(model(analysis, more), {})).rejects.toThrow(message);
});
