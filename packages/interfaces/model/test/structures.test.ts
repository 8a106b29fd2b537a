import { checkModel, parseModel, runModel } from '@greenbound/model';
import { expect, test } from 'vitest';

const modelOf = (physics, ...lines) =>
  parseModel(['version: 1', `physics: ${physics}`, ...lines].join('\n'), 'model.yaml');
const beam = (...lines) =>
  modelOf('beam', 'length: 2', 'EA: 1e9', 'elements: 20', 'steps: 1', 'theory: linear', ...lines);

test('a formula may step, and gives the closed form of a stepped cantilever', async () => {
  const model = beam(
    'EI: 200 - 100*step(x - 0.5)',
    'supports: [{at: 0, type: fixed}]',
    'pointLoads: [{at: 2, moment: 1}]',
    'probes: [[2]]',
  );
  const { result, files } = await runModel(model, {});
  expect(result.results[0].probes[0].slope).toBeCloseTo(0.5 / 200 + 1.5 / 100, 10);
  expect(files.get('beam.csv')).toMatch(/^x,u,w,slope/);
});

test('a point load on a plate leaves no gap in the pictures', async () => {
  const { result, summary, files } = await runModel(
    modelOf(
      'plate-bending',
      'zones: [{outline: {radius: 1}, D: 1, nu: 0.3}]',
      'conditions: [{at: outer, support: clamped}]',
      'pointLoads: [{point: [0.5, 0], force: 16*pi}, {point: [1, 0], force: 1}]',
      'probes: [[0.5, 0]]',
    ),
    {},
  );
  expect(result.results[0].probes[0].w).toBeCloseTo(0.75 ** 2, 5);
  expect(summary).toMatch(/singular/);
  expect(files.get('plate.vtu')).not.toMatch(/NaN/);
});

test.for([
  [beam('EI: 1 - x', 'supports: [{at: 0, type: fixed}]'), /model.yaml:8:\d+: "EI" must be a number above zero/],
  [beam('EI: 1 + y'), /model.yaml:8:\d+: .*"y"/],
  [modelOf('plate-bending', 'zones:', '  - {outline: {radius: -1}, D: 1, nu: 0.3}'), /model.yaml:4:\d+: "radius"/],
  [
    modelOf(
      'plate-buckling',
      'outline: {radius: 1}',
      'E: 1',
      'nu: 0.3',
      'thickness: 0.1',
      'conditions: [{at: rim, support: simple, compression: 1}]',
    ),
    /model.yaml:7:\d+: Unknown group "rim"/,
  ],
])('a refusal names its line (%#)', async ([model, message]) => {
  await expect(checkModel(model, {})).rejects.toThrow(message);
});
