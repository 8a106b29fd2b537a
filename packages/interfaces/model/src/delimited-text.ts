// Tables of numbers, as spreadsheets and instruments save them.
import { decodeText } from '@greenbound/io';

export const SEPARATORS = [';', '\t', '|', ',', ' '];

export const rowsIn = (bytes: Uint8Array): string[] =>
  decodeText(bytes)
    .replace(/[\0\u200B]|\cZ/g, '')
    .split(/\r*\n|\r/);

/** The cells of a row, in lower case. */
export function cellsOf(line: string, separator: string): string[] {
  const text = separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line;
  const cells = [''];
  for (const [k, piece] of text.split('"').entries()) {
    const [first, ...rest] = k % 2 === 1 ? [piece] : piece.split(separator);
    cells[cells.length - 1] += first;
    cells.push(...rest);
  }
  return cells.map((cell) =>
    cell
      .trim()
      .replace(/^['=]\s*/, '')
      .replace(/[−–]/g, '-')
      .toLowerCase(),
  );
}
