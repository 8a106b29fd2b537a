import { meshBox, meshOutline } from '@greenbound/geometry';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { checkStatics, refineStatics, solveStatics } from '../src/index.ts';
import { dampedLeastSquares } from '../src/meshless-sources/damped-qr.ts';
import { geneticSearch } from '../src/meshless-sources/genetic.ts';

const plate = {
  method: 'meshless-sources',
  mesh: meshBox({ max: [2, 1], size: 0.5 }),
  plane: 'stress',
  materials: { steel: { E: 200, nu: 0.3 } },
  conditions: [{ at: ['xmin', 'xmax'], pressure: -1 }],
};
const hook = [
  [1, 1],
  [4, 1],
  [4, 2],
  [2, 2],
  [2, 4],
  [1, 4],
];

test.for([
  [{ mesh: meshBox({ max: [1, 1, 1], size: 1 }), plane: undefined }, /plane stress or plane strain/, ['method']],
  [{ plane: 'axisymmetric', conditions: [] }, /plane stress or plane strain/, ['method']],
  [{ regions: [{ material: 'steel', exterior: true }] }, /bounded/, ['regions']],
  [{ symmetry: ['y'] }, /no symmetry planes/, ['symmetry']],
  [{ pointLoads: [{ point: [1, 0.5], force: [1, 0] }] }, /no point or line loads/, ['pointLoads', 0]],
  [{ solver: { tolerance: 1e-3 } }, /no use for "solver"/, ['solver']],
  [{ bodyForce: [0, -1] }, /do not balance/, ['conditions']],
  [{ bodyForce: [([x]) => Math.sqrt(x - 1), 0] }, /gives NaN/, ['bodyForce', 0]],
  [{ bodyForce: [0, -1], method: undefined }, /needs "method: meshless-sources"/, ['bodyForce']],
  [{ sources: { ratio: [0.5, 3] } }, /outside the material/, ['sources', 'ratio']],
  [{ sources: { precision: 0 } }, /positive/, ['sources', 'precision']],
  [{ sources: { count: 2.5 } }, /whole number/, ['sources', 'count']],
  [{ sources: { radius: 2 } }, /Unknown key/, ['sources', 'radius']],
  [
    {
      mesh: meshOutline({ path: { centre: [2.5, 2.5], radius: 4 }, holes: [hook] }),
      conditions: [],
      sources: { curve: 'circle' },
    },
    /no circle fits/,
    ['sources', 'curve'],
  ],
])('bad input is refused at its place: %#', ([change, message, path]) => {
  expect(() => checkStatics({ ...plate, ...change })).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message), path }),
  );
});

test('a finer mesh is not taken for convergence', async () => {
  await expect(refineStatics(plate, { tolerance: 0.01 })).rejects.toThrow(/sources.count/);
});

test('a free plate stretches about its middle in each load case, beside an error estimate', async () => {
  const loadCases = [{}, { conditions: [{ at: ['ymin', 'ymax'], pressure: 2 }] }];
  const problem = { ...plate, loadCases, sources: { count: 24, ratio: 4 }, probes: [[2, 1]] };
  const { results, warnings, estimate } = await solveStatics(problem, { estimate: true });
  const expected = [
    [1 / 200, -0.15 / 200],
    [1.6 / 200, -1.15 / 200],
  ];
  expect(results.map(({ probes }) => probes[0].displacement)).toEqual(
    expected.map((u) => u.map((value) => expect.closeTo(value, 8))),
  );
  expect(warnings).toEqual([]);
  expect(estimate.trial.surface.field).toBeGreaterThan(0);
});

test.for([{ traction: [0, 1] }, { displacement: { y: 1 } }])(
  'a poor fit of a clamped beam does not pass in silence: %o',
  async (tip) => {
    const conditions = [
      { at: 'xmin', displacement: [0, 0] },
      { at: 'xmax', ...tip },
    ];
    const beam = {
      ...plate,
      mesh: meshBox({ max: [20, 1], size: 1 }),
      conditions,
      sources: { curve: 'circle', count: 16, ratio: 1.2 },
    };
    const said = await solveStatics(beam).then(({ warnings }) => String(warnings), String);
    expect(said).toMatch(/miss the boundary conditions/);
  },
);

test('the damped QR gives the solution of the SVD, for a matrix with two equal columns too', () => {
  const columns = [1, 2, 3, 3].map((k) => Float64Array.from({ length: 9 }, (_, i) => Math.cos(k * i + k)));
  const b = columns[0].map((value, i) => value + 2 * columns[2][i]);
  const matrix = new Matrix(columns.map((column) => [...column])).transpose();
  const wanted = new SingularValueDecomposition(matrix).solve(Matrix.columnVector([...b])).to1DArray();
  expect([...dampedLeastSquares(columns, [b])[0]]).toEqual(wanted.map((value) => expect.closeTo(value, 4)));
});

test('the genetic search finds a narrow optimum among a million codes', async () => {
  const { best } = await geneticSearch(20, 3, async (code) => Math.abs(code - 700_001) / 1e6 + 1e-9);
  expect(Math.abs(best - 700_001)).toBeLessThan(50);
});
