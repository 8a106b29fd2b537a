import { checkPlaneCell, solvePlaneCell } from '@greenbound/composites';
import { expect, test } from 'vitest';

const materials = { resin: { E: 3, nu: 0.35, k: 1 }, glass: { E: 70, nu: 0.22, k: 5 }, rubber: { E: 1, nu: 0.5 } };
const fibre = { centre: [0.5, 0.5], radius: 0.3, material: 'glass' };
const cell = { materials, matrix: 'resin', cell: { size: [1, 1] }, inclusions: [fibre] };

test('the local fields carry the mean stress and heat flux across any line', async () => {
  const load = { stress: { xx: 2, xy: -1, xz: 0.5, zz: 3 }, temperatureGradient: [1, 0, 0] };
  const { fieldsAt, results, warnings } = await solvePlaneCell({ ...cell, loads: [load] });
  const fields = await fieldsAt(
    0,
    Array.from({ length: 24 }, (_, k) => [0.1, k / 24]),
  );
  const mean = (pick) => fields.reduce((sum, each) => sum + pick(each) / 24, 0);
  expect([0, 5, 4].map((k) => mean(({ stress }) => stress[k]))).toEqual(
    [2, -1, 0.5].map((value) => expect.closeTo(value, 4)),
  );
  expect(mean(({ heatFlux }) => heatFlux[0])).toBeCloseTo(results[0].meanHeatFlux[0], 4);
  expect(warnings).toEqual([]);
});

test("a small hole has Kirsch's peak, and twice the heat flux", async () => {
  const loads = [{ stress: { yy: 1 }, temperatureGradient: [1, 0, 0] }];
  const solution = await solvePlaneCell({ ...cell, inclusions: [{ centre: [1, 0.5], radius: 1e-3 }], loads });
  const { maxPrincipalStress, heatFlux } = solution.results[0].peaks.resin;
  expect(maxPrincipalStress).toEqual({
    value: expect.closeTo(3, 4),
    point: [expect.any(Number), expect.closeTo(0.5, 5)],
  });
  expect(heatFlux.value).toBeCloseTo(2, 4);
  expect(solution.porosity).toBeCloseTo(Math.PI * 1e-6, 15);
});

const walled = (conditions, change) => ({
  cell: { size: [1, 1], conditions },
  inclusions: [{ ...fibre, centre: [0.1, 0.5], ...change }],
});

test.for([
  [
    { inclusions: [fibre, { ...fibre, name: 'edge', centre: [0, 0.5] }] },
    /1 at .* and "edge" .* overlap/,
    'inclusions.1',
  ],
  [{ inclusions: [{ ...fibre, radius: 0.5 }] }, /own image/, 'inclusions.0'],
  [{ inclusions: [{ ...fibre, centre: [5, 5] }] }, /outside the cell/, 'inclusions.0.centre'],
  [{ inclusions: [{ ...fibre, material: 'rubber' }] }, /nu below 0.5/, 'materials.rubber.nu'],
  [
    { inclusions: [{ ...fibre, coating: { thickness: 1e-6, material: 'resin' } }] },
    /compliance instead/,
    'inclusions.0.coating.thickness',
  ],
  [{ inclusions: undefined, packing: { type: 'square', fraction: 0.9 } }, /overlap/, 'packing.fraction'],
  [{ cell: {} }, /needs a size/, 'cell.size'],
  [{ cell: { size: [1, 0] } }, /above zero/, 'cell.size.1'],
  [{ cell: { size: [1, 1], conditions: 'symmetric' } }, /for a 2D cell/, 'cell.conditions'],
  [walled('traction', { material: undefined }), /nothing can take the traction/, 'inclusions.0'],
  [walled('displacement', { compliance: { shear: 1 } }), /has springs/, 'inclusions.0'],
  [walled('displacement', { centre: [0.30001, 0.1] }), /touches a wall/, 'inclusions.0'],
  [{ ...walled('displacement'), method: 'coated-fibres' }, /wall cuts/, 'method'],
  [{ method: 'isoparametric' }, /periodic 2D cell/, 'method'],
  [{ inclusions: [{ ...fibre, bore: 0.1 }], probes: [[0.5, 0.5]] }, /in a void/, 'probes.0'],
  [{ probes: [[2, 0]] }, /outside the cell/, 'probes.0'],
  [{ resolution: 0 }, /resolution must/, 'resolution'],
])('%j is refused', ([change, message, path]) => {
  expect(() => checkPlaneCell({ ...cell, ...change })).toThrow(
    expect.objectContaining({
      name: 'InputError',
      message: expect.stringMatching(message),
      path: path.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key)),
    }),
  );
});
