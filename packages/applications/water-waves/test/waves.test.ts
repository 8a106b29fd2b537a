import { addedMass, checkEntry, checkWaves, InputError, solveEntry, solveWaves } from '@greenbound/water-waves';
import { expect, test } from 'vitest';

const waves = { depth: 1, wavelength: 10, gravity: 9.81, initial: { wave: 'steady', height: 0.2 }, dt: 0.1, steps: 5 };
const entry = { section: { deadrise: 70 }, speed: 1, dt: 0.5, steps: 2 };

test.each([
  ['a negative depth', { depth: -1 }, /"depth" must be a positive/, ['depth']],
  [
    'a wave past breaking',
    { initial: { wave: 'steady', height: 0.9 } },
    /highest that can be computed here is about 0\.6/,
    ['initial', 'height'],
  ],
  [
    'a cnoidal wave in deep water',
    { depth: 8, initial: { wave: 'cnoidal', height: 0.1 } },
    /five depths/,
    ['initial', 'wave'],
  ],
  [
    'a wave beside a formula',
    { initial: { wave: 'linear', height: 0.1, elevation: 0 } },
    /"elevation"/,
    ['initial', 'elevation'],
  ],
  [
    'a start that does not repeat',
    { initial: { elevation: (x) => 0.1 * Math.cos(x) } },
    /must repeat/,
    ['initial', 'elevation'],
  ],
  [
    'a formula that is no number',
    { initial: { potential: (x) => Math.sqrt(x - 5) } },
    /NaN at x = 0/,
    ['initial', 'potential'],
  ],
  [
    'a short wave that hides between the markers',
    { markers: 32, initial: { elevation: (x) => 0.01 * Math.cos(6.4 * Math.PI * x) } },
    /cannot resolve/,
    ['markers'],
  ],
  [
    'a bottom above the surface',
    { bottom: (x) => 1.5 * Math.sin((Math.PI * x) / 10) ** 2 },
    /not above the bottom/,
    ['initial'],
  ],
  ['a probe in the bottom', { probes: [[1], [2, -1.1]] }, /below the bottom/, ['probes', 1]],
  ['markers that are no power of two', { markers: 100 }, /power of two/, ['markers']],
])('waves: refuses %s', (_, change, message, path) => {
  expect(() => checkWaves({ ...waves, ...change })).toThrow(
    expect.objectContaining({ name: InputError.name, message: expect.stringMatching(message), path }),
  );
});

test.each([
  ['a flat bottom', { section: { deadrise: 2 } }, /from 10 to 90/],
  ['one side alone', { section: { left: { deadrise: 45 } } }, /both/],
  [
    'an outline that turns back',
    {
      section: {
        outline: [
          [0, 0],
          [1, 1],
          [0.5, 2],
        ],
      },
    },
    /rise outwards/,
  ],
  ['no width', { section: { deadrise: 90 } }, /no width/],
])('entry: refuses %s', (_, change, message) => {
  expect(() => checkEntry({ ...entry, ...change })).toThrow(message);
});

test('units do not matter', async () => {
  const elevationIn = async (length, time) => {
    const scaled = {
      depth: length,
      wavelength: 10 * length,
      gravity: (9.81 * length) / time ** 2,
      initial: { wave: 'steady', height: 0.2 * length },
      dt: 0.1 * time,
      steps: 5,
    };
    return (await solveWaves({ ...scaled, probes: [[3 * length]] })).frames[5].probes[0].elevation / length;
  };
  expect(await elevationIn(1e-6, 1e3)).toBeCloseTo(await elevationIn(1e5, 1e-2), 10);
});

test('a long time between results is divided, and a steady wave returns after its period', async () => {
  const { wave } = await solveWaves({ ...waves, steps: 0 });
  const { frames, warnings } = await solveWaves({ ...waves, dt: wave.period, steps: 1, probes: [[0], [3]] });
  for (const p of [0, 1]) expect(frames[1].probes[p].elevation).toBeCloseTo(frames[0].probes[p].elevation, 5);
  expect(warnings).toEqual([]);
});

test('still water stays still, with its hydrostatic pressure, however deep it is', async () => {
  const { frames } = await solveWaves({
    ...waves,
    depth: 5000,
    initial: {},
    probes: [
      [1, -400],
      [1, 0.1],
    ],
  });
  expect(frames[5].probes[0].pressure).toBeCloseTo(1000 * 9.81 * 400, 5);
  expect(frames[5].probes[1]).toMatchObject({ wet: false, pressure: 0 });
});

test('a breaking wave stops the run, which says why and keeps its frames', async () => {
  const { frames, stopped } = await solveWaves({
    depth: 100,
    wavelength: 2 * Math.PI,
    gravity: 1,
    initial: { wave: 'linear', height: 1.1 },
    dt: 0.25,
    steps: 40,
    markers: 128,
  });
  expect(stopped).toMatch(/overturns near x = .* past what 128 markers resolve/);
  expect(frames.length).toBeGreaterThan(8);
  expect(Math.abs(frames.at(-1).energyDrift)).toBeLessThan(1e-3);
});

test('an outline that is a wedge has the added mass of one', () => {
  expect(
    addedMass(
      {
        outline: [
          [0, 0],
          [0.3, 0.3],
          [2, 2],
        ],
      },
      1,
      1,
    ),
  ).toBeCloseTo(1.18844, 3);
});

test('entry stops where the water leaves the outline', async () => {
  const { frames, stopped } = await solveEntry({
    ...entry,
    section: {
      outline: [
        [0, 0],
        [0.1, 0.2],
        [0.3, 1.1],
      ],
    },
    resolution: 15,
  });
  expect(stopped).toMatch(/end of the outline/);
  expect(frames).toHaveLength(2);
  expect(frames[1].raised / frames[1].displaced).toBeCloseTo(1, 1);
});

test('an uneven wedge and its mirror image feel opposite side forces', async () => {
  const forceOn = async (left, right) =>
    (
      await solveEntry({
        ...entry,
        steps: 1,
        resolution: 12,
        section: { left: { deadrise: left }, right: { deadrise: right } },
      })
    ).frames[1].force;
  const [first, second] = [await forceOn(80, 60), await forceOn(60, 80)];
  expect(first[0]).toBeLessThan(0);
  expect(second[0] / first[0]).toBeCloseTo(-1, 4);
  expect(second[1] / first[1]).toBeCloseTo(1, 4);
});
