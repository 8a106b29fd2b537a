// "3,000" is 3 or 3000, as is "3.000". The other numbers of its file tell which.

type Mark = '.' | ',';

const PATTERNS: Record<Mark, RegExp> = {
  '.': /^[+-]?(?=\.?\d)(\d*|[1-9]\d{0,2}([,'\s]\d{3})+)(\.\d*)?([ed][+-]?\d+)?$/i,
  ',': /^[+-]?(?=,?\d)(\d*|[1-9]\d{0,2}([.'\s]\d{3})+)(,\d*)?([ed][+-]?\d+)?$/i,
};

export const isNumber = (cell: string): boolean => PATTERNS['.'].test(cell) || PATTERNS[','].test(cell);

function valueWith(mark: Mark, cell: string): number | undefined {
  if (!PATTERNS[mark].test(cell)) return undefined;
  const digits = cell.replace(mark === '.' ? /[,'\s]/g : /[.'\s]/g, '');
  return Number(digits.replace(',', '.').replace(/d/i, 'e'));
}

/**
 * A reader of the numbers among a table's `cells`, with a decimal point or comma, groups of thousands or a Fortran
 * exponent. It gives nothing for a text, and calls `fail` for a number that may mean two things.
 */
export function numberReader(
  cells: readonly string[],
): (cell: string, fail: (cause: string) => never) => number | undefined {
  const needs = (mark: Mark, other: Mark): boolean =>
    cells.some((cell) => PATTERNS[mark].test(cell) && !PATTERNS[other].test(cell));
  const [points, commas] = [needs('.', ','), needs(',', '.')];
  const pointsOnly = cells.every((cell) => !(cell.includes(',') && isNumber(cell)));
  return (cell, fail) => {
    const [withPoint, withComma] = [valueWith('.', cell), valueWith(',', cell)];
    if (withPoint === undefined || withComma === undefined || withPoint === withComma) return withPoint ?? withComma;
    if (points !== commas) return points ? withPoint : withComma;
    if (pointsOnly) return withPoint;
    return fail(
      `"${cell}" may be ${withPoint} or ${withComma}, and the other numbers do not tell which. Save the file with decimal points, and no marks for thousands.`,
    );
  };
}
