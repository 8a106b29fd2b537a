import {
  checkHarmonic,
  checkImaging,
  checkSurvey,
  checkTrenches,
  imageCavity,
  simulateSurvey,
  solveHarmonic,
  solveTrenches,
  surveySensitivity,
} from '@greenbound/dynamics';
import { meshBox, meshSphere } from '@greenbound/geometry';
import { add, Complex, InputError, maxAbs, scale, subtract } from '@greenbound/numerics';
import { describe, expect, test } from 'vitest';

const ONE = { threads: 1 };
const expectNear = (found, wanted, tolerance) =>
  expect(maxAbs(subtract(found.flat(3), wanted.flat(3)))).toBeLessThan(tolerance * maxAbs(wanted.flat(3)));

function expectRefusal(check, message, path) {
  let error: unknown;
  try {
    check();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(InputError);
  expect([error.message, error.path.join('.')]).toEqual([expect.stringMatching(message), path]);
}

describe('trenches', () => {
  const soil = { E: 2.5, nu: 0.25, rho: 1, damping: { lossFactor: 0.05 } };
  const site = {
    materials: { soil },
    foundation: { radius: 1 },
    trenches: [{ radius: 2, depth: 1 }],
    analysis: { omega: 0.5 },
    profile: { points: 2 },
    probes: [
      [0.5, 0, 0],
      [3, 1, -1],
    ],
    fineness: 0.5,
  };
  const solve = async (more) => (await solveTrenches({ ...site, ...more }, ONE)).results[0];

  test('units scale out, and a moment rocks the disc about y', async () => {
    const plain = await solve({ foundation: { radius: 1, moment: 1 } });
    const scaled = await solve({
      materials: { soil: { ...soil, E: 2.5 * 2e7, rho: 2000 } },
      foundation: { radius: 2, moment: 8 * 2e7 },
      trenches: [{ radius: 4, depth: 2 }],
      analysis: { omega: 25 },
      probes: site.probes.map((point) => scale(point, 2)),
    });
    expectNear(
      scaled.probes[1].displacement,
      plain.probes[1].displacement.map((u) => scale(u, 2)),
      1e-6,
    );
    expectNear(scale(scaled.compliance[1][1], 8 * 2e7), plain.rocking, 1e-6);
    expectNear(plain.probes[0].displacement, [plain.sliding, [0, 0], scale(plain.rocking, -0.5)], 1e-12);
    expect(plain.rocking[0]).toBeGreaterThan(0);
  });

  test('undamped ground is the limit of damped ground', async () => {
    const [none, slight] = await Promise.all(
      [0, 1e-4].map((lossFactor) => solve({ trenches: [], materials: { soil: { ...soil, damping: { lossFactor } } } })),
    );
    expectNear(none.probes[1].displacement, slight.probes[1].displacement, 1e-3);
    expect(none.compliance[0][0][1]).toBeLessThan(0);
  });

  test('the motion of a wall is smooth between its elements', async () => {
    const { probes, errorEstimate } = await solve({
      fineness: 1,
      probes: [0.3, 0.35, 0.4].map((depth) => [1.999, 0, -depth]),
    });
    const [upper, middle, lower] = probes.map(({ displacement }) => displacement.flat());
    expectNear(scale(add(upper, lower), 0.5), middle, 3e-3);
    expect(errorEstimate).toBeLessThan(0.01);
  });

  test('both methods agree between and under the trenches, and a coarse mesh is reported', async () => {
    const probes = [
      [1.5, 0.3, -0.5],
      [0, 0, -1],
      [2, 0, -1.5],
    ];
    const { results, warnings } = await solveTrenches({ ...site, probes, method: 'subdomains' }, ONE);
    const motions = ({ probes: found }) => found.map(({ displacement }) => displacement);
    expectNear(motions(results[0]), motions(await solve({ probes })), 0.06);
    expect(warnings).toEqual([expect.stringMatching(/the error may reach/)]);
  });

  test.each([
    [{ trenches: [{ radius: 1, depth: 1 }] }, /outside the disc/, 'trenches.0.radius'],
    [
      {
        trenches: [
          { radius: 2, depth: 1 },
          { radius: 2, depth: 2 },
        ],
      },
      /not clear of 2/,
      'trenches.1.radius',
    ],
    [{ trenches: [{ radius: 2, depth: -1 }] }, /positive/, 'trenches.0.depth'],
    [
      {
        method: 'subdomains',
        trenches: [
          { radius: 2, depth: 1 },
          { radius: 3, depth: 2 },
        ],
      },
      /one depth/,
      'trenches.1.depth',
    ],
    [{ welded: true }, /subdomains/, 'welded'],
    [{ probes: [[0, 2, -0.5]] }, /in a trench/, 'probes.0'],
    [{ probes: [[3, 0, 1]] }, /above the ground/, 'probes.0'],
    [{ profile: { to: 1.5 } }, /beyond the disc and the trenches/, 'profile.to'],
    [{ foundation: { radius: 1, force: 0 } }, /force or a moment/, 'foundation'],
    [{ analysis: { omega: 1e4 } }, /more than 700 elements/, 'analysis'],
    [{ materials: { soil: { E: 1, nu: 0.25 } } }, /"rho" is missing/, 'materials.soil.rho'],
    [{ materials: { soil: { ...soil, nu: 0.5 } } }, /0.499/, 'materials.soil.nu'],
    [{ materials: { soil: { ...soil, G: 3 } } }, /transversely isotropic about z/, 'materials.soil'],
    [{ trench: [] }, /Did you mean "trenches"/, 'trench'],
  ])('%j is refused', (more, message, path) => expectRefusal(() => checkTrenches({ ...site, ...more }), message, path));
});

describe('imaging', () => {
  const plate = { E: 2.5, nu: 0.25, rho: 1, damping: { lossFactor: 0.05 } };
  const survey = {
    materials: { plate },
    thickness: 1,
    analysis: { omega: [1.5, 2.5] },
    sources: [
      { point: [-1, 0, 1], force: [0, 0, -1] },
      { point: [0, 1, 0], force: [1, 0, 0] },
    ],
    receivers: [
      [1, 0, 1],
      [0, -1, 1],
      [-1, 0, 1],
    ],
  };
  const grid = { min: [-0.4, -0.4, 0.25], max: [0.4, 0.4, 0.75], points: [3, 3, 3] };
  const valuesOf = (measurements) => measurements.map(({ displacement }) => displacement);
  const reading = { omega: 1.5, source: 1, receiver: 1, component: 'z', displacement: [0, 0] };

  test('readings that are linear in a volume give it back, and the prior shifts the map', async () => {
    const { measurements: intact } = await simulateSurvey(survey, ONE);
    const slopes = valuesOf(surveySensitivity(survey, [0, 0, 0.5]));
    const measurements = intact.map((each, k) => ({ ...each, displacement: add(each.displacement, slopes[k], 1e-3) }));
    const image = await imageCavity({ ...survey, measurements, grid }, ONE);
    expect(image.best).toMatchObject({
      point: [0, 0, 0.5],
      volume: expect.closeTo(1e-3, 10),
      explained: expect.closeTo(1, 8),
    });
    expect(image.warnings).toEqual([]);
    expectNear(add(...image.frequencies.map(({ sensitivity }) => sensitivity)), image.sensitivity, 1e-12);
    const weighted = await imageCavity(
      { ...survey, measurements, grid, weight: 2, prior: { weight: 3, volume: 1e-3 } },
      { threads: 2 },
    );
    expectNear(
      weighted.sensitivity,
      image.sensitivity.map((value) => 2 * value - 3e-3),
      1e-12,
    );
  });

  test('sources that act together add up', () => {
    const apart = { ...survey, analysis: { omega: 1.5 }, receivers: [[1, 0, 1]] };
    const each = valuesOf(surveySensitivity(apart, [0, 0, 0.5]));
    const sum = each.slice(0, 3).map((value, k) => add(value, each[3 + k]));
    expectNear(valuesOf(surveySensitivity({ ...apart, simultaneous: true }, [0, 0, 0.5])), sum, 1e-12);
  });

  test('measurements with the other time factor, or of an intact plate, bring a warning', async () => {
    const single = { ...survey, analysis: { omega: 2.5 } };
    const { measurements } = await simulateSurvey(single, ONE);
    const turned = measurements.map((each) => ({ ...each, displacement: Complex.conjugate(each.displacement) }));
    expect((await imageCavity({ ...single, grid, measurements: turned }, ONE)).warnings[0]).toMatch(/time factor/);
    expect((await imageCavity({ ...single, grid, measurements }, ONE)).warnings).toEqual([
      expect.stringMatching(/show nothing/),
    ]);
  });

  test.each([
    [{ materials: { plate: { ...plate, damping: undefined } } }, /needs some damping/, 'materials.plate.damping'],
    [
      { materials: { plate: { ...plate, damping: { lossFactor: 0.1, pressureLossFactor: 0.01 } } } },
      /create energy/,
      'materials.plate.damping',
    ],
    [{ receivers: [[0, 0, 1.1]] }, /not in the plate/, 'receivers.0'],
    [{ sources: [] }, /at least one/, 'sources'],
    [{ analysis: { omega: 1e6 } }, /Check the units/, 'analysis'],
    [{ grid: { points: [1, 3, 3] } }, /three whole numbers/, 'grid.points'],
    [{}, /no measurement at ω = 2.5/, 'analysis'],
    [{ measurements: [{ ...reading, omega: 1.6 }] }, /nearest is ω = 1.5/, 'measurements.0.omega'],
    [{ measurements: [{ ...reading, source: 0 }] }, /numbered from 1 to 2/, 'measurements.0.source'],
    [{ measurements: [{ ...reading, receiver: 3 }] }, /lies on source 1/, 'measurements.0'],
    [{ measurements: [reading, reading] }, /given twice/, 'measurements.1'],
  ])('%j is refused', (more, message, path) =>
    expectRefusal(() => checkImaging({ ...survey, measurements: [reading], ...more }), message, path),
  );

  test('a cavity that reaches a face, or holds a sensor, is refused', () => {
    const sphere = (radius) => meshSphere({ centre: [0, 0, 0.5], radius, arcStep: 45, size: 1 });
    expectRefusal(() => checkSurvey({ ...survey, mesh: sphere(0.5) }), /inside the plate/, 'mesh');
    expectRefusal(
      () => checkSurvey({ ...survey, mesh: sphere(0.2), receivers: [[0, 0, 0.5]] }),
      /outside the material/,
      'receivers.0',
    );
  });
});

describe('unsaturated soil', () => {
  const soil = {
    ...{ E: 2.5, nu: 0.25, rho: 2, porosity: 0.4, saturation: 0.7, retentionSlope: -0.1 },
    water: { rho: 1, bulkModulus: 10, mobility: 0.1 },
    gas: { rho: 0.01, bulkModulus: 0.5, mobility: 0.5 },
  };
  const problem = {
    physics: 'unsaturated-waves',
    analysis: { omega: 2, fields: 0 },
    materials: { soil },
    mesh: meshBox({ max: [1, 1], size: 0.25 }),
  };
  const solve = async (more) => (await solveHarmonic({ ...problem, ...more }, ONE)).results[0].probes;

  test('what a well injects flows away from it', async () => {
    const regions = [{ material: 'soil', exterior: true }];
    const [{ waterFlow, gasFlow }] = await solve({
      mesh: undefined,
      regions,
      pointLoads: [{ point: [0, 0], water: 3, gas: [0, 2] }],
      probes: [[1e-4, 0]],
    });
    expectNear(
      [waterFlow[0], gasFlow[0]].map((flow) => scale(flow, 2e-4 * Math.PI)),
      [
        [3, 0],
        [0, 2],
      ],
      1e-5,
    );
  });

  test('half of a symmetric block gives what the whole does', async () => {
    const conditions = [
      { at: 'ymin', displacement: [0, 0] },
      { at: 'ymax', pressure: 1, waterPressure: 0 },
    ];
    const [whole] = await solve({ conditions, probes: [[0.8, 0.5]] });
    const [half] = await solve({
      conditions,
      probes: [[0.8, 0.5]],
      mesh: meshBox({ max: [0.5, 1], size: 0.25 }),
      symmetry: [{ normal: 'x', at: 0.5 }],
    });
    expectNear(
      [half.displacement, half.suction, half.waterFlow],
      [whole.displacement, whole.suction, whole.waterFlow],
      1e-4,
    );
  });

  test.each([
    [{ saturation: 1 }, /between 0 and 1/, 'saturation'],
    [{ retentionSlope: 0.1 }, /negative/, 'retentionSlope'],
    [{ rho: 0.1 }, /whole mixture/, 'rho'],
    [{ gas: undefined }, /must be a map/, 'gas'],
    [{ water: { ...soil.water, mobility: 0 } }, /positive/, 'water.mobility'],
    [{ damping: { mass: 1 } }, /Unknown key/, 'damping.mass'],
  ])('the soil %j is refused', (more, message, path) =>
    expectRefusal(
      () => checkHarmonic({ ...problem, materials: { soil: { ...soil, ...more } } }),
      message,
      `materials.soil.${path}`,
    ),
  );

  test('3D and plane stress are refused', () => {
    expectRefusal(
      () => checkHarmonic({ ...problem, mesh: meshBox({ max: [1, 1, 1], size: 1 }) }),
      /plane strain/,
      'mesh',
    );
    expectRefusal(() => checkHarmonic({ ...problem, plane: 'stress' }), /plane strain/, 'plane');
  });
});
