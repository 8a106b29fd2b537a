import { renderPlot, renderReport } from '@greenbound/report';
import { expect, test } from 'vitest';

const plot = (series, more = {}) =>
  renderPlot({ kind: 'plot', title: 't', x: { label: 'a' }, y: { label: 'b' }, series, ...more });
const dotsOf = (svg) => [...svg.matchAll(/cx="(.*?)" cy="(.*?)"/g)].map(([, x, y]) => [Number(x), Number(y)]);
const labelsOf = (svg, anchor) =>
  [...svg.matchAll(new RegExp(`x="(\\S*)" y="(\\S*)" text-anchor="${anchor}">(.*?)<`, 'g'))].map(([, x, y, text]) => ({
    x: Number(x),
    y: Number(y),
    text,
  }));

test('points stand at the ticks of their values, on linear and logarithmic axes', () => {
  const svg = plot([{ name: '', x: [0, 0.3, 0.6], y: [1e-4, 1, 100], style: 'points' }], {
    y: { label: 'b', log: true },
  });
  const [x, y] = dotsOf(svg)[1];
  expect(labelsOf(svg, 'middle').find(({ text }) => text === '0.3').x).toBe(x);
  expect(labelsOf(svg, 'end').find(({ text }) => text === '1').y - 4).toBeCloseTo(y, 1);
  expect(labelsOf(svg, 'end').map(({ text }) => text)).toEqual(['1e-4', '0.001', '0.01', '0.1', '1', '10', '100']);
});

test('equal scales keep a shape', () => {
  const [a, b] = dotsOf(plot([{ name: '', x: [0, 1], y: [0, 5], style: 'points' }], { equalScales: true }));
  expect((a[1] - b[1]) / (b[0] - a[0])).toBeCloseTo(5, 1);
});

test('a value that is not finite leaves a gap, and a point between gaps is still seen', () => {
  const svg = plot([{ name: '', x: [0, 1, 2, 3, 4, 5, 6], y: [0, 1, Number.NaN, 3, Infinity, 5, 6] }]);
  expect(/class="series".*? d="(.*?)"/.exec(svg)[1].replace(/[^ML]/g, '')).toBe('MLML');
  expect(dotsOf(svg)).toHaveLength(1);
});

test.each([[[]], [[0, 0]], [[5, 5]], [[-1e-300, 1e-300]], [[1e300, -1e300]], [[1, 1 + 1e-15]], [[1, 1 + 1e-9]]])(
  'the values %j get axes with distinct labels',
  (y) => {
    for (const log of [false, true]) {
      const svg = plot([{ name: 's', x: y, y }], { y: { label: 'b', log } });
      const labels = labelsOf(svg, 'end').map(({ text }) => text);
      expect(svg).not.toMatch(/NaN|Infinity/);
      expect(labels.length).toBeGreaterThan(1);
      expect(new Set(labels).size).toBe(labels.length);
    }
  },
);

test('a field of the wrong length is refused, not drawn', () => {
  const mesh = {
    dimension: 2,
    nodes: [
      [0, 0, 0],
      [1, 0, 0],
    ],
    elements: [{ type: 'line2', nodes: [0, 1] }],
    groups: new Map(),
  };
  const view = { kind: 'view', title: '', mesh, frames: [{ name: '', nodeFields: [{ name: 'f', values: [[1]] }] }] };
  expect(() => renderReport({ title: '', warnings: [], panels: [view] })).toThrow(/"f" must have 2 rows/);
});

test('a polar plot puts angles anticlockwise from the right, and radii on their rings', () => {
  const series = [{ name: '', angles: [0, 90], radii: [2, 1], style: 'points' }];
  const page = renderReport({ title: '', warnings: [], panels: [{ kind: 'polar', title: '', label: '', series }] });
  const [[x, y], ...others] = dotsOf(page);
  const outermost = Math.max(...[...page.matchAll(/ r="(.*?)"/g)].map(([, r]) => Number(r)));
  expect(others.slice(-2)).toEqual([
    [x + outermost, y],
    [x, y - outermost / 2],
  ]);
});
