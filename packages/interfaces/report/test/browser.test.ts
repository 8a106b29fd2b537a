import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { joinMeshes, LAYOUTS } from '@greenbound/geometry';
import { renderReport } from '@greenbound/report';
import { beforeAll, describe, expect, test } from 'vitest';

const NAME = '</script><img src=x onerror="throw 1"><!-- $& é';

/** The faces of the cube |x|, |y|, |z| ≤ half, as nine-node quadrilaterals. */
function cube(half, group) {
  const faces = [0, 1, 2].flatMap((axis) =>
    [-1, 1].map((side) => LAYOUTS.quad9.nodes.map((at) => at.toSpliced(axis, 0, side).map((x) => half * x))),
  );
  const elements = faces.map((face, f) => ({ type: 'quad9', nodes: face.map((_, k) => 9 * f + k) }));
  return { dimension: 3, nodes: faces.flat(), elements, groups: new Map([[group, [...faces.keys()]]]) };
}

const hollow = joinMeshes([cube(2, NAME), cube(1, 'cavity')]);
const frame = (name, factor) => ({
  name,
  nodeFields: [
    { name: 'height', values: hollow.nodes.map(([x, , z]) => [factor * (z + x * x)]) },
    { name: 'displacement', components: ['x', 'y', 'z'], values: hollow.nodes.map(() => [0.003, 0, 0.004]) },
  ],
  elementFields: [{ name: NAME, values: hollow.elements.map((_, element) => [element]) }],
});

/** The parabola y = 1 − x², as one element, far from the origin. */
const arch = {
  dimension: 2,
  nodes: [
    [1e9 - 1, 0, 0],
    [1e9 + 1, 0, 0],
    [1e9, 1, 0],
  ],
  elements: [{ type: 'line3', nodes: [0, 1, 2] }],
  groups: new Map(),
};

const content = {
  title: NAME,
  subtitle: NAME,
  failure: NAME,
  warnings: [NAME],
  panels: [
    {
      kind: 'view',
      title: NAME,
      mesh: hollow,
      frames: [frame(NAME, 1), frame('tenfold', 10)],
      markers: [{ name: NAME, point: [2, 2, 2] }],
    },
    {
      kind: 'view',
      title: 'arch',
      mesh: arch,
      frames: [{ name: '', nodeFields: [{ name: 'x', values: [[-1], [1], [0]] }] }],
    },
    { kind: 'view', title: 'bare', mesh: arch, frames: [] },
    {
      kind: 'view',
      title: 'wave',
      mesh: arch,
      frames: [{ name: '', nodeFields: [{ name: 'p', values: [[3], [3], [3]], imaginary: [[-4], [-4], [-4]] }] }],
    },
    { kind: 'polar', title: NAME, label: NAME, axes: [NAME, NAME], series: [{ name: NAME, angles: [0], radii: [1] }] },
    { kind: 'text', title: NAME, paragraphs: [NAME] },
    { kind: 'table', title: NAME, heading: [NAME], rows: [[NAME]] },
    { kind: 'plot', title: NAME, x: { label: NAME }, y: { label: NAME }, series: [{ name: NAME, x: [0], y: [0] }] },
  ],
};

/** Runs in the page: works the controls as a reader would, and notes what is shown. */
function useTheReport() {
  const [solid, curve, , wave] = document.querySelectorAll('.view');
  const set = (name, value, form = solid) => {
    const control = form.elements[name];
    control.value = [...(control.options ?? [])].find(({ text }) => text === value)?.value ?? value;
    control.dispatchEvent(new Event(control.type === 'range' ? 'input' : 'change', { bubbles: true }));
  };
  const read = (form, right = 0, up = 0) => {
    const canvas = form.querySelector('canvas');
    const { x, y, width, height } = canvas.getBoundingClientRect();
    const [column, row] = [width / 2 + right, height / 2 - up];
    canvas.dispatchEvent(new PointerEvent('pointermove', { clientX: x + column, clientY: y + row }));
    const colour = [...canvas.getContext('2d').getImageData(2 * column, 2 * row, 1, 1).data].slice(0, 3);
    const { reading, low, high } = form.elements;
    return { value: Number.parseFloat(reading.value), text: reading.value, colour, legend: [low.value, high.value] };
  };
  const after = (...settings) => {
    for (const [name, value] of settings) set(name, value);
    return read(solid);
  };
  const seen = { factor: solid.elements.factor.value };
  seen.top = after(['deform', '0'], ['side', 'along z']);
  // The cube's side of 4 is drawn as 0.82 of the canvas's height.
  const unit = (0.82 * solid.querySelector('canvas').clientHeight) / 4;
  seen.offCentre = read(solid, unit);
  seen.beside = read(solid, 2.2 * unit);
  seen.cut = after(['cut', 'z above']);
  seen.cavity = after(['cut', 'nothing'], ['group', 'cavity']);
  seen.tenfold = after(['group', 'everything'], ['frame', 'tenfold']);
  seen.typed = after(['high', '15']);
  seen.magnitude = after(['field', 'displacement']);
  seen.component = after(['component', 'x']);
  seen.fieldName = solid.elements.field.options[2].text;
  seen.element = after(['field', seen.fieldName]);
  const { clientWidth, clientHeight } = curve.querySelector('canvas');
  const scale = 0.82 * Math.min(clientWidth / 2, clientHeight);
  seen.arc = read(curve, scale / 2, scale / 4);
  seen.chord = read(curve, scale / 2, 0);
  seen.cycle = [
    ['phase', '0'],
    ['phase', '90'],
    ['part', 'amplitude'],
  ].map(([name, value]) => {
    set(name, value, wave);
    wave.elements.fit.click();
    return read(wave, scale / 2, scale / 4);
  });
  seen.playable = [solid, wave].map((form) => !form.querySelector('.cycle').hidden);
  seen.buttons = [0, 1].map(() => {
    wave.elements.play.click();
    return wave.elements.play.textContent;
  });
  return {
    ...seen,
    title: document.title,
    heading: document.querySelector('h1').textContent,
    images: document.images.length,
  };
}

describe.skipIf(!process.env.CI && spawnSync('chromium', ['--version']).error)('in Chromium', () => {
  let seen = {};
  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), 'greenbound-report-'));
    const listener = '<script>errors = []; onerror = (message) => errors.push(message)</script>';
    const driver = `<script>document.body.dataset.seen = encodeURIComponent(JSON.stringify({ ...(${useTheReport})(), errors }))</script>`;
    const page = join(folder, 'report.html');
    writeFileSync(page, renderReport(content).replace('<body>', `<body>${listener}`) + driver);
    const flags = [
      'headless',
      'no-sandbox',
      'disable-gpu',
      'disable-background-networking',
      'window-size=1000,800',
      'dump-dom',
    ];
    const { stdout, stderr } = spawnSync(
      'chromium',
      [
        ...flags.map((flag) => `--${flag}`),
        `--user-data-dir=${folder}`,
        '--enable-logging=stderr',
        pathToFileURL(page).href,
      ],
      { encoding: 'utf8', timeout: 120_000 },
    );
    rmSync(folder, { recursive: true, maxRetries: 5 });
    const [, found] = /data-seen="(.*?)"/.exec(stdout) ?? expect.fail(stderr);
    seen = JSON.parse(decodeURIComponent(found));
  });

  test('the page runs with no error, and names stay text', () => {
    expect(seen).toMatchObject({ errors: [], images: 0, title: NAME, heading: NAME, fieldName: NAME });
  });

  test('the value under the pointer is that of the quadratic field on the nearest face', () => {
    expect(seen.top.value).toBeCloseTo(2, 1);
    expect(seen.top.legend).toEqual(['-2', '6']);
    // Linear interpolation between the nodes would give 4.
    expect(Math.abs(seen.offCentre.value - 3)).toBeLessThan(0.15);
    expect(seen.offCentre.text).toMatch(/ at \((1|0\.99\d|1\.00\d), -?0[.\d]*, 2\)$/);
    expect(seen.beside).toMatchObject({ text: '', colour: [255, 255, 255] });
  });

  test('a cut, or the choice of a group, shows the cavity', () => {
    expect(seen.cut.value).toBeCloseTo(-1, 1);
    expect(seen.cavity.value).toBeCloseTo(1, 1);
    expect(seen.cavity.legend).toEqual(['-1', '2']);
  });

  test('low values are blue, and those above a typed limit are red', () => {
    expect(seen.cut.colour[2]).toBeGreaterThan(2 * seen.cut.colour[0]);
    expect(seen.typed.colour[0]).toBeGreaterThan(2 * seen.typed.colour[2]);
    expect(seen.typed.legend).toEqual(['-20', '15']);
  });

  test('frames, fields and components can be chosen', () => {
    expect(seen.tenfold.value).toBeCloseTo(20, 1);
    expect([seen.magnitude.value, seen.component.value, seen.element.value]).toEqual([0.005, 0.003, 5]);
    expect(seen.magnitude.legend).toEqual(['0.005', '0.005']);
  });

  test('the largest displacement is first drawn as 4 % of the size', () => {
    expect(seen.factor).toBe(`× ${Number(((0.04 * 4 * Math.sqrt(3)) / 0.004).toPrecision(2))}`);
  });

  test('a vibrating field follows exp(+iωt), within colours that hold for the whole cycle', () => {
    expect(seen.cycle.map(({ value }) => value)).toEqual([3, 4, 5]);
    expect(seen.cycle[1].legend).toEqual(['-5', '5']);
    expect(seen).toMatchObject({ playable: [false, true], buttons: ['Pause', 'Play'] });
  });

  test('a curved element is drawn curved', () => {
    expect(seen.arc.value).toBeCloseTo(0.5, 1);
    expect(seen.chord.text).toBe('');
  });
});
