import { meshBox, meshOutline } from '@greenbound/geometry';
import { expect, test } from 'vitest';
import { checkFrames, solveFrames } from '../src/frames/index.ts';

const materials = { concrete: { E: 30e9, nu: 0.2 }, brick: { E: 4e9, nu: 0.15 } };
const member = { material: 'concrete', depth: 0.4, thickness: 0.3 };
const wall = { material: 'brick', thickness: 0.2, friction: 0.5 };
const portal = { width: 4, height: 2.6, columns: member, beam: member, size: 1 };
const block = {
  mesh: meshBox({ max: [2, 1], size: 0.25 }),
  regions: [{ material: 'brick', thickness: 0.2 }],
  fixed: 'ymin',
  loaded: 'ymax',
};
const resting = {
  ...block,
  joints: [{ at: 'ymin', friction: 0.5 }],
  tractions: [{ at: 'ymax', traction: [0, -1e5] }],
};
const bay = (a) => ({ materials, bays: { a } });
const storey = { mass: 1, bays: [{ stiffness: 1 }] };
const planned = { mass: 1, centre: [0, 0], inertia: 1 };
const shaken = (spectrum) => ({ storeys: [storey], spectrum });
const refusal = (message, path) => ({ name: 'InputError', message: expect.stringMatching(message), path });

test.for([
  [{}, /needs "bays"/, []],
  [{ ...bay(portal), materials: { concrete: { E: -1, nu: 0 } } }, /positive/, ['materials', 'concrete', 'E']],
  [bay({ ...portal, width: 0 }), /positive/, ['bays', 'a', 'width']],
  [bay({ ...portal, fixed: 'base' }), /Unknown key/, ['bays', 'a', 'fixed']],
  [bay({ ...portal, size: 1e-6 }), /elements/, ['bays', 'a', 'size']],
  [bay({ ...portal, columns: [member] }), /list of two/, ['bays', 'a', 'columns']],
  [bay({ ...portal, beam: { ...member, material: 'concret' } }), /mean "concrete"/, ['bays', 'a', 'beam', 'material']],
  [bay({ ...portal, wall: { ...wall, thickness: 0 } }), /positive/, ['bays', 'a', 'wall', 'thickness']],
  [bay({ ...portal, wall: { ...wall, friction: -1 } }), /zero or more/, ['bays', 'a', 'wall', 'friction']],
  [
    bay({ ...portal, wall: { ...wall, openings: [{ min: [3, 1], max: [5, 2] }] } }),
    /beyond/,
    ['bays', 'a', 'wall', 'openings', 0],
  ],
  [
    bay({ ...portal, wall: { ...wall, openings: [{ min: [0, 0], max: [4, 2.6] }] } }),
    /no wall/,
    ['bays', 'a', 'wall', 'openings'],
  ],
  [bay({ ...block, mesh: meshBox({ max: [1, 1, 1] }) }), /curves/, ['bays', 'a', 'mesh']],
  [bay({ ...block, loaded: 'ymin' }), /not a free edge/, ['bays', 'a', 'loaded']],
  [bay({ ...block, joints: [{ at: 'xmin', friction: 0 }] }), /neither/, ['bays', 'a', 'joints', 0, 'at']],
  [
    bay({ ...block, regions: Array(2).fill({ ...block.regions[0], boundary: ['xmin', 'xmax', 'ymin', 'ymax'] }) }),
    /one side/,
    ['bays', 'a', 'regions'],
  ],
  [bay(resting), /size of its sideways/, ['bays', 'a', 'tractions']],
  [{ storeys: [{ ...storey, mass: 0 }] }, /positive/, ['storeys', 0, 'mass']],
  [{ storeys: [{ mass: 1, bays: [{ bay: 'b' }] }] }, /Unknown bay/, ['storeys', 0, 'bays', 0, 'bay']],
  [{ storeys: [{ mass: 1, bays: [{ stiffness: 1, angle: 90 }] }] }, /needs "at"/, ['storeys', 0, 'bays', 0]],
  [
    { storeys: [{ ...planned, bays: [0, 1].map((y) => ({ stiffness: 1, at: [0, y] })) }] },
    /free to move/,
    ['storeys', 0, 'bays'],
  ],
  [
    { storeys: [{ ...planned, bays: [0, 60, 90].map((angle) => ({ stiffness: 1, at: [1, 1], angle })) }] },
    /free to move/,
    ['storeys', 0, 'bays'],
  ],
  [shaken({ acceleration: 1, damping: 5 }), /0.05 for 5 %/, ['spectrum', 'damping']],
  [shaken({ acceleration: 1, directions: [90] }), /only along x/, ['spectrum', 'directions', 0]],
  [
    shaken({
      acceleration: [
        [1, 1],
        [1, 2],
      ],
    }),
    /must rise/,
    ['spectrum', 'acceleration', 1],
  ],
])('bad input is refused at its place: %#', ([problem, message, path]) => {
  expect(() => checkFrames(problem)).toThrow(expect.objectContaining(refusal(message, path)));
});

test('a spectrum is not extrapolated', async () => {
  const problem = shaken({
    acceleration: [
      [0, 1],
      [4, 1],
    ],
  });
  await expect(solveFrames(problem)).rejects.toMatchObject(refusal(/period 6.28319/, ['spectrum', 'acceleration']));
});

test('a block on a joint obeys Coulomb until it slides away', async () => {
  const weight = 1e5 * 0.2 * 2;
  const { joints } = (await solveFrames(bay({ ...resting, load: 0.45 * weight }))).bays.a.pushes[0];
  expect(new Set(joints.map(({ state }) => state))).toEqual(new Set(['open', 'slipping', 'stuck']));
  for (const { pressure, shear, opening, slip } of joints) {
    expect(Math.abs(shear)).toBeLessThanOrEqual(0.5 * pressure + 1e-6 * weight);
    expect(Math.min(opening, shear * slip)).toBeGreaterThan(-1e-12);
  }
  await expect(solveFrames(bay({ ...resting, load: 0.55 * weight }))).rejects.toThrow(/The bay "a".*slide/);
});

test('the stress on a leaning pier with a round hole is free of traction at the hole', async () => {
  const mesh = meshOutline({
    path: [
      [0, 0],
      [2, 0],
      [2.5, 3],
      [1, 3],
    ],
    holes: [{ centre: [1.4, 1.5], radius: 0.3 }],
    size: 0.4,
    arcStep: 20,
  });
  const solved = (await solveFrames(bay({ ...block, mesh, fixed: 'edge1', loaded: 'edge3' }))).bays.a;
  const stressAt = (x, y) =>
    solved.pushes[0].nodes[solved.mesh.nodes.findIndex((p) => Math.hypot(p[0] - x, p[1] - y) < 1e-6)].stress;
  const [xx, yy] = stressAt(1.7, 1.5);
  expect(Math.abs(xx / yy)).toBeLessThan(1e-3);
});

test('slender columns on long elements are warned of', async () => {
  const slender = { ...portal, columns: { ...member, depth: 0.1 }, size: 0.5 };
  expect((await solveFrames(bay(slender))).warnings).toEqual([expect.stringMatching(/miss balance/)]);
});

test('a signal stops the solve', async () => {
  await expect(solveFrames(bay(portal), { signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
});
