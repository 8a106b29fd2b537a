import { expect, test } from 'vitest';
import { parseModel, runModel } from '../src/index.ts';

// A unit square in uniform shear sways by 1/(G t) = 1/20.
const MODEL = `version: 1
physics: frame
materials: {m: {E: 100, nu: 0.25}}
bays:
  panel:
    mesh: {box: {max: [1, 1], size: 0.5}}
    regions: [{material: m, thickness: 0.5}]
    fixed: ymin
    loaded: ymax
    load: 1
    tractions: [{at: [xmin, xmax], traction: [0, 2 * nx]}]
storeys: [{mass: 2, bays: [{stiffness: 8}]}]
spectrum: {acceleration: 3 / T}
`;
const run = (text) => runModel(parseModel(text, 'm.yaml'), {}, { threads: 1 });

test('a meshed bay and a spectrum take formulas', async () => {
  const { result } = await run(MODEL);
  expect(result.bays[0].pushes[0].sway).toBeCloseTo(1 / 20, 6);
  expect(result.responses[0].storeys[0].shear).toEqual([expect.closeTo(6 / Math.PI, 12)]);
});

test.for([
  ['max: [1, 1]', 'max: [1, 0]', /^m.yaml:6:/],
  ['loaded: ymax', 'loaded: ymx', /^m.yaml:9:.*mean "ymax"/],
  ['3 / T', '1 - T', /^m.yaml:13:.*acceleration is -2.14/],
])('a fault is refused at its line: %#', async ([from, to, message]) => {
  await expect(run(MODEL.replace(from, to))).rejects.toThrow(message);
});
