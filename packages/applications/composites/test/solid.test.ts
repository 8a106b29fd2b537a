import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { checkSolidCell, solveSolidCell } from '../src/solid/index.ts';
import { boundaryOf, prepareCell } from '../src/solid/prepare.ts';

const materials = { resin: { E: 3, nu: 0.35, k: 1 }, glass: { E: 70, nu: 0.2, k: 5 } };
const ball = { centre: [0.5, 0.5, 0.5], radius: 0.25, material: 'glass' };
const cellOf = (inclusions, more = {}) => ({
  materials,
  matrix: 'resin',
  cell: { size: [1, 1, 1] },
  inclusions,
  ...more,
});
const walls = (conditions) => ({ cell: { size: [1, 1, 1], conditions } });

/** The meshed volume of the matrix, and of all else. */
function volumesOf(problem) {
  const { domains } = boundaryOf(prepareCell(problem), 'heat');
  const sum = (some) =>
    some.reduce((all, { outer, holes }) => holes.reduce((rest, hole) => rest - hole.volume, all + outer.volume), 0);
  return [true, false].map((matrix) => sum(domains.filter(({ region }) => (region === 0) === matrix)));
}

describe('the mesh of a 3D cell', () => {
  const sphere = (r) => (4 * Math.PI * r ** 3) / 3;
  const capsule = (r, shaft) => sphere(r) + Math.PI * r * r * shaft;
  it.each([
    [
      'a thin shell across a corner',
      { ...ball, centre: [0.1, 0.13, 0.05], radius: 0.3, bore: 0.27 },
      sphere(0.3),
      sphere(0.27),
    ],
    [
      'a coated capsule across a wall',
      {
        ...ball,
        centre: [0, 0.5, 0.5],
        radius: 0.15,
        length: 0.7,
        axis: [1, 1, 0],
        coating: { thickness: 0.05, material: 'glass' },
      },
      capsule(0.2, 0.4),
      0,
    ],
    [
      'an open tube',
      { ...ball, bore: 0.15, length: 0.5, caps: 'flat' },
      Math.PI * 0.25 ** 2 * 0.5,
      Math.PI * 0.15 ** 2 * 0.5,
    ],
    [
      'a diagonal tube',
      {
        material: 'glass',
        radius: 0.15,
        bore: 0.13,
        continuous: true,
        path: [
          [0, 0.5, 0.5],
          [1, 1.5, 0.5],
        ],
      },
      Math.PI * 0.15 ** 2 * Math.SQRT2,
      Math.PI * 0.13 ** 2 * Math.SQRT2,
    ],
    [
      'a bent fibre',
      {
        material: 'glass',
        radius: 0.1,
        path: [0, 1, 2, 3, 4, 5, 6].map((k) => [0.3 + 0.4 * Math.cos(k / 4), 0.3 + 0.4 * Math.sin(k / 4), 0.5]),
      },
      capsule(0.1, 0.6),
      0,
    ],
  ])('holds the volumes of %s', (_, inclusion, outer, empty) => {
    const problem = cellOf([inclusion], walls('displacement'));
    const [matrix, rest] = volumesOf(problem);
    expect((1 - matrix) / outer).toBeCloseTo(1, 2);
    expect(rest / (outer - empty)).toBeCloseTo(1, 2);
    const { fractions, porosity } = checkSolidCell({ ...problem, properties: ['conductivity'] });
    expect([fractions.glass, porosity]).toEqual([expect.closeTo(outer - empty, 4), expect.closeTo(empty, 4)]);
  });

  it('fills the cell around random spheres and fibres', () => {
    const packings = fc.record({
      seed: fc.integer({ min: 1, max: 1e6 }),
      count: fc.integer({ min: 2, max: 5 }),
      axis: fc.constantFrom(undefined, 'y'),
    });
    fc.assert(
      fc.property(packings, (some) => {
        const [matrix, rest] = volumesOf(
          cellOf([], { packing: { type: 'random', fraction: 0.25, material: 'glass', ...some } }),
        );
        expect(matrix + rest).toBeCloseTo(1, 9);
        expect(rest).toBeCloseTo(0.25, 2);
      }),
      { seed: 1, numRuns: 3 },
    );
  });
});

describe('a 3D cell', () => {
  it('has a symmetric stiffness between the Reuss and Voigt bounds', async () => {
    const part = (min, max) => fc.double({ min, max, noNaN: true });
    const cells = fc.record({ power: part(-2, 2), nu: part(0, 0.45), radius: part(0.2, 0.3), x: part(0.4, 0.6) });
    await fc.assert(
      fc.asyncProperty(cells, async ({ power, nu, radius, x }) => {
        const { effective, estimates, asymmetry } = await solveSolidCell(
          cellOf([{ ...ball, radius, centre: [x, 0.5, 0.5] }], {
            materials: { resin: materials.resin, glass: { E: 3 * 10 ** power, nu } },
            loads: [],
          }),
          { threads: 1 },
        );
        const least = (a, b) =>
          Math.min(
            ...new EigenvalueDecomposition(Matrix.sub(a.stiffness, b.stiffness), { assumeSymmetric: true })
              .realEigenvalues,
          );
        expect(asymmetry).toBeLessThan(1e-3);
        expect(Math.min(least(estimates.voigt, effective), least(effective, estimates.reuss))).toBeGreaterThan(0);
      }),
      { seed: 3, numRuns: 2 },
    );
  });

  it('gives a uniform field where it was asked for, though the cell was moved', async () => {
    const probes = [
      [0.02, 0.02, 0.02],
      [0.9, 0.7, 0.98],
    ];
    const { origin, results } = await solveSolidCell(
      cellOf([{ ...ball, centre: [0.255, 0.255, 0.255], material: 'resin' }], {
        properties: ['conductivity'],
        probes,
        loads: [{ temperatureGradient: [1, 2, 3] }],
      }),
      { threads: 1 },
    );
    const [first, second] = results[0].probes;
    expect(Math.max(...origin)).toBeGreaterThan(0.02);
    expect(second.temperature - first.temperature).toBeCloseTo(0.88 + 2 * 0.68 + 3 * 0.96, 4);
    expect(first.heatFlux).toEqual([-1, -2, -3].map((value) => expect.closeTo(value, 3)));
  });

  it('warns that a cell is not its own mirror image', async () => {
    const slanted = { ...ball, radius: 0.15, length: 0.8, axis: [1, 1, 0] };
    const { warnings } = await solveSolidCell(
      cellOf([slanted], { ...walls('symmetric'), properties: ['conductivity'], loads: [] }),
      { threads: 1 },
    );
    expect(warnings).toEqual([expect.stringMatching(/not its own mirror image/)]);
  });

  it('stops when told to', async () => {
    await expect(
      solveSolidCell(cellOf([ball]), { threads: 1, signal: AbortSignal.abort(new Error('Enough')) }),
    ).rejects.toThrow('Enough');
  });

  it('lets flat ends stand closer than round ones could', () => {
    const disc = { ...ball, length: 0.2, caps: 'flat' };
    expect(
      checkSolidCell(cellOf([disc, { ...disc, centre: [0.5, 0.5, 0.8] }], { properties: ['conductivity'] })).inclusions,
    ).toBe(2);
  });

  const rod = { ...ball, radius: 0.1 };
  const bent = (path, more = {}) => cellOf([{ radius: 0.1, path, ...more }]);
  it.each([
    [
      cellOf([
        { ...ball, name: 'a' },
        { ...rod, name: 'b', centre: [0.2, 0.5, 0.5] },
      ]),
      /"a" .* and "b" .* overlap/,
      'inclusions,1',
    ],
    [
      cellOf([
        { ...rod, axis: 'x' },
        { ...rod, axis: 'y', centre: [0, 0, 0.65] },
      ]),
      /overlap/,
      'inclusions,1',
    ],
    [
      cellOf([
        { ...rod, centre: [0.05, 0.5, 0.5] },
        { ...rod, centre: [0.95, 0.5, 0.5] },
      ]),
      /across the wall/,
      'inclusions,1',
    ],
    [cellOf([{ ...rod, length: 1.2 }]), /its own image/, 'inclusions,0'],
    [cellOf([{ ...rod, axis: [1, 1, 0] }]), /along x, y or z/, 'inclusions,0,axis'],
    [cellOf([{ ...rod, length: 0.1 }]), /at least 0.2 long/, 'inclusions,0,length'],
    [cellOf([{ ...rod, caps: 'flat' }]), /Give it a length/, 'inclusions,0,caps'],
    [cellOf([{ ...rod, bore: 0.1 }]), /less than the radius/, 'inclusions,0,bore'],
    [cellOf([{ ...rod, centre: [0.5, 0.5] }]), /three numbers/, 'inclusions,0,centre'],
    [cellOf([{ ...rod, centre: [50, 0.5, 0.5] }]), /far outside/, 'inclusions,0'],
    [cellOf([{ ...rod, material: 'glas' }]), /Did you mean "glass"/, 'inclusions,0,material'],
    [cellOf([{ ...rod, lenght: 1 }]), /Did you mean "length"/, 'inclusions,0,lenght'],
    [
      bent([
        [0.4, 0.5, 0.5],
        [0.5, 0.6, 0.5],
        [0.4, 0.7, 0.5],
      ]),
      /bends too tightly/,
      'inclusions,0,path',
    ],
    [
      bent([
        [0.2, 0.5, 0.5],
        [0.6, 0.6, 0.5],
        [0.2, 0.65, 0.5],
      ]),
      /runs into itself/,
      'inclusions,0,path',
    ],
    [
      bent(
        [
          [0, 0.5, 0.5],
          [0.9, 0.5, 0.5],
        ],
        { continuous: true },
      ),
      /image of its start/,
      'inclusions,0,path,1',
    ],
    [
      cellOf([{ ...ball, axis: 'z', bore: 0.1 }], walls('traction')),
      /opens on the walls normal to z/,
      'cell,conditions',
    ],
    [cellOf([{ ...ball, centre: [0.25, 0.5, 0.5] }], walls('displacement')), /grazes/, 'inclusions,0'],
    [cellOf([{ ...ball, bore: 0.1 }], { probes: [[0.5, 0.5, 0.5]] }), /in a void/, 'probes,0'],
    [cellOf([], { probes: [[0.5, 0.5, 2]] }), /outside the cell/, 'probes,0'],
    [cellOf([], { resolution: 1.5 }), /whole number/, 'resolution'],
    [cellOf([], { loads: [{ electricField: [0, 0, 1] }] }), /piezoelectric phase/, 'loads,0,electricField'],
    [cellOf([], { materials: { resin: { E: 1, nu: 0.5 } } }), /below 0.5/, 'materials,resin,nu'],
    [
      cellOf([], { materials: { resin: { preset: 'PZT-4' } }, ...walls('symmetric') }),
      /cannot mirror/,
      'cell,conditions',
    ],
    [cellOf([], { cell: {} }), /needs a size/, 'cell'],
  ])('refuses bad input %#', (problem, message, path) => {
    expect(() => checkSolidCell(problem)).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(message),
        path: path.split(',').map((key) => (/\d/.test(key) ? Number(key) : key)),
      }),
    );
  });
});
