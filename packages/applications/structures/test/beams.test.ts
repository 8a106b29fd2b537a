import { SolveError } from '@greenbound/numerics';
import { checkBeam, solveBeam } from '@greenbound/structures';
import { expect, test } from 'vitest';

const span = {
  ...{ length: 1, EA: 1e6, EI: 1, elements: 40, steps: 1, probes: [0.5] },
  supports: [
    { at: 0, type: 'hinged' },
    { at: 1, type: 'roller' },
  ],
};

test.for([2, 200])('a straight column under %d times its Euler load is not reported as standing', async (times) => {
  const error = await solveBeam({ ...span, pointLoads: [{ at: 1, force: { x: -times * Math.PI ** 2 } }] }).catch(
    (e) => e,
  );
  expect(error).toBeInstanceOf(SolveError);
  expect(times * Number(/buckles beyond (\S+)/.exec(error.message)[1])).toBeCloseTo(1, 1);
});

test('a shortened strut follows the stable branch, towards its small side load', async () => {
  const supports = [
    { at: 0, type: 'hinged' },
    { at: 1, type: 'hinged', u: -1e-4 },
  ];
  const { probes } = await solveBeam({ ...span, supports, load: { z: 1e-3 } });
  expect(probes[0].w / ((2 / Math.PI) * Math.sqrt(1e-4 - Math.PI ** 2 / 1e6))).toBeCloseTo(1, 2);
});

test('two spans put five eighths of the load on the middle support, in any units', async () => {
  const supports = [0, 4000, 8000].map((at) => ({ at, type: 'roller' }));
  const { reactions, at } = await solveBeam({
    ...span,
    length: 8000,
    EA: 1e9,
    EI: 1e13,
    supports,
    load: { z: 2 },
    theory: 'linear',
  });
  expect(reactions.map(({ force }) => Math.round(force.z))).toEqual([-3000, -10000, -3000]);
  expect(at(4000).moment).toBeCloseTo(-4e6, 0);
});

test('the kink of a haunch is found', async () => {
  const EI = (x) => 1 / Math.min(1, 0.37 + x);
  const pointLoads = [{ at: 1, moment: 1e-3 }];
  const { at } = await solveBeam({ ...span, EI, supports: [{ at: 0, type: 'fixed' }], pointLoads, elements: 100 });
  expect(1e3 * at(1).slope).toBeCloseTo(1 - 0.63 ** 2 / 2, 3);
});

test('too few elements and steep slopes earn warnings', async () => {
  const stiff = await solveBeam({ ...span, foundation: { linear: 1e6 }, load: { z: 1 }, elements: 16 });
  expect(stiff.warnings).toEqual([expect.stringMatching(/Raise "elements"/)]);
  expect((await solveBeam({ ...span, load: { z: 12 }, theory: 'linear' })).warnings).toEqual([
    expect.stringMatching(/slope reaches 0.5/),
  ]);
});

test('a signal stops the solve', async () => {
  await expect(solveBeam(span, { signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
});

test.for([
  [{ length: 0 }, /above zero/, ['length']],
  [{ EI: (x) => 0.5 - x }, /"EI" must be a number above zero, but is .* at \(0.5/, ['EI']],
  [{ load: { y: 1 } }, /Unknown key "y"/, ['load', 'y']],
  [{ load: 5 }, /Expected a map/, ['load']],
  [{ supports: [{ at: 2, type: 'fixed' }] }, /off the beam/, ['supports', 0, 'at']],
  [{ supports: [{ at: 0, type: 'fxed' }] }, /Did you mean "fixed"/, ['supports', 0, 'type']],
  [{ supports: [{ at: 0 }] }, /holds nothing/, ['supports', 0]],
  [{ supports: [{ at: 0, type: 'fixed', spring: { w: 1 } }] }, /does nothing/, ['supports', 0, 'spring', 'w']],
  [{ supports: [...span.supports, { at: 1, slope: 0 }] }, /already/, ['supports', 2, 'at']],
  [{ supports: [{ at: 0, type: 'hinged' }] }, /can turn/, ['supports']],
  [{ supports: [], foundation: { cubic: 1 } }, /move along z/, ['supports']],
  [{ supports: [], foundation: { linear: 1 }, load: { x: 1 } }, /axial load/, ['supports']],
  [{ foundation: { linear: -1 } }, /not negative/, ['foundation', 'linear']],
  [{ foundation: { reaction: () => 1 } }, /zero at w = 0/, ['foundation', 'reaction']],
  [{ pointLoads: [{ at: 0.5 }] }, /Give a "force"/, ['pointLoads', 0]],
  [{ elements: 1e5 }, /whole number/, ['elements']],
  [{ probes: [Number.NaN] }, /finite/, ['probes', 0]],
])('refuses %o', ([change, message, path]) => {
  expect(() => checkBeam({ ...span, ...change })).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message), path }),
  );
});
