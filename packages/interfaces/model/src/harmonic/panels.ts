import type { FrequencyResult } from '@greenbound/dynamics';
import { formatPoint } from '@greenbound/numerics';
import type { ReportPanel, TablePanel, ViewPanel } from '@greenbound/report';
import { type Rows, wordsOf } from '../tables.ts';
import { farFieldPlots, linePlots, responseCurves } from './curves.ts';
import { phasorTables } from './phasor-tables.ts';
import { CONVENTION, frequencyName, type HarmonicResults } from './results.ts';
import { FREQUENCIES_LISTED, peakRows, responseRows } from './summary.ts';

/** More probes than this are not marked in the views. */
const PROBES_MARKED = 12;

const table = (title: string, heading: string[], rows: Rows): TablePanel[] =>
  rows.length > 0
    ? [{ kind: 'table', title, heading, rows: rows.map((row) => row.with(1, wordsOf(String(row[1])))) }]
    : [];

/** The convention, the views, and the plots and tables of the response. */
export function harmonicPanels(all: HarmonicResults): ReportPanel[] {
  const { solution, shown, outline, grids, probeNames } = all;
  const { results, surfaceMesh } = solution;
  const markers = results[0].probes.map(({ point }, p) => ({ name: probeNames[p], point }));
  const view = (
    title: string,
    mesh: ViewPanel['mesh'],
    around: ViewPanel['outline'],
    nodesAt: (result: FrequencyResult) => readonly object[],
  ): ViewPanel[] => {
    const frames = shown.map((result) => ({
      name: frequencyName(all, result),
      nodeFields: phasorTables(nodesAt(result)).map((field) => ({ ...field, name: wordsOf(field.name) })),
    }));
    const panel = { title, mesh, outline: around, frames, markers: markers.length > PROBES_MARKED ? [] : markers };
    return mesh.elements.length > 0 && frames.length > 0 ? [{ kind: 'view', ...panel }] : [];
  };
  const places = markers.slice(0, PROBES_MARKED).map(({ name, point }) => `${name} is at ${formatPoint(point)}`);
  return [
    {
      kind: 'text',
      title: 'Conventions',
      paragraphs: [CONVENTION, ...(places.length > 0 ? [`${places.join('; ')}.`] : [])],
    },
    ...responseCurves(all),
    ...farFieldPlots(all),
    ...grids.flatMap((grid): ReportPanel[] =>
      grid.kind === 'line'
        ? linePlots(all, grid)
        : view(`On ${grid.name}`, grid.mesh, outline, (result) =>
            (grid.samples.get(result) ?? []).map(({ point, ...found }) => found),
          ),
    ),
    ...view(
      'Results on the boundary',
      surfaceMesh,
      surfaceMesh.dimension === 2 ? outline : undefined,
      ({ surface = [] }) => surface,
    ),
    ...(results.length > FREQUENCIES_LISTED
      ? table('Largest amplitudes over the sweep', ['place', 'quantity', 'amplitude', 'at'], peakRows(all))
      : results.flatMap((result) =>
          table(
            `At ${frequencyName(all, result)}`,
            ['place', 'quantity', 'amplitude ∠ phase'],
            responseRows(all, result),
          ),
        )),
  ];
}
