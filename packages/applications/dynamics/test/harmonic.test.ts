import { fieldsOf, probe, solveBoundary } from '@greenbound/assembly';
import { checkHarmonic, prepareDynamics, responseAt, solveHarmonic } from '@greenbound/dynamics';
import { joinMeshes, meshBox, meshOutline } from '@greenbound/geometry';
import { besselK, Complex, hankel2, InputError } from '@greenbound/numerics';
import { expect, test } from 'vitest';
import { systemAt } from '../dist/harmonic/prepare.js';

const circle = (name, radius, centre = [0, 0]) =>
  meshOutline({ name, path: { radius, centre }, arcStep: 22.5, size: 9 });
const air = { rho: 1, c: 1 };
const rock = { E: 2.5, nu: 0.25, rho: 1 };
const sound = {
  physics: 'acoustics',
  analysis: { omega: 1 },
  mesh: circle('wall', 1),
  materials: { air },
  regions: [{ material: 'air', exterior: true }],
  conditions: [{ at: 'wall', normalVelocity: -1 }],
  probes: [[2, 0]],
};
const solid = {
  ...sound,
  physics: 'elasticity',
  plane: 'strain',
  materials: { rock },
  regions: [{ material: 'rock', exterior: true }],
  conditions: [{ at: 'wall', pressure: 1 }],
};
const ceramic = { ...solid, physics: 'piezoelectric', plane: 'generalized', materials: { rock: { preset: 'PZT-4' } } };
const immersed = {
  ...solid,
  mesh: joinMeshes([circle('wall', 1), circle('buoy', 0.5, [4, 0])]),
  materials: { rock, air },
  regions: [
    { material: 'air', boundary: ['wall', 'buoy'], exterior: true },
    { material: 'rock', boundary: 'wall' },
  ],
};
const gap = (found, exact) => Complex.abs(Complex.subtract(found, exact)) / Complex.abs(exact);
/** The pressure at r = 2 from a unit cylinder whose wall advances at unit speed. */
const radiated = (s) => Complex.divide(besselK(0, Complex.scale(s, 2))[0], besselK(1, s)[1]);

test.each([[[2, 0]], [[0.5, -3]], [[0, -2.404825557695773]], [[0, 1e-7]]])('the response at s = %j', async (s) => {
  const { probes } = await responseAt(prepareDynamics(sound), s);
  expect(gap(probes[0].pressure, radiated(s))).toBeLessThan(1e-3);
});

test('at a resonance of the filling, only the null-field equations give the right wave', async () => {
  const [prepared, k] = [prepareDynamics(sound), 2.404825557695773];
  const exact = Complex.multiply([0, 1], Complex.divide(hankel2(0, 2 * k)[0], hankel2(1, k)[1]));
  const errors = [];
  for (const nullFieldAt of [undefined, 0]) {
    const { boundary, conditions } = systemAt(prepared, [0, k], { nullFieldAt });
    const [{ states }] = await probe(fieldsOf(await solveBoundary(boundary, conditions)), prepared.places);
    errors.push(gap(states[0].field, exact));
  }
  expect(errors[0]).toBeLessThan(1e-3);
  expect(errors[1]).toBeGreaterThan(0.05);
});

test('a sweep gives amplitudes their frequency, keeps some fields, reports progress and can be stopped', async () => {
  const problem = {
    ...sound,
    analysis: { frequency: { from: 0.01, to: 0.16, points: 5, spacing: 'log' }, fields: 2 },
    conditions: [{ at: 'wall', velocity: [0, 1].map((k) => (point, _, omega) => [0, omega * point[k]]) }],
    fieldPoints: [
      [0, 0],
      [0, 2],
    ],
  };
  const fractions = [];
  const { results, warnings } = await solveHarmonic(problem, {
    threads: 1,
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(results.map(({ frequency }) => frequency)).toEqual([0.01, 0.02, 0.04, 0.08, 0.16]);
  for (const { omega, probes } of results)
    expect(gap(probes[0].pressure, Complex.multiply([0, omega], radiated([0, omega])))).toBeLessThan(1e-3);
  expect(results.map(({ surface }) => surface !== undefined)).toEqual([true, false, false, false, true]);
  expect(results[4].fieldPoints[0]).toBeNull();
  expect(gap(results[4].fieldPoints[1].pressure, results[4].probes[0].pressure)).toBeLessThan(1e-9);
  expect(warnings).toEqual([]);
  expect(fractions.at(-1)).toBe(1);
  await expect(solveHarmonic(problem, { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
});

test('a sweep is warned once of too few nodes to a wavelength', () => {
  const { warnings } = checkHarmonic({ ...sound, analysis: { omega: [5, 6, 10] } });
  expect(warnings).toEqual([expect.stringMatching(/At ω = 10 .* only 3.2 nodes .* from ω = 6 .* shorter than 0.21/)]);
  expect(checkHarmonic({ ...solid, analysis: { omega: 6 } }).warnings).toHaveLength(1);
});

test('a free body that is driven slowly is warned of', async () => {
  const free = { ...solid, regions: undefined, probes: [] };
  const warned = async (omega) => (await solveHarmonic({ ...free, analysis: { omega } })).warnings.join();
  expect(await warned(1e-3)).toMatch(/rigid motion/);
  expect(await warned(0.5)).toBe('');
});

test('a slender cantilever is warned of long elements, along it and at its clamp', async () => {
  const strip = (size, more) => ({
    plane: 'stress',
    mesh: meshBox({ max: [0.3, 0.01], size }),
    materials: { steel: { E: 210e9, nu: 0.3, rho: 7800 } },
    conditions: [
      { at: 'xmin', displacement: [0, 0] },
      { at: 'xmax', traction: [0, 1000] },
    ],
    analysis: { frequency: 50 },
    ...more,
  });
  const [along, atClamp] = [/times as long as the body is thick/, /at the clamp near \(0.0\d*, /].map((text) =>
    expect.stringMatching(text),
  );
  expect((await solveHarmonic(strip(0.05))).warnings).toEqual([along, atClamp]);
  expect(checkHarmonic(strip(0.02, { elements: { order: 3 } })).warnings).toEqual([atClamp]);
  expect(checkHarmonic(strip(0.01, { conditions: [{ at: 'xmin', normalDisplacement: 0 }] })).warnings).toEqual([]);
  expect(checkHarmonic(strip(0.003)).warnings).toEqual([]);
});

test('a source on a symmetry plane is the whole source, and one just above it is mirrored', async () => {
  const heard = async (height) => {
    const pointLoads = [{ point: [0, 0, height], volumeVelocity: 4 * Math.PI }];
    const problem = { ...sound, mesh: undefined, conditions: [], symmetry: ['z'], pointLoads, probes: [[1, 0, 0]] };
    return Complex.abs((await solveHarmonic(problem)).results[0].probes[0].pressure);
  };
  expect(await heard(0)).toBeCloseTo(1, 9);
  expect(await heard(1e-3)).toBeCloseTo(2, 5);
});

test('rubber that is held all round is warned of', () => {
  const held = { ...solid, materials: { rock: { ...rock, nu: 0.4999 } }, regions: undefined, probes: [] };
  expect(checkHarmonic({ ...held, conditions: [{ at: 'wall', normalDisplacement: 0 }] }).warnings).toEqual([
    expect.stringMatching(/mean pressure/),
  ]);
  expect(checkHarmonic(held).warnings).toEqual([]);
});

const wave = (more) => ({ incident: [{ wave: 'S', direction: [1, 0], ...more }] });
const made = (more) => ({ materials: { rock: { ...rock, ...more } } });
const given = (more) => ({ conditions: [{ at: 'wall', ...more }] });

test.each([
  [solid, { analysis: {} }, /either "omega"/, 'analysis'],
  [solid, { analysis: { omega: 1, frequency: 1 } }, /either "omega"/, 'analysis'],
  [solid, { analysis: { omega: [1, 0] } }, /above 0/, 'analysis.omega.1'],
  [solid, { analysis: { omega: [] } }, /empty/, 'analysis.omega'],
  [solid, { analysis: { omega: { from: 1, to: 2, points: 1 } } }, /whole number/, 'analysis.omega.points'],
  [solid, { analysis: { omega: 1e6 } }, /Check the units/, 'analysis'],
  [solid, made({ rho: undefined }), /density/, 'materials.rock'],
  [solid, made({ rho: 0 }), /positive/, 'materials.rock.rho'],
  [solid, made({ nu: 0.5 }), /infinitely fast/, 'materials.rock.nu'],
  [solid, made({ c: 1 }), /acoustics/, 'materials.rock.c'],
  [solid, made({ damping: 0.02 }), /is a map/, 'materials.rock.damping'],
  [solid, made({ damping: { lossFactor: -1 } }), /negative/, 'materials.rock.damping.lossFactor'],
  [solid, { plane: 'axisymmetric' }, /no axisymmetric/, 'plane'],
  [solid, { gravity: [0, 1] }, /Unknown key/, 'gravity'],
  [solid, { regions: [{ material: 'rock', halfSpace: true }] }, /Unknown key/, 'regions.0.halfSpace'],
  [solid, given({ impedance: 1 }), /Unknown key/, 'conditions.0.impedance'],
  [solid, given({ pressure: [1, 2, 3] }), /\[re, im\]/, 'conditions.0.pressure'],
  [solid, given({ pressure: [1, () => Number.NaN] }), /gives NaN/, 'conditions.0.pressure'],
  [solid, given({ dashpot: -1 }), /negative/, 'conditions.0.dashpot'],
  [
    solid,
    { conditions: [1, [1, 1]].map((x) => ({ at: 'wall', displacement: { x } })) },
    /Conflicting/,
    'conditions.1.displacement.x',
  ],
  [solid, wave({ wave: undefined }), /needs "wave: P"/, 'incident.0'],
  [solid, wave({ direction: [0, 0] }), /not be zero/, 'incident.0.direction'],
  [solid, wave({ polarization: [1, 1] }), /right angle/, 'incident.0.polarization'],
  [solid, { ...wave(), regions: undefined, probes: [] }, /exterior/, 'incident'],
  [solid, { ...wave(), ...made({ G: 2 }) }, /isotropic/, 'incident'],
  [solid, { ...wave(), mesh: undefined, conditions: [], symmetry: ['x'] }, /lacks the symmetry/, 'symmetry'],
  [
    solid,
    { mesh: undefined, conditions: [], symmetry: ['x'], pointLoads: [{ point: [0, 1], force: { x: [0, 1] } }] },
    /forbids/,
    'pointLoads.0',
  ],
  [solid, { farField: [[1, 0]], regions: undefined, probes: [] }, /exterior/, 'farField'],
  [solid, { probes: [[0, 0]] }, /outside the material/, 'probes.0'],
  [ceramic, { regions: undefined, probes: [] }, /Nothing sets the level of electricPotential/, 'conditions'],
  [ceramic, given({ electricPotential: 1 }), /no level far away/, 'conditions'],
  [
    ceramic,
    { materials: { rock: { preset: 'PZT-4', damping: { lossFactor: 0.01 } } } },
    /only the damping/,
    'materials.rock.damping',
  ],
  [sound, { plane: 'strain' }, /no "plane"/, 'plane'],
  [sound, { materials: { air: { rho: 1 } } }, /speed of sound/, 'materials.air'],
  [sound, given({ traction: [1, 0] }), /Unknown key/, 'conditions.0.traction'],
  [sound, given({ impedance: 0 }), /pressure: 0/, 'conditions.0.impedance'],
  [sound, given({ impedance: [-1, 1] }), /give out energy/, 'conditions.0.impedance'],
  [sound, given({ pressure: 1, normalVelocity: 1 }), /no effect/, 'conditions.0.normalVelocity'],
  [sound, wave(), /Unknown wave/, 'incident.0.wave'],
  [immersed, { plane: 'antiplane' }, /does not move a fluid/, 'plane'],
  [immersed, { conditions: [{ at: ['wall', 'buoy'], pressure: 1 }] }, /each its own/, 'conditions.0.at'],
  [
    immersed,
    { conditions: [...solid.conditions, { at: 'buoy', impedance: 0 }] },
    /pressure: 0/,
    'conditions.1.impedance',
  ],
  [
    immersed,
    {
      probes: [
        [2, 0],
        [4, 0],
      ],
    },
    /outside the material/,
    'probes.1',
  ],
  [
    immersed,
    {
      pointLoads: [
        { point: [0, 0], force: [1, 0] },
        { point: [0, 0], volumeVelocity: 1 },
      ],
    },
    /outside the material/,
    'pointLoads.1',
  ],
  [immersed, { regions: [{ ...immersed.regions[0], boundary: 'buoy' }, immersed.regions[1]] }, /overlap/, 'regions'],
])('refusal %#', (base, change, message, path) => {
  let refusal = new Error('It was accepted.');
  try {
    checkHarmonic({ ...base, ...change });
  } catch (error) {
    refusal = error;
  }
  expect(refusal).toBeInstanceOf(InputError);
  expect([refusal.message, refusal.path.join('.')]).toEqual([expect.stringMatching(message), path]);
});
