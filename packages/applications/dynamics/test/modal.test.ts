import { solutionOf } from '@greenbound/assembly';
import { joinMeshes, meshBox, meshOutline, meshSphere } from '@greenbound/geometry';
import { dot, norm } from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import { polynomialEigenpairs, samplePoints } from '@greenbound/solvers';
import { describe, expect, test } from 'vitest';
import { checkModal, solveModal } from '../src/index.ts';
import { MOST_LEAK } from '../src/modal/doubts.ts';
import { sampleBothSides } from '../src/modal/null-field.ts';
import { freeBodyOf, matrixAt, planAt } from '../src/modal/system.ts';

const solve = (problem, options) => solveModal(problem, { threads: 1, ...options });
const close = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const omegas = ({ results }) => results.map(({ omega }) => omega);

const duct = {
  physics: 'acoustics',
  mesh: meshBox({ max: [1, 0.3], size: 0.15 }),
  materials: { fluid: { rho: 1, c: 1 } },
  analysis: { omegaMax: 7 },
};
const bar = {
  mesh: meshBox({ max: [1, 0.2], size: 0.2 }),
  plane: 'stress',
  materials: { solid: { E: 1, nu: 0, rho: 1 } },
  conditions: [
    { at: 'xmin', displacement: [0, 0] },
    { at: ['ymin', 'ymax'], displacement: { y: 0 } },
  ],
  analysis: { omegaMax: 5 },
};

test('a bar has the shape sin(πx/2L), with its stress, on the surface and inside', async () => {
  const solution = await solve({
    ...bar,
    probes: [[0.5, 0.1]],
    fieldPoints: [
      [0.25, 0.07],
      [2, 0],
      [0.5, 0],
    ],
  });
  const [{ probes, fieldPoints, surface }] = solution.results;
  expect(omegas(solution)).toEqual(close([Math.PI / 2, 1.5 * Math.PI], 3));
  expect(probes[0].displacement).toEqual(close([Math.SQRT1_2, 0], 3));
  expect(probes[0].stress).toEqual(close([(Math.PI / 2) * Math.SQRT1_2, 0, 0], 3));
  const moved = (x) => ({ displacement: close([Math.sin((Math.PI * x) / 2), 0], 3) });
  expect(fieldPoints).toEqual([moved(0.25), null, moved(0.5)]);
  expect(surface).toMatchObject(solution.surfaceMesh.nodes.map(([x]) => moved(x)));
  expect(solution).toMatchObject({ rigidModes: 0, warnings: [] });
});

test('a disc on soft springs has its rigid frequencies, far below its elastic ones', async () => {
  const conditions = [{ at: 'all', spring: 1e-8 }];
  const mesh = meshOutline({ path: { radius: 1 }, size: 1, arcStep: 30, name: 'all' });
  const found = omegas(await solve({ ...bar, mesh, conditions, analysis: { omegaMax: 1e-3 } }));
  expect(found.map((omega) => omega * 1e4)).toEqual(close([Math.SQRT2, Math.SQRT2, 2], 3));
});

test('a double frequency has two independent real shapes', async () => {
  const mesh = meshOutline({ path: { radius: 1 }, size: 1, arcStep: 30 });
  const { results } = await solve({ ...duct, mesh, analysis: { omegaMax: 2 } });
  expect(results.map(({ omega }) => omega)).toEqual(close([1.84118, 1.84118], 2));
  const [first, second] = results.map(({ surface }) => surface.map(({ pressure }) => pressure));
  expect(Math.abs(dot(first, second)) / norm(first) / norm(second)).toBeLessThan(0.01);
});

test('without null-field equations, a hole has a real root, which its field outside gives away', async () => {
  const mesh = meshOutline({ path: { radius: 1 }, holes: [{ radius: 0.6 }], size: 1, arcStep: 30 });
  const [body, team] = [freeBodyOf({ ...duct, mesh }), startTeam({ threads: 1 })];
  const samples = await Promise.all(samplePoints(4).map((x) => matrixAt(body, body.plan, 3.9 + 0.2 * x, team)));
  const roots = [];
  for (const { value, vector } of await polynomialEigenpairs(samples, { centre: 0, radius: 1 }, team)) {
    const omega = 3.9 + 0.2 * value[0];
    const solution = solutionOf(planAt(body.prepared, body.plan, omega), vector, body.options);
    roots.push([omega, (await sampleBothSides(body, solution, omega)).leak < MOST_LEAK]);
  }
  const mode = [expect.closeTo(3.7539, 2), true];
  expect(roots).toEqual([mode, mode, [expect.closeTo(2.4048 / 0.6, 2), false]]);
});

test('separate bodies each bring their modes', async () => {
  const mesh = joinMeshes([0, 1, 2].map((y) => meshBox({ min: [0, y], max: [1, y + 0.3], size: 0.3 })));
  const solution = await solve({ ...duct, mesh, analysis: { omegaMax: 4 } });
  expect(omegas(solution)).toEqual(close([Math.PI, Math.PI, Math.PI], 2));
  expect(solution.rigidModes).toBe(3);
});

test('symmetry planes keep the modes of their own class', async () => {
  const mesh = meshBox({ max: [1, 0.3], size: 0.15 });
  const solution = await solve({ ...duct, mesh, symmetry: [{ normal: 'x', antisymmetric: true }] });
  expect(omegas(solution)).toEqual(close([Math.PI / 2, 1.5 * Math.PI], 3));
  expect(solution.rigidModes).toBe(0);
});

test('a range may start above 0, be given in cycles, and hold no mode', async () => {
  const ranged = await solve({ ...duct, analysis: { frequencyMin: 0.7, frequencyMax: 1.2, fields: 0 } });
  expect(ranged.results).toEqual([expect.objectContaining({ frequency: expect.closeTo(1, 3) })]);
  expect(ranged.results[0].surface).toBeUndefined();
  expect((await solve({ ...duct, analysis: { omegaMax: 0.01 } })).results).toEqual([]);
});

test('a range far narrower than the error of a root still finds it', async () => {
  const coarse = { ...duct, mesh: meshBox({ max: [1, 0.3], size: 0.25 }), elements: { order: 1 } };
  const [{ omega, imaginaryPart }] = (await solve({ ...coarse, analysis: { omegaMax: 4 } })).results;
  const margin = Math.abs(imaginaryPart) / 5;
  const narrow = await solve({ ...coarse, analysis: { omegaMin: omega - margin, omegaMax: omega + margin } });
  expect(omegas(narrow)).toEqual(close([omega], 4));
});

test.each([1, 2])('intervals of degree %i find a root on their common end once', async (degree) => {
  const analysis = { omegaMin: Math.PI - 0.2, omegaMax: 3.5, interval: 0.1, degree };
  expect(omegas(await solve({ ...duct, method: 'piezoelectric-modes', analysis }))).toEqual(close([Math.PI], 3));
});

test('loads and damping are left out, with a warning', async () => {
  const solution = await solve({
    ...bar,
    materials: { solid: { ...bar.materials.solid, damping: { lossFactor: 0.3 } } },
    conditions: [...bar.conditions, { at: 'xmax', traction: [1, 0] }],
    analysis: { omegaMax: 2 },
  });
  expect(omegas(solution)).toEqual(close([Math.PI / 2], 3));
  expect(solution.warnings).toEqual([expect.stringMatching(/^Loads are left out/), expect.stringMatching(/^Damping/)]);
});

test('coarse meshes are warned of', () => {
  expect(checkModal({ ...duct, analysis: { omegaMax: 40 } }).warnings[0]).toMatch(/only 3.1 nodes/);
  const strip = { ...bar, mesh: meshBox({ max: [1, 0.01], size: 0.1 }), conditions: [], analysis: { omegaMax: 1 } };
  expect(checkModal(strip).warnings[0]).toMatch(/bending frequencies may be off/);
});

test('a search reports its progress, and can be stopped', async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error('enough'));
  await expect(solve(duct, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
});

describe('refusals', () => {
  const linear = (analysis) => ({ method: 'piezoelectric-modes', analysis: { omegaMax: 7, ...analysis } });
  test.each([
    [{ analysis: {} }, /needs either "omegaMax"/, ['analysis']],
    [{ analysis: { omegaMax: 1, frequencyMax: 1 } }, /not both/, ['analysis', 'frequencyMax']],
    [{ analysis: { omegaMax: -1 } }, /above 0/, ['analysis', 'omegaMax']],
    [{ analysis: { omegaMax: Number.NaN } }, /number/, ['analysis', 'omegaMax']],
    [{ analysis: { omegaMax: 1, omegaMin: 2 } }, /below the highest/, ['analysis', 'omegaMin']],
    [{ analysis: { omegaMax: 1e4 } }, /Check the units/, ['analysis']],
    [{ analysis: { omegaMax: 1, fields: 0.5 } }, /number of modes/, ['analysis', 'fields']],
    [{ analysis: { omegaMax: 1, interval: 1 } }, /piezoelectric-modes" only/, ['analysis', 'interval']],
    [{ method: 'lanczos' }, /Unknown method/, ['method']],
    [linear({ interval: 5 }), /would lose modes/, ['analysis', 'interval']],
    [linear({ interval: 0 }), /at least 1e-5/, ['analysis', 'interval']],
    [linear({ degree: 9 }), /1, 2, 3 or 4/, ['analysis', 'degree']],
    [
      { ...linear({ eigensolver: 'qz', degree: 4 }), mesh: meshSphere({ radius: 1 }) },
      /QZ serves/,
      ['analysis', 'eigensolver'],
    ],
    [{ regions: [{ material: 'fluid', exterior: true }] }, /carries waves away/, ['regions', 0, 'exterior']],
    [{ conditions: [{ at: 'xmin', impedance: 1 }] }, /without losses/, ['conditions', 0, 'impedance']],
    [{ physics: 'unsaturated-waves' }, /damps a soil/, ['physics']],
    [{ incident: [] }, /needs a harmonic/, ['incident']],
    [{ solver: { method: 'hmatrix' } }, /dense matrices/, ['solver', 'method']],
    [{ probes: [[3, 3]] }, /outside the material/, ['probes', 0]],
  ])('case %#', (change, message, path) => {
    expect(() => checkModal({ ...duct, ...change })).toThrow(
      expect.objectContaining({ message: expect.stringMatching(message), path }),
    );
  });
});
