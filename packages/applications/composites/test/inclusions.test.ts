import { checkInclusions, preparePlate, solveInclusions } from '@greenbound/composites';
import { meshBox, meshOutline } from '@greenbound/geometry';
import { SmallSystem } from '@greenbound/solvers';
import { expect, test, vi } from 'vitest';

const materials = {
  resin: { E: 3e9, nu: 0.35 },
  glass: { E: 70e9, nu: 0.22 },
  ply: { E1: 140e9, E2: 9e9, nu12: 0.3, nu23: 0.45, G12: 5e9 },
};
const body = { plane: 'stress', materials, matrix: 'resin' };
const one = { centre: [0, 0], radius: 1, material: 'glass' };
const plane = { ...body, remoteStress: { xx: 1, xy: 0.3 }, inclusions: [one, { centre: [2.3, 0.5], radius: 0.8 }] };

function refusalOf(act) {
  try {
    act();
  } catch ({ name, message, path }) {
    return { name, message, path: path?.join('.') };
  }
}

test.for([1e-4, 1e-8])('both methods agree right up to a rim, with fields to %f', async (tolerance) => {
  const series = await solveInclusions(plane);
  const elements = await solveInclusions({ ...plane, method: 'circular-elements' });
  for (const depth of [0, 1e-8, 1e-4, 5e-4, 1e-2, 0.9].flatMap((each) => [each, -each])) {
    const point = [0.8 * (1 + depth), 0.6 * (1 + depth)];
    const [exact, found] = [series.at(point), elements.at(point, tolerance)];
    expect(found.material).toBe(depth < 0 ? 'glass' : 'resin');
    expect(Math.hypot(...found.stress.map((value, k) => value - exact.stress[k]))).toBeLessThan(1e-6 + 10 * tolerance);
  }
  expect(series.at([2.3, 0.5])).toBeUndefined();
});

test('a nearly rigid inclusion that moves and turns has the same stress by both methods', async () => {
  const rigid = { ...plane, materials: { ...materials, glass: { E: 3e15, nu: 0.3 } }, probes: [[0.3, -0.9]] };
  const [{ stress }] = (await solveInclusions(rigid)).probes;
  const [found] = (await solveInclusions({ ...rigid, method: 'circular-elements' })).probes;
  expect(found.stress).toEqual(stress.map((value) => expect.closeTo(value, 6)));
});

test('micrometres far from the origin give the same stresses', async () => {
  const inclusions = plane.inclusions.map((each) => ({
    ...each,
    centre: each.centre.map((x) => 0.1 + 1e-6 * x),
    radius: 1e-6 * each.radius,
  }));
  const { greatest } = (await solveInclusions(plane)).inclusions[1];
  for (const method of ['imperfect-inclusions', 'circular-elements'])
    expect((await solveInclusions({ ...plane, inclusions, method })).inclusions[1].greatest.hoop).toBeCloseTo(
      greatest.hoop,
      5,
    );
});

test("a hole in an orthotropic sheet has Lekhnitskii's peak, with no warning", async () => {
  const solution = await solveInclusions({
    ...body,
    matrix: 'ply',
    remoteStress: { xx: 1 },
    inclusions: [{ centre: [0, 0], radius: 1 }],
  });
  expect(solution.inclusions[0].greatest.hoop).toBeCloseTo(1 + Math.sqrt(2 * (Math.sqrt(140 / 9) - 0.3) + 28), 6);
  expect(solution).toMatchObject({ method: 'circular-elements', warnings: [] });
});

test.for([{ terms: 12 }, { nodes: 25 }])('with only %j, the warning is of the size of the error', async (few) => {
  const close = { ...body, remoteStress: { yy: 1 }, inclusions: [0, 2.05].map((x) => ({ centre: [x, 0], radius: 1 })) };
  const [rough, exact] = [await solveInclusions({ ...close, ...few }), await solveInclusions(close)];
  const error = Math.abs(rough.inclusions[0].greatest.hoop / exact.inclusions[0].greatest.hoop - 1);
  expect(rough.warnings).toEqual([expect.stringMatching(/inclusion \d at .* may be in error/)]);
  expect(rough.truncation).toBeGreaterThan(error);
  expect(exact.warnings).toEqual([]);
});

test('springs in compression are warned of', async () => {
  const inclusions = [{ ...one, compliance: { normal: 1e-9 } }];
  const warningsOf = async (remoteStress) => (await solveInclusions({ ...body, inclusions, remoteStress })).warnings;
  expect(await warningsOf({ xx: 1, yy: 1 })).toEqual([]);
  expect(await warningsOf({ xx: -1 })).toEqual([expect.stringMatching(/partly in compression/)]);
});

test('a solve reports its progress, and a signal stops it', async () => {
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort(new Error('Enough.')) };
  await expect(solveInclusions(plane, options)).rejects.toThrow('Enough.');
});

test.for([
  [
    {
      inclusions: [
        { ...one, name: 'a' },
        { ...one, name: 'b', centre: [1, 1] },
      ],
    },
    /"a" .* and "b" .* overlap/,
    'inclusions.1',
  ],
  [{ inclusions: [{ ...one, radius: -1 }] }, /radius must be/, 'inclusions.0.radius'],
  [{ inclusions: [{ ...one, centre: [0, 0, 1] }] }, /two coordinates/, 'inclusions.0.centre'],
  [{ inclusions: [{ ...one, material: 'glas' }] }, /mean "glass"/, 'inclusions.0.material'],
  [{ inclusions: [{ ...one, compliance: { shear: -1 } }] }, /zero or more/, 'inclusions.0.compliance.shear'],
  [
    { inclusions: [{ ...one, material: undefined, compliance: { shear: 1 } }] },
    /hole has no/,
    'inclusions.0.compliance',
  ],
  [{ inclusions: [{ ...one, bore: 1 }] }, /no wall/, 'inclusions.0.bore'],
  [{ inclusions: [{ ...one, bore: 0.5 }], method: 'imperfect-inclusions' }, /needs the method/, 'inclusions.0'],
  [{ inclusions: [one, { ...one, centre: [2.0001, 0] }], nodes: 9 }, /need a gap/, 'inclusions.0'],
  [{ inclusions: [] }, /some inclusions/, 'inclusions'],
  [{ packing: { type: 'square', fraction: 0.3 } }, /not both/, 'packing'],
  [{ probes: [[2.3, 0.5]] }, /empty inside of inclusion 2/, 'probes.0'],
  [{ remoteStress: {} }, /not zero/, 'remoteStress'],
  [{ remoteStress: { zz: 1 } }, /Unknown key/, 'remoteStress.zz'],
  [{ plane: 'antiplane' }, /strain or stress/, 'plane'],
  [{ terms: 1 }, /from 2 to/, 'terms'],
  [{ nodes: 2 }, /from 3 to/, 'nodes'],
  [{ solver: { method: 'dense' } }, /does not serve/, 'solver.method'],
  [{ solver: { tolerance: 0 } }, /from 1e-13/, 'solver.tolerance'],
])('%j is refused', ([change, message, path]) => {
  expect(refusalOf(() => checkInclusions({ ...plane, ...change }))).toEqual({
    name: 'InputError',
    message: expect.stringMatching(message),
    path,
  });
});

const strip = { ...body, mesh: meshBox({ min: [-3, -2], max: [3, 2], size: 1 }) };
const pull = [
  { at: 'xmin', displacement: [0, 0] },
  { at: 'xmax', traction: [1, 0] },
];

test("a free ring under pressure has Lamé's hoop stress, up to its edge", async () => {
  const disc = preparePlate({
    ...body,
    mesh: meshOutline({ path: { radius: 2 } }),
    conditions: [{ at: 'outer', pressure: 3 }],
  });
  const probes = [1, 1.5, 1.98, 1.995, 2].map((x) => [x, 0]);
  for (const { point, stress } of (await disc.solve({ inclusions: [{ centre: [0, 0], radius: 1 }], probes })).probes)
    expect(stress[1]).toBeCloseTo(-4 * (1 + 1 / point[0] ** 2), 4);
});

test('every layout of a plate uses one factorisation of its edge', async () => {
  const solve = vi.spyOn(SmallSystem.prototype, 'solve');
  const plate = preparePlate({ ...strip, conditions: pull });
  for (const x of [-1, 1]) await plate.solve({ inclusions: [{ centre: [x, 0], radius: 0.5 }], nodes: 6 });
  const edgeUnknowns = strip.mesh.elements.length * 3 * 2;
  expect(new Set(solve.mock.contexts.filter(({ rows }) => rows.length === edgeUnknowns)).size).toBe(1);
  solve.mockRestore();
});

test.for([
  [[pull[1]], {}, /do not balance/, 'conditions'],
  [[...pull, { at: 'xmin', pressure: 1 }], {}, /held along x/, 'conditions.2'],
  [[{ at: 'xmin' }], {}, /needs a displacement/, 'conditions.0'],
  [pull, { inclusions: [{ ...one, centre: [2.5, 0] }] }, /crosses the edge/, 'inclusions.0'],
  [pull, { inclusions: [{ ...one, centre: [9, 0] }] }, /lies outside/, 'inclusions.0'],
  [pull, { probes: [[4, 0]] }, /outside the plate/, 'probes.0'],
])('a plate with %j and %j is refused', ([conditions, layout, message, path]) => {
  const refusal = refusalOf(() => preparePlate({ ...strip, conditions }).check({ inclusions: [one], ...layout }));
  expect(refusal).toEqual({ name: 'InputError', message: expect.stringMatching(message), path });
});

test('edge elements that are too long for a near circle are warned of', async () => {
  const { warnings } = await preparePlate({ ...strip, conditions: pull }).solve({
    inclusions: [{ centre: [0, 1.4], radius: 0.5 }],
  });
  expect(warnings).toContainEqual(expect.stringMatching(/too long to resolve inclusion 1/));
});
