import { checkModel, parseModel, runModel } from '@greenbound/model';
import { expect, test } from 'vitest';

const modelOf = (body) => parseModel(`version: 1\n${body}`, 'model.yaml');
const run = (body) => runModel(modelOf(body), {}, { threads: 1 });

/** A tube that ends in ρc, so that p = ρc v exp(−ikx). */
const TUBE = `physics: acoustics
mesh: {box: {max: [1, 0.25], size: 0.125}}
materials: {air: {rho: 2, c: 3}}
conditions:
  - {at: {x: 0}, normalVelocity: [0, -omega/6]}
  - {at: {x: 1, name: end}, impedance: 6}`;

test('a sweep gives complex probes, lines, tables, curves and a view that plays', async () => {
  const { result, summary, files, panels } = await run(`${TUBE}
analysis: {type: harmonic, omega: {from: 1, to: 5, points: 5}, fields: 2}
probes: [{from: [-1, 0.1], to: [1, 0.1], points: 5}, [0.5, 0.1]]`);
  const exact = (omega, x) => [Math.sin, Math.cos].map((part) => expect.closeTo(omega * part((omega * x) / 3), 3));
  expect(result.results.map(({ probes }) => probes[1].pressure)).toEqual(
    [1, 2, 3, 4, 5].map((omega) => exact(omega, 0.5)),
  );
  expect(result.results[4].probes[0].samples.map(({ pressure }) => pressure)).toEqual(
    [0, 0.5, 1].map((x) => exact(5, x)),
  );
  const [heading, first] = files
    .get('probes.csv')
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(heading.slice(0, 6)).toEqual(['omega', 'frequency', 'x', 'y', 'pressure_re', 'pressure_im']);
  expect(first.slice(4, 6).map(Number)).toEqual(exact(1, 0.5));
  expect([...files.keys()]).toEqual(
    expect.arrayContaining(['result-1.vtu', 'result-5.vtu', 'line-1.csv', 'reactions.csv']),
  );
  expect(summary).toMatch(/exp\(\+iωt\).*P2 +pressure +(5|4\.99|5\.00)\d* +ω = 5/s);
  const [phase] = panels.find(({ title }) => title === 'Probes: phase of pressure').series;
  expect(phase.y[2]).toBeCloseTo(90 - 90 / Math.PI, 1);
  expect(
    panels
      .find(({ kind }) => kind === 'view')
      .frames.map(({ name, nodeFields }) => [name, 'imaginary' in nodeFields[0]]),
  ).toEqual([
    ['ω = 1', true],
    ['ω = 5', true],
  ]);
});

test("a point force's far field has the lobes of P and S waves", async () => {
  const { result, panels, files } = await run(`analysis: {type: harmonic, frequency: 1}
materials: {rock: {E: 2.5, nu: 0.25, rho: 1}}
regions: [{material: rock, exterior: true}]
pointLoads: [{point: [0, 0, 0], force: {z: 12*pi}}]
farField: {planes: [xz], points: 4, directions: [[0, 0, -2]]}`);
  expect(result.results[0].farField[0]).toMatchObject({
    direction: [0, 0, -1],
    P: [expect.closeTo(-1, 12), expect.closeTo(0, 12)],
  });
  const lobes = panels
    .filter(({ kind }) => kind === 'polar')
    .map(({ series }) => series[0].radii.map((r) => Number(r.toFixed(9))));
  expect(lobes).toEqual([
    [0, 1, 0, 1, 0],
    [3, 0, 3, 0, 3],
  ]);
  expect(files.get('far-field.csv').trim().split('\n')).toHaveLength(6);
});

test('a solid in a fluid reports both on its wet face', async () => {
  const { result, files } = await run(`plane: strain
analysis: {type: harmonic, omega: 0.001}
mesh: {outline: {name: hull, path: {radius: 1}, size: 0.5, arcStep: 30}}
materials: {water: {rho: 1, c: 1}, log: {E: 2.5, nu: 0.25, rho: 1}}
regions: [{material: log, boundary: hull}, {material: water, boundary: hull, exterior: true}]
incident: [{direction: [1, 0]}]
probes: [[0, 1], [0, 0], [3, 0]]`);
  const [wet, inner, outer] = result.results[0].probes;
  // A body as dense as the water moves with it, by p/(iωρc).
  expect(inner.displacement[0][1] / 1000).toBeCloseTo(-1, 2);
  expect([wet, inner, outer].map((probe) => ['displacement', 'pressure'].filter((key) => key in probe).join())).toEqual(
    ['displacement,pressure', 'displacement', 'pressure'],
  );
  expect(files.get('surface.csv')).not.toMatch(/,,|NaN/);
});

test.each([
  ['analysis: {type: harmonic, omega: [1, -2]}', /model.yaml:8:39: A frequency must be above 0/],
  ['analysis: {type: harmonic, omega: 1}\nfarField: true', /:9:\d+: "farField" needs a region with "exterior: true"/],
  ['analysis: {type: harmonic, omega: 1}\nfarField: {planes: [xz]}', /:9:21: The only plane/],
  ['analysis: {type: harmonic, omega: 1}\nfarField: {directions: [[0, 0]]}', /:9:25: .*must not be zero/],
  [
    'analysis: {type: harmonic, omega: 1}\npointLoads: [{point: [0.5, 0.1], volumeVelocity: x}]',
    /:9:\d+: .*Unknown name "x"/,
  ],
  ['analysis: {type: harmonic, omega: 1, fields: 0}\nprobes: [{plane: {z: 0}}]', /:9:10: Lines and planes/],
])('%j is refused at its place', (body, message) =>
  expect(checkModel(modelOf(`${TUBE}\n${body}`), {})).rejects.toThrow(message),
);

test('a misspelt type of analysis is not taken for a static one', () =>
  expect(checkModel(modelOf('analysis: {type: harmonc, omega: 1}'), {})).rejects.toThrow(/Did you mean "harmonic"/));
