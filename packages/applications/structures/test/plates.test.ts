import { checkBuckling, checkZonedPlate, solveBuckling, solveZonedPlate } from '@greenbound/structures';
import { describe, expect, test } from 'vitest';

const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const simple = { at: 'outer', support: 'simple' };
const refusal = (message, path) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message), path });

describe('zoned plates', () => {
  const zone = (...corners) => ({ outline: box(...corners), D: 1, nu: 0.3 });
  const plate = { zones: [zone(0, 0, 1, 1)], conditions: [simple], pressure: 1 };

  test('a strip far from the origin bends as a beam under an edge force and moment', async () => {
    const { at, reactions } = await solveZonedPlate({
      zones: [{ outline: box(1e4, 0, 1e4 + 3, 1).reverse(), E: 24, thickness: 1, nu: 0 }],
      conditions: [
        { at: { x: 1e4 }, support: 'clamped' },
        { at: { x: 1e4 + 3 }, force: 1, moment: 0.5 },
      ],
      size: 3,
    });
    expect(at([1e4 + 3, 0.3]).w).toBeCloseTo((9 - 2.25) / 2, 4);
    expect(at([1e4 + 1, 0.3]).moments[0]).toBeCloseTo(-1.5, 4);
    expect(reactions[0].force).toBeCloseTo(-1, 5);
  });

  test('a corner force twists a square on three points uniformly', async () => {
    const [loaded, ...pointSupports] = box(0, 0, 1, 1);
    const { at } = await solveZonedPlate({
      zones: plate.zones,
      pointSupports,
      pointLoads: [{ point: loaded, force: 1 }],
      size: 1,
    });
    expect(at(loaded).w).toBeCloseTo(1 / 1.4, 5);
    expect(at(loaded).moments).toBeUndefined();
    expect(at([0.3, 0.6]).moments[2]).toBeCloseTo(-0.5, 5);
  });

  test('a ring with a free bore bends as the closed form under a moment on its rim', async () => {
    const { at } = await solveZonedPlate({
      zones: [{ outline: { radius: 1 }, holes: [{ radius: 0.5 }], D: 1, nu: 0 }],
      conditions: [{ ...simple, moment: 0.75 }],
    });
    expect(at([0, 0.5]).w).toBeCloseTo(0.375 + 0.25 * Math.LN2, 6);
  });

  test('a polygon that stands for a circle earns a warning', () => {
    const outline = Array.from({ length: 16 }, (_, k) => [Math.cos((k * Math.PI) / 8), Math.sin((k * Math.PI) / 8)]);
    expect(checkZonedPlate({ ...plate, zones: [{ outline, D: 1, nu: 0.3 }] }).warnings[0]).toMatch(/as arcs/);
  });

  test.for([
    [{ zones: [] }, /at least one/, ['zones']],
    [{ zones: [{ ...zone(0, 0, 1, 1), E: 1 }] }, /either "D"/, ['zones', 0]],
    [{ zones: [{ ...zone(0, 0, 1, 1), nu: 0.7 }] }, /Poisson/, ['zones', 0, 'nu']],
    [
      {
        zones: [
          {
            ...zone(0, 0, 1, 1),
            outline: [
              [0, 0],
              [1, 1],
              [1, 0],
              [0, 1],
            ],
          },
        ],
      },
      /cross|touch/,
      ['zones', 0, 'outline'],
    ],
    [{ zones: [zone(0, 0, 1, 1), zone(0.2, 0.2, 0.5, 0.5)] }, /overlap.*"holes"/, ['zones', 1]],
    [{ zones: [zone(0, 0, 1, 1), zone(0, 0, 1, 1)] }, /overlap/, ['zones', 1]],
    [{ zones: [zone(0, 0, 1, 1), zone(1.0005, 0, 2, 1)] }, /nearly meet/, ['zones', 1]],
    [{ zones: [zone(0, 0, 1, 1), zone(1, 1, 2, 2)] }, /only at the point \(1, 1\)/, ['zones']],
    [{ zones: [zone(0, 0, 1, 1), zone(2, 0, 3, 1)] }, /No shared edge/, ['zones', 1]],
    [{ conditions: [] }, /Nothing holds/, ['conditions']],
    [{ conditions: [{ at: { x: 0 }, support: 'simple' }] }, /one line/, ['conditions']],
    [{ conditions: [simple, { at: 'edge1', support: 'clamped' }] }, /both simple and clamped/, ['conditions', 1, 'at']],
    [{ conditions: [{ at: 'outer', support: 'clamped', moment: 1 }] }, /can turn/, ['conditions', 0, 'moment']],
    [{ conditions: [{ at: 'edge9', support: 'simple' }] }, /Unknown group/, ['conditions', 0, 'at']],
    [{ pressure: (x) => (x < 0.5 ? 0 : 1) }, /zone of its own/, ['pressure']],
    [{ pointSupports: [[0, 0.5]] }, /supported edge/, ['pointSupports', 0]],
    [{ probes: [[2, 0]] }, /not on the plate/, ['probes', 0]],
    [{ size: 1e-6 }, /elements on one edge/, ['size']],
  ])('refuses %j', ([change, message, path]) => {
    expect(() => checkZonedPlate({ ...plate, ...change })).toThrow(refusal(message, path));
  });
});

describe('buckling', () => {
  const plate = { outline: box(0, 0, 1, 1), E: 12 * 0.91, nu: 0.3, thickness: 1, modes: 1, size: 0.25 };
  const pushed = { at: { x: 1 }, compression: 1 };

  test.for([1, () => 1])('held sides add their Poisson stress, with the thickness %o', async (thickness) => {
    const { modes, probes } = await solveBuckling({
      ...{ ...plate, thickness, probes: [[0.3, 0.6]] },
      conditions: [
        simple,
        pushed,
        { at: { x: 0 }, displacement: { x: 0 } },
        { at: [{ y: 0 }, { y: 1 }], displacement: { y: 0 } },
      ],
    });
    expect(probes[0].membraneForces[1]).toBeCloseTo(-0.3, 3);
    expect(modes[0].loadFactor / ((4 * Math.PI ** 2) / 1.3)).toBeCloseTo(1, 2);
    expect(modes[0].probes[0].w).toBeCloseTo(Math.sin(0.3 * Math.PI) * Math.sin(0.6 * Math.PI), 1);
  });

  test('a pinhole leaves the load as it is, though its nodes are very close', async () => {
    const holes = [{ centre: [0.5, 0.5], radius: 0.003 }];
    const { modes } = await solveBuckling({ ...plate, holes, conditions: [simple], membraneForces: { xx: -1 } });
    expect(modes[0].loadFactor / (4 * Math.PI ** 2)).toBeCloseTo(1, 2);
  });

  test('modes that the nodes cannot follow earn a warning', async () => {
    const { warnings } = await solveBuckling({ ...plate, modes: 12, conditions: [simple], membraneForces: { xx: -1 } });
    expect(warnings).toEqual([expect.stringMatching(/may be off by/)]);
  });

  test.for([
    [{ thickness: (x) => 0.5 - x }, /above zero, but is -/, ['thickness']],
    [{ membraneForces: { xx: 1 } }, /Compression is negative/, ['membraneForces']],
    [{ membraneForces: undefined }, /no load/, ['conditions']],
    [{ conditions: [simple, pushed] }, /would do nothing/, ['conditions', 1]],
    [{ membraneForces: undefined, conditions: [simple, pushed] }, /out of balance/, ['conditions']],
    [
      { membraneForces: undefined, conditions: [simple, { ...pushed, displacement: { x: 0 } }] },
      /where a load acts/,
      ['conditions', 1, 'displacement'],
    ],
    [{ conditions: [{ at: 'edge1', support: 'simple' }] }, /one line/, ['conditions']],
    [{ conditions: [{ ...simple, spring: { w: 1 } }] }, /what this spring/, ['conditions', 0, 'spring']],
    [{ holes: [{ centre: [3, 3], radius: 0.1 }] }, /outside/, ['holes', 0]],
    [{ holes: [{ centre: [0.5, 0.5], radius: 1e-4 }] }, /too small/, ['outline']],
    [{ size: 1e-3 }, /nodes/, ['size']],
    [{ modes: 0 }, /whole number/, ['modes']],
  ])('refuses %j', ([change, message, path]) => {
    const problem = { ...plate, conditions: [simple], membraneForces: { xx: -1 }, ...change };
    expect(() => checkBuckling(problem)).toThrow(refusal(message, path));
  });
});
