import { meshBox, meshSphere } from '@greenbound/geometry';
import { expect, test } from 'vitest';
import { complianceOf } from '../src/compliance.ts';
import { gridOf } from '../src/grid.ts';
import { pointInfluence } from '../src/half-space.ts';
import { checkContact, solveContact } from '../src/index.ts';

const steel = { E: 200, nu: 0.3 };
const ball = { ...steel, radius: 10 };
const base = { bodies: [ball, steel], grid: { size: [1, 1], cells: [16, 16] }, steps: [{ load: 0.5 }] };
const second = (body) => ({ bodies: [ball, { ...steel, ...body }] });
const surface = { cells: [2, 2], spacing: [1, 1], values: [0, 0, 0, 0] };
const block = meshBox({ min: [-2, -2, -2], max: [2, 2, 0], size: 2 });

test.for([
  [{ bodies: [ball] }, /two bodies/, ['bodies']],
  [{ bodies: [{ rigid: true }, { rigid: true }] }, /one body can be rigid/, ['bodies']],
  [{ grid: undefined }, /needs a "grid"/, []],
  [{ grid: { size: [1, 1], cells: [16, 0.5] } }, /whole number/, ['grid', 'cells', 1]],
  [{ grid: { size: [1, 1], cells: [5000, 5000] } }, /too large/, ['grid', 'cells']],
  [{ friction: -1 }, /zero or more/, ['friction']],
  [{ solver: { tolerance: 1 } }, /tolerance/, ['solver', 'tolerance']],
  [second({ nu: 0.7 }), /Poisson/, ['bodies', 1, 'nu']],
  [second({ rigid: true }), /not for a rigid/, ['bodies', 1, 'E']],
  [second({ radius: -5 }), /concave/, ['bodies']],
  [second({ height: Math.sqrt }), /is NaN at/, ['bodies', 1, 'height']],
  [second({ surface: { ...surface, spacing: [0.1, 0.1] } }), /beyond the measured/, ['bodies', 1, 'surface']],
  [second({ surface: { ...surface, values: [0] } }), /4 values/, ['bodies', 1, 'surface', 'values']],
  [second({ mesh: block }), /"fixed"/, ['bodies', 1, 'mesh']],
  [second({ mesh: block, fixed: 'zmax' }), /cannot be held/, ['bodies', 1, 'fixed']],
  [second({ mesh: meshSphere({ radius: 3 }), fixed: 'surface' }), /flat face/, ['bodies', 1, 'mesh']],
  [
    { ...second({ mesh: block, fixed: 'zmin' }), grid: { size: [5, 1], cells: [8, 8] } },
    /beyond the body/,
    ['bodies', 1, 'mesh'],
  ],
  [{ steps: [{ slide: 1 }] }, /first step/, ['steps', 0]],
  [{ steps: [{ load: -1 }] }, /zero or more/, ['steps', 0, 'load']],
  [{ steps: [{ load: 1, approach: 1 }] }, /not both/, ['steps', 0, 'approach']],
  [{ steps: [{ load: 1, creep: [0, 1] }] }, /"roll"/, ['steps', 0, 'creep']],
  [{ friction: 0.2, steps: [{ load: 1, force: [0.1, 0] }, { load: 0.4 }] }, /below friction/, ['steps', 1]],
  [{ ...second({ wear: 1 }), steps: [{ load: 1, slide: 1 }] }, /"track"/, ['bodies', 1, 'wear']],
  [{ ...second({ surface }), steps: [{ load: 1, roll: 1 }] }, /measured one/, ['bodies', 1, 'surface']],
])('bad input is refused at its place: %#', ([change, message, path]) => {
  expect(() => checkContact({ ...base, ...change })).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message), path }),
  );
});

test.for([
  [5, 3],
  [1, 4],
  [2, 1],
])('on %o cells, the FFT sums the point solutions over the loaded cell', (cells) => {
  const [grid, constants] = [
    gridOf({ size: [cells[0], 0.8 * cells[1]], cells }),
    { direct: 1, lateral: 0.4, coupling: 0.3 },
  ];
  const [count, compliance] = [cells[0] * cells[1], complianceOf(grid, constants, [])];
  const parts = Array.from({ length: 30 }, (_, k) => (k + 0.5) / 30 - 0.5);
  const centre = (k) => [grid.x[k % cells[0]], grid.y[Math.floor(k / cells[0])]];
  const loaded = count >> 1;
  for (const j of [0, 1, 2]) {
    const found = [0, 1, 2].map(() => new Float64Array(count));
    compliance.apply(
      [0, 1, 2].map((axis) => new Float64Array(count).with(loaded, Number(axis === j))),
      found,
    );
    for (const i of [0, 1, 2]) {
      for (const k of [...found[i].keys()].filter((each) => each !== loaded)) {
        const [x, y] = centre(k).map((value, axis) => value - centre(loaded)[axis]);
        const values = parts.flatMap((u) => parts.map((v) => pointInfluence(constants, i, j, [x - u, y - 0.8 * v])));
        expect(found[i][k]).toBeCloseTo((0.8 * values.reduce((a, b) => a + b)) / 900, 3);
      }
    }
  }
});

test('a step that fails is cut, then stops with its reason and keeps what converged', async () => {
  const { stopped, history, fields } = await solveContact({
    ...base,
    steps: [{ load: 0.5 }, { load: 4 }, { load: 0.1 }],
  });
  expect(stopped).toMatch(/Step 2 stopped after .* edge of the grid/);
  expect(fields.map(({ record }) => history[record].step)).toEqual([0, 1]);
  // Hertz's load for a radius that reaches the outer cells, 15/32.
  expect(history.at(-1).load / ((4 * (100 / 0.91) * (15 / 32) ** 3) / 30)).toBeCloseTo(1, 0.5);
});

test('with too few iterations nothing is passed off as converged', async () => {
  const { stopped, history } = await solveContact({ ...base, solver: { maxIterations: 2 } });
  expect([stopped, history]).toEqual([expect.stringMatching(/did not converge in 2/), []]);
});

test('under a given approach, a force beyond friction stops the step at gross slip', async () => {
  const { stopped, history } = await solveContact({
    ...base,
    friction: 0.2,
    steps: [{ approach: 0.01 }, { force: [0, 1] }],
  });
  const { force, load } = history.at(-1);
  expect(stopped).toMatch(/friction can/);
  expect(force[1] / load).toBeCloseTo(0.2, 2);
});

test('bodies that part forget their friction', async () => {
  const steps = [{ load: 0.5 }, { shift: [0.01, 0] }, { load: 0 }, { load: 0.5 }];
  const { history, fields, stopped } = await solveContact({ ...base, friction: 0.2, steps });
  expect(stopped).toBeUndefined();
  expect(fields.map(({ record }) => history[record].force[0])).toEqual(
    [0, 0.1, 0, 0].map((value) => expect.closeTo(value, 4)),
  );
});

test('a tilted sample with a dropout is a flat punch once it is levelled', async () => {
  const values = Array.from({ length: 144 }, (_, k) =>
    k === 40 ? Number.NaN : 0.01 * (k % 12) + 0.02 * Math.floor(k / 12),
  );
  const tilted = { rigid: true, surface: { cells: [12, 12], spacing: [1, 1], values, level: true } };
  const found = await solveContact({ bodies: [tilted, steel], steps: base.steps });
  const flat = await solveContact({
    bodies: [{ rigid: true }, steel],
    grid: { size: [12, 12], cells: [12, 12] },
    steps: base.steps,
  });
  expect(found.history[0].approach / flat.history[0].approach).toBeCloseTo(1, 6);
  expect([found.warnings, flat.warnings]).toEqual([[expect.stringMatching(/1 of the 144/)], []]);
});

test.for([
  [{ steps: [{ load: 0.005 }] }, /fewer than 8 cells/],
  [{ bodies: [{ ...steel, height: (x, y) => -(x * x + y * y) / 200 }, steel] }, /sharp edge/],
  [{ bodies: [{ ...steel, radius: 0.4 }, steel], steps: [{ load: 20 }] }, /small strains/],
])('a doubtful result is warned of: %#', async ([change, warning]) => {
  expect((await solveContact({ ...base, ...change })).warnings).toEqual([expect.stringMatching(warning)]);
});

test('a signal stops the solve', async () => {
  await expect(solveContact(base, { signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
});
