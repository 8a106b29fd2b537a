// Effective properties beside their bounds and estimates, for the summary and the report.
import type { EffectiveProperties, Estimates } from '@greenbound/composites';
import { maxAbs } from '@greenbound/numerics';
import type { TablePanel, TextPanel } from '@greenbound/report';
import { formatTable } from '../tables.ts';

const VOIGT = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];
const AXES = ['x', 'y', 'z'];
/** An entry below this part of the largest in its matrix is shown as zero. */
const NOISE = 1e-6;
const PIEZOELECTRIC = ['31', '32', '33', '24', '15'];

/** The scalars by which properties are compared, by name. */
export function constantsOf({ engineering, conductivity, piezoelectric }: EffectiveProperties): Record<string, number> {
  const diagonal = (name: string, matrix: number[][] = []): [string, number][] =>
    matrix.map((row, i) => [`${name}${i + 1}${i + 1}`, row[i]]);
  const coupling = piezoelectric
    ? PIEZOELECTRIC.map(([i, j]) => [`e${i}${j}`, piezoelectric.e[Number(i) - 1][Number(j) - 1]])
    : [];
  return {
    ...engineering,
    ...Object.fromEntries([
      ...coupling,
      ...diagonal('permittivity', piezoelectric?.permittivity),
      ...diagonal('k', conductivity),
    ]),
  };
}

function matrixTable(title: string, matrix: number[][] | undefined): TablePanel[] {
  if (!matrix) return [];
  const least = NOISE * maxAbs(matrix.flat());
  const [rowNames, columnNames] = [matrix.length, matrix[0].length].map((count) => (count === 6 ? VOIGT : AXES));
  const rows = matrix.map((row, i) => [rowNames[i], ...row.map((value) => (Math.abs(value) < least ? 0 : value))]);
  return [{ kind: 'table', title, heading: ['', ...columnNames], rows }];
}

/** The constants beside those of the simple theories, then the full matrices. */
export function effectiveTables(
  effective: EffectiveProperties,
  { voigt, reuss, hashinShtrikman, moriTanaka }: Estimates,
): TablePanel[] {
  const columns = Object.entries({
    computed: effective,
    'Mori–Tanaka': moriTanaka,
    Reuss: reuss,
    ...(hashinShtrikman && { 'HS lower': hashinShtrikman.lower, 'HS upper': hashinShtrikman.upper }),
    Voigt: voigt,
  });
  const constants = columns.map(([, properties]) => constantsOf(properties));
  // A law without stiffness has moduli of zero, and no Poisson's ratios.
  const cellOf = (key: string, k: number): string | number =>
    constants[k][key] ?? (columns[k][1].stiffness && /^[EGK]/.test(key) ? 0 : '–');
  return [
    {
      kind: 'table',
      title: 'Effective constants',
      heading: ['', ...columns.map(([name]) => name)],
      rows: Object.keys(constants[0]).map((key) => [key, ...columns.map((_, k) => cellOf(key, k))]),
    },
    ...matrixTable('Stiffness', effective.stiffness),
    ...matrixTable('Piezoelectric stress constants e', effective.piezoelectric?.e),
    ...matrixTable('Permittivity at constant strain', effective.piezoelectric?.permittivity),
    ...matrixTable('Conductivity', effective.conductivity),
  ];
}

/** Which of the columns are bounds, and on what. `fibres` is true if all inclusions are parallel and continuous. */
export function boundsNote(
  { piezoelectric }: EffectiveProperties,
  { hashinShtrikman }: Estimates,
  fibres: boolean,
): TextPanel {
  const always = piezoelectric
    ? 'With a piezoelectric phase, Voigt (uniform strain and field) and Reuss (uniform stress and electric displacement) are estimates, not bounds.'
    : "With perfect bonds, Voigt and Reuss bound every Young's, shear and bulk modulus and the conductivity, whatever the geometry. No column bounds a Poisson's ratio.";
  const narrower = fibres
    ? "The Hashin–Shtrikman (HS) values are those for parallel fibres. They bound every modulus of a transversely isotropic array, such as a hexagonal one. In a square array they bound the axial Young's and shear moduli, the bulk modulus and the conductivity, but not the transverse Young's and shear moduli. A small random cell is nearly, not exactly, isotropic."
    : "The Hashin–Shtrikman (HS) values bound every modulus of an isotropic composite. In a cell of cubic symmetry they bound the bulk modulus K and the conductivity, but not Young's or the shear moduli. In any other cell, as with aligned fibres, they bound none of these constants singly.";
  return {
    kind: 'text',
    title: 'What the bounds bound',
    paragraphs: [
      always,
      hashinShtrikman ? narrower : 'Hashin–Shtrikman bounds are given only for isotropic phases.',
      'Mori–Tanaka is an estimate that knows the shapes and directions of the inclusions, but not their places.',
    ],
  };
}

/** A table for the terminal. */
export const tableText = ({ title, heading, rows }: TablePanel): string =>
  `${title}\n${formatTable([heading, ...rows])}`;
