// What all plots are drawn with.
import { escapeMarkup } from '@greenbound/io';

const COLOURS = ['#1f66b3', '#d9571e', '#178a5b', '#8c4fb8', '#b8860b', '#1aa3b8', '#c2376b', '#566070'];
export const WIDTH = 520;
const LINE = 18;

/** Roughly, the width of a character. */
export const LETTER = 6.8;

export const round = (pixels: number): number => Math.round(10 * pixels) / 10;

export const text = (x: number, y: number, content: string, more = ''): string =>
  `<text x="${round(x)}" y="${round(y)}"${more}>${escapeMarkup(content)}</text>`;

/** A curve through `points`. One that has no neighbour to join is drawn as a dot. */
export function curve(points: readonly number[][], index: number, style = 'line'): string {
  const drawn = (k: number): boolean => points[k]?.every(Number.isFinite) ?? false;
  const colour = COLOURS[index % COLOURS.length];
  const [path, dots]: string[][] = [[], []];
  points.forEach((point, k) => {
    if (!drawn(k)) return;
    const [x, y] = point.map(round);
    if (style === 'points' || !(drawn(k - 1) || drawn(k + 1))) dots.push(`<circle cx="${x}" cy="${y}" r="3"/>`);
    else path.push(`${drawn(k - 1) ? 'L' : 'M'}${x} ${y}`);
  });
  const dashes = style === 'dashed' ? ' stroke-dasharray="6 4"' : '';
  const line = `<path d="${path.join('')}" fill="none" stroke="${colour}" stroke-width="1.8" stroke-linejoin="round"${dashes}/>`;
  return `<g class="series" fill="${colour}">${path.length > 0 ? line : ''}${dots.join('')}</g>`;
}

/** The key to the series, in rows from `top` down. */
export function keyOf(
  series: readonly { name: string; style?: string }[],
  left: number,
  top: number,
): { markup: string; bottom: number } {
  let [x, y] = [left, top];
  const entries = series.map(({ name, style }, index) => {
    if (name === '') return '';
    const width = 42 + LETTER * name.length;
    if (x > left && x + width > WIDTH) [x, y] = [left, y + LINE];
    const sample = (style === 'points' ? [10] : [0, 20]).map((along) => [x + along, y - 4]);
    x += width;
    return curve(sample, index, style) + text(x - width + 26, y, name);
  });
  return { markup: entries.join(''), bottom: y + 8 };
}

/** An SVG image of some `parts`, on white. */
export const image = (title: string, height: number, parts: readonly string[]): string =>
  [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#3a4452">`,
    `<title>${escapeMarkup(title)}</title><rect width="100%" height="100%" fill="#fff"/>`,
    ...parts,
    '</svg>',
  ].join('\n');
