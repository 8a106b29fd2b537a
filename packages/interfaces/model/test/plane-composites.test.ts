import { expect, test } from 'vitest';
import { pictureOf } from '../src/composites/plane/picture.ts';
import { checkModel, parseModel, runModel } from '../src/index.ts';

const INCLUSIONS = `version: 1
physics: inclusions
plane: stress
materials: {sheet: {E: 1, nu: 0.3}}
regions:
  - {material: sheet, exterior: true, remoteStress: {xx: 2}}
inclusions:
  - {centre: [0, 0], radius: 1}
probes: [[0, 1]]
`;
const CELL = `version: 1
physics: composite
materials: {sheet: {k: 2}}
matrix: sheet
packing: {type: hexagonal, fraction: 0.1}
`;

test("a hole in a model file has Kirsch's stress, in the result and in the table of rims", async () => {
  const { result, files } = await runModel(parseModel(INCLUSIONS), {});
  expect(result.results[0].probes[0].stress[0]).toBeCloseTo(6, 9);
  const [heading, row] = files
    .get('inclusions.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(Number(row[heading.indexOf('least_hoop')])).toBeCloseTo(-2, 9);
});

test("a porous conductor has Maxwell's value, and its report says what the bounds bound", async () => {
  const { result, files } = await runModel(parseModel(CELL), {}, { estimate: true });
  expect(result.effective.conductivity[0][0]).toBeCloseTo((2 * 0.9) / 1.1, 6);
  expect(Math.abs(result.changes.k11)).toBeLessThan(1e-6);
  expect(files.get('report.html')).toMatch(/square array they bound.*not the transverse/);
});

test.for([
  [INCLUSIONS.replace('material: sheet', 'material: shet'), /^model:6:\d+: .*mean "sheet"/],
  [INCLUSIONS.replace('xx: 2', 'xx: 0'), /^model:6:\d+: .*not zero/],
  [INCLUSIONS.replace('exterior: true, ', ''), /^model:6:\d+: .*"exterior: true"/],
  [`${INCLUSIONS}mesh: {box: {max: [1, 1]}}`, /^model:10:\d+: "mesh" is for a bounded plate/],
  [CELL.replace('fraction', 'axis: x, fraction'), /^model:5:\d+: "axis" is for a 3D cell/],
])('a refusal points into the model file (%#)', async ([text, message]) => {
  await expect(checkModel(parseModel(text), {})).rejects.toThrow(message);
});

test('a picture covers the material and leaves the voids open', () => {
  const circles = [
    { centre: [0, 0.5], radius: 0.3, layers: [] },
    {
      centre: [0.62, 0.5],
      radius: 0.3,
      layers: [
        { material: 'coat', inner: 0.29 },
        { material: 'tube', inner: 0.2 },
      ],
    },
  ];
  const { nodes, elements } = pictureOf(circles, { min: [0, 0], max: [1, 1] }).mesh;
  const areas = elements.map((element) => {
    const [a, b, c] = element.nodes.map((node) => nodes[node]);
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  });
  expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(1 - Math.PI * (0.09 / 2 + 0.04), 2.8);
});
