import { formatNumber, maxAbs, range } from '@greenbound/numerics';
import { ticksOf } from './axis.ts';
import type { PolarPanel } from './content.ts';
import { curve, image, keyOf, round, text, WIDTH } from './drawing.ts';

const [RADIUS, MARGIN] = [150, 26];

/** A polar plot as an SVG image. */
export function renderPolar({ title, label, axes, series }: PolarPanel): string {
  const largest = maxAbs(series.flatMap(({ radii }) => radii.filter(Number.isFinite))) || 1;
  const step = ticksOf([0, largest], 5)[1].at;
  const rings = range(Math.ceil(largest / step - 1e-9)).map((k) => (k + 1) * step);
  const unit = RADIUS / rings[rings.length - 1];
  const place = (degrees: number, pixels: number): [number, number] => [
    WIDTH / 2 + pixels * Math.cos((degrees * Math.PI) / 180),
    MARGIN + RADIUS - pixels * Math.sin((degrees * Math.PI) / 180),
  ];
  const [x, y] = place(0, 0);
  const spokes = range(12).map((k) => 30 * k);
  const nameAt = (degrees: number): string => `${degrees}°${axes?.[degrees / 90] ? ` (${axes[degrees / 90]})` : ''}`;
  const bottom = 2 * (RADIUS + MARGIN) + 14;
  const key = keyOf(series, 40, bottom + 22);
  return image(title, key.bottom, [
    ...rings.map((ring) => `<circle cx="${x}" cy="${y}" r="${round(ring * unit)}" fill="none" stroke="#d5dae0"/>`),
    `<path d="${spokes.map((degrees) => `M${x} ${y}L${place(degrees, RADIUS).map(round).join(' ')}`).join('')}" stroke="#e6e9ed"/>`,
    ...spokes.map((degrees) => {
      const [column, row] = place(degrees, RADIUS + (degrees % 180 === 90 ? 12 : 9));
      const anchor = degrees % 180 === 90 ? 'middle' : column > x ? 'start' : 'end';
      return text(column, row + 4, nameAt(degrees), ` text-anchor="${anchor}"`);
    }),
    ...series.map(({ angles, radii, style }, index) =>
      curve(
        angles.map((degrees, k) => place(degrees, unit * radii[k])),
        index,
        style,
      ),
    ),
    ...rings.map((ring) =>
      text(
        ...place(75, ring * unit - 12),
        formatNumber(ring, 3),
        ' font-size="11" text-anchor="middle" stroke="#fff" stroke-width="3" paint-order="stroke"',
      ),
    ),
    text(x, bottom, label, ' text-anchor="middle" font-weight="600"'),
    key.markup,
  ]);
}
