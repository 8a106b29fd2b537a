// The summary, the report and the files of a modal analysis.
import type { ModalSolution, Mode } from '@greenbound/dynamics';
import type { Mesh } from '@greenbound/geometry';
import { formatCsv, formatVtu } from '@greenbound/io';
import { formatNumber, norm } from '@greenbound/numerics';
import type { PlotPanel, ReportPanel, ViewPanel } from '@greenbound/report';
import type { WaveGrid } from '../harmonic/results.ts';
import { columnsOf, formatTable, type Rows, tablesOf, wordsOf } from '../tables.ts';

export interface ModalResults {
  solution: ModalSolution;
  /** The modes whose shapes are kept, which are the lowest. */
  shown: Mode[];
  /** The mesh as it was given, with any faces in symmetry planes. */
  outline: Mesh;
  /** For each single probe, its name. */
  probeNames: string[];
  grids: WaveGrid<Mode>[];
}

const CONVENTION =
  'A mode varies as cos ωt. Its size is arbitrary: the largest displacement, or pressure, on the surface is 1, or the largest found inside if the whole surface is held.';
const [MODES_LISTED, MODES_PLOTTED, PROBES_MARKED] = [60, 6, 12];
/** Quantities that never change sign, and so cannot be played as a cosine. */
const PEAKS = ['vonMises', 'principalStresses'];

/** What was found, in a sentence or two. */
export function describeModes({ results, rigidModes, unknowns, order }: ModalSolution): string {
  const count = (n: number, noun: string): string => `${n || 'no'} ${noun}${n === 1 ? '' : 's'}`;
  const rigid = rigidModes > 0 ? ` The list leaves out ${count(rigidModes, 'mode')} of zero frequency.` : '';
  return `Found ${count(results.length, 'mode')} in the range, with ${unknowns} unknowns of degree ${order}.${rigid}`;
}

const frequencyRows = (modes: readonly Mode[]): Rows =>
  modes.map(({ omega, frequency, imaginaryPart }, k) => [
    k + 1,
    omega,
    frequency,
    Number(Math.abs(imaginaryPart / omega).toPrecision(1)),
  ]);

const HEADING = ['mode', 'ω', 'f = ω/2π', '|Im ω|/ω'];

/** The table of frequencies, for a terminal. */
export function summarize({ results }: ModalSolution): string[] {
  const more = results.length > MODES_LISTED ? ` (the first ${MODES_LISTED}; frequencies.csv has all)` : '';
  const table = formatTable([HEADING, ...frequencyRows(results.slice(0, MODES_LISTED))]);
  return results.length > 0 ? [`Natural frequencies${more}\n${table}`] : [];
}

const withoutPlace = (samples: readonly { distance?: number; point: unknown }[] = []): object[] =>
  samples.map(({ point, distance, ...found }) => found);

function linePlots({ name: line, kept, samples }: WaveGrid<Mode>, modes: readonly Mode[]): PlotPanel[] {
  const withGaps = (values: number[]): number[] =>
    values.flatMap((value, k) => (kept[k] > kept[k - 1] + 1 ? [Number.NaN, value] : [value]));
  const x = withGaps((samples.get(modes[0]) ?? []).map(({ distance = 0 }) => distance));
  const tables = modes.map((mode) => tablesOf(withoutPlace(samples.get(mode))));
  return (tables[0] ?? []).flatMap(({ name, components = [''] }, t) =>
    components.map((component, c): PlotPanel => {
      const label = `${wordsOf(name)} ${component}`.trim();
      const series = tables.map((each, k) => ({
        name: `mode ${k + 1}`,
        x,
        y: withGaps(each[t].values.map((row) => row[c])),
      }));
      return { kind: 'plot', title: `Along ${line}: ${label}`, x: { label: 'distance' }, y: { label }, series };
    }),
  );
}

/** The animated views, the table of frequencies, and plots along lines. */
export function modalPanels({ solution, shown, outline, grids, probeNames }: ModalResults): ReportPanel[] {
  const { results, surfaceMesh } = solution;
  const probes = results[0]?.probes ?? [];
  const markers = probes.length > PROBES_MARKED ? [] : probes.map(({ point }, p) => ({ name: probeNames[p], point }));
  const view = (
    title: string,
    mesh: Mesh,
    around: Mesh | undefined,
    nodesOf: (mode: Mode) => object[],
  ): ViewPanel[] => {
    const frames = shown.map((mode, k) => ({
      name: `mode ${k + 1}: f = ${formatNumber(mode.frequency, 5)}`,
      nodeFields: tablesOf(nodesOf(mode))
        .filter(({ name }) => name !== 'principalStresses')
        .map((table) => ({
          ...table,
          name: wordsOf(table.name),
          imaginary: PEAKS.includes(table.name) ? undefined : [],
        })),
    }));
    return mesh.elements.length > 0 && frames.length > 0
      ? [{ kind: 'view', title, mesh, outline: around, frames, markers }]
      : [];
  };
  const table: ReportPanel = {
    kind: 'table',
    title: 'Natural frequencies',
    heading: HEADING,
    rows: frequencyRows(results),
  };
  const planes = grids.flatMap((grid) =>
    grid.kind === 'plane'
      ? view(`Modes in ${grid.name}`, grid.mesh, outline, (mode) => withoutPlace(grid.samples.get(mode)))
      : [],
  );
  const boundary = view(
    'Modes on the boundary',
    surfaceMesh,
    outline.dimension === 2 ? outline : undefined,
    ({ surface = [] }) => surface,
  );
  const moves = shown[0]?.surface?.some(({ displacement = [] }) => norm(displacement) > 0.1);
  return [
    { kind: 'text', title: 'Modes', paragraphs: [describeModes(solution), CONVENTION] },
    ...(moves ? [...boundary, ...planes] : [...planes, ...boundary]),
    ...(results.length > 0 ? [table] : []),
    ...grids.flatMap((grid) => (grid.kind === 'line' ? linePlots(grid, shown.slice(0, MODES_PLOTTED)) : [])),
  ];
}

/** Tables over all modes, and a ParaView file of the surface, and of each line and plane, for each shape that is kept. */
export function modalFiles({ solution: { results, surfaceMesh }, shown, grids }: ModalResults): Map<string, string> {
  const files = new Map<string, string>();
  const addCsv = (stem: string, modes: readonly Mode[], placesOf: (mode: Mode) => readonly object[]): void => {
    const places = modes.flatMap((mode, k) => placesOf(mode).map((place) => ({ mode: k + 1, ...place })));
    if (places.length > 0) files.set(`${stem}.csv`, formatCsv(columnsOf(places)));
  };
  const addVtu = (stem: string, mesh: Mesh, nodesOf: (mode: Mode) => readonly object[]): void => {
    for (const [k, mode] of mesh.elements.length > 0 ? shown.entries() : [])
      files.set(`${stem}-${k + 1}.vtu`, formatVtu(mesh, tablesOf(nodesOf(mode))));
  };
  addCsv('frequencies', results, ({ omega, frequency, imaginaryPart }) => [{ omega, frequency, imaginaryPart }]);
  addCsv('probes', results, ({ probes }) => probes);
  addCsv('surface', shown, ({ surface = [] }) =>
    surface.map((found, node) => ({ point: surfaceMesh.nodes[node].slice(0, surfaceMesh.dimension), ...found })),
  );
  addVtu('result', surfaceMesh, ({ surface = [] }) => surface);
  for (const { kind, index, mesh, samples } of grids) {
    const stem = index < 0 ? 'section' : `${kind}-${index + 1}`;
    addCsv(stem, shown, (mode) => samples.get(mode) ?? []);
    addVtu(stem, mesh, (mode) => withoutPlace(samples.get(mode)));
  }
  return files;
}
