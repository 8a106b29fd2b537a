import { type Span, spanOf, ticksOf } from './axis.ts';
import type { PlotPanel } from './content.ts';
import { curve, image, keyOf, LETTER, round, text, WIDTH } from './drawing.ts';

const [HEIGHT, TOP, RIGHT] = [270, 10, 18];

/** A plot as an SVG image, which can stand alone or in a page. */
export function renderPlot({ title, x, y, equalScales, series }: PlotPanel): string {
  const scaled = (values: readonly number[], log?: boolean): number[] =>
    values.map((value) => (log ? Math.log10(value) : value));
  const curves = series.map((each) => {
    const ys = scaled(each.y, y.log);
    return scaled(each.x, x.log).map((value, k) => [value, ys[k]]);
  });
  const points = curves.flat().filter((point) => point.every(Number.isFinite));
  let [across, up] = [0, 1].map((axis) =>
    spanOf(
      points.map((point) => point[axis]),
      [x, y][axis].log,
    ),
  );
  const left = 34 + LETTER * Math.max(4, ...ticksOf(up, 7, y.log).map(({ label }) => label.length));
  const [width, bottom] = [WIDTH - left - RIGHT, TOP + HEIGHT];
  if (equalScales) {
    const unit = Math.max((across[1] - across[0]) / width, (up[1] - up[0]) / HEIGHT);
    const about = ([low, high]: Span, pixels: number): Span => [
      (low + high - unit * pixels) / 2,
      (low + high + unit * pixels) / 2,
    ];
    [across, up] = [about(across, width), about(up, HEIGHT)];
  }
  const column = (value: number): number => left + (width * (value - across[0])) / (across[1] - across[0]);
  const row = (value: number): number => bottom - (HEIGHT * (value - up[0])) / (up[1] - up[0]);
  const longest = Math.max(...ticksOf(across, 8, x.log).map(({ label }) => label.length));
  const [columns, rows] = [ticksOf(across, longest > 6 ? 4 : 8, x.log), ticksOf(up, 7, y.log)];
  const grid = [
    ...columns.map(({ at }) => `M${round(column(at))} ${TOP}V${bottom}`),
    ...rows.map(({ at }) => `M${round(left)} ${round(row(at))}h${round(width)}`),
  ];
  const key = keyOf(series, left, bottom + 58);
  return image(title, key.bottom, [
    `<path d="${grid.join('')}" stroke="#e6e9ed"/>`,
    `<rect x="${round(left)}" y="${TOP}" width="${round(width)}" height="${HEIGHT}" fill="none" stroke="#aab2bd"/>`,
    ...rows.map(({ at, label }) => text(left - 6, row(at) + 4, label, ' text-anchor="end"')),
    ...columns.map(({ at, label }) => text(column(at), bottom + 16, label, ' text-anchor="middle"')),
    text(left + width / 2, bottom + 35, x.label, ' text-anchor="middle" font-weight="600"'),
    text(-TOP - HEIGHT / 2, 14, y.label, ' text-anchor="middle" font-weight="600" transform="rotate(-90)"'),
    ...curves.map((along, k) =>
      curve(
        along.map(([a, b]) => [column(a), row(b)]),
        k,
        series[k].style,
      ),
    ),
    key.markup,
  ]);
}
