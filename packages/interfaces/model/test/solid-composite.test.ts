import { checkModel, parseModel, runModel } from '@greenbound/model';
import { expect, test } from 'vitest';

const modelOf = (rest) =>
  parseModel(
    `version: 1
physics: composite
materials: { resin: { k: 1 }, copper: { k: 10 } }
matrix: resin
${rest}`,
    'cell.yaml',
  );

test('a 3D packing runs from a model file, and its estimate tracks the true error', async () => {
  const model = modelOf(`cell: { dimension: 3 }
packing: { type: square, axis: z, fraction: 0.2, material: copper }
method: subregion-by-subregion
probes: [[0.5, 0.5, 0.25]]`);
  const { result, summary, files } = await runModel(model, {}, { threads: 1, estimate: true });
  const error = 2.8 - result.effective.conductivity[2][2];
  expect(Math.abs(error)).toBeLessThan(2e-3);
  expect(result.changes.k33 / error).toBeCloseTo(1, 0);
  expect(result.results[0].probes[0].material).toBe('copper');
  expect(summary).toMatch(/Subregions: 2 integrated/);
  expect([...files.keys()]).toEqual(['report.html', 'effective.csv', 'result.vtu', 'result.json']);
  expect(files.get('report.html')).toMatch(/those for parallel fibres/);
});

test('an overlap in a 3D cell is refused at its line', async () => {
  const model = modelOf(`cell: { size: [1, 1, 1] }
inclusions:
  - { name: rod, centre: [0.5, 0.5, 0.5], radius: 0.1, axis: x }
  - { name: bead, centre: [0.2, 0.5, 0.65], radius: 0.1 }`);
  await expect(checkModel(model, {})).rejects.toThrow(/cell.yaml:8:.*"rod".*"bead".*overlap/);
});
