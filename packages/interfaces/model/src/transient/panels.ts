import type { TimeResult } from '@greenbound/dynamics';
import { groupBy, maxAbs } from '@greenbound/numerics';
import type { PlotPanel, ReportPanel, ViewPanel } from '@greenbound/report';
import { tablesOf, wordsOf } from '../tables.ts';
import { historiesOf, PEAK_HEADING, peakRows, type TransientResults, timeName } from './results.ts';

/** A plot shows the strongest so many curves, and a view marks no more probes than this. */
const MOST_SHOWN = 10;
/** An animation of more numbers than this keeps only the main fields. */
const MOST_VALUES = 1e6;
const MAIN_FIELDS = ['displacement', 'vonMises', 'pressure', 'electricPotential'];

function historyPlots(all: TransientResults): PlotPanel[] {
  const x = all.solution.results.map(({ time }) => time);
  return [...groupBy(historiesOf(all), ({ name }) => name)].flatMap(([name, histories]): PlotPanel[] => {
    const curves = histories.flatMap(({ place, components = [''], values }) =>
      components.map((component, k) => ({ name: `${place} ${component}`.trim(), x, y: values.map((row) => row[k]) })),
    );
    const peaks = curves.map(({ y }) => maxAbs(y));
    const least = Math.max(1e-4 * maxAbs(peaks), peaks.toSorted((a, b) => b - a)[MOST_SHOWN] ?? 0);
    const series = curves.filter((_, k) => peaks[k] > least);
    const label = wordsOf(name);
    return series.length > 0
      ? [{ kind: 'plot', title: `History of ${label}`, x: { label: 'time' }, y: { label }, series }]
      : [];
  });
}

/** The animations, the histories and their peaks. */
export function transientPanels(all: TransientResults): ReportPanel[] {
  const { solution, shown, outline, grids, probeNames } = all;
  const { results, surfaceMesh } = solution;
  const markers =
    probeNames.length > MOST_SHOWN ? [] : probeNames.map((name, p) => ({ name, point: results[0].probes[p].point }));
  const view = (
    title: string,
    mesh: ViewPanel['mesh'],
    around: ViewPanel['outline'],
    nodesAt: (result: TimeResult) => object[],
  ): ViewPanel[] => {
    const large = 13 * mesh.nodes.length * shown.length > MOST_VALUES;
    const frames = shown.map((result) => ({
      name: timeName(result),
      nodeFields: tablesOf(nodesAt(result))
        .filter(({ name }) =>
          large ? MAIN_FIELDS.includes(name) : !['point', 'distance', 'principalStresses'].includes(name),
        )
        .map((field) => ({ ...field, name: wordsOf(field.name) })),
    }));
    return mesh.elements.length > 0 && frames.length > 0
      ? [{ kind: 'view', title, mesh, outline: around, frames, markers, animated: true }]
      : [];
  };
  const rows = peakRows(all);
  return [
    ...grids.flatMap((grid) => view(`On ${grid.name}`, grid.mesh, outline, (result) => grid.samples.get(result) ?? [])),
    ...view(
      'Results on the boundary',
      surfaceMesh,
      surfaceMesh.dimension === 2 ? outline : undefined,
      ({ surface = [] }) => surface,
    ),
    ...historyPlots(all),
    ...(rows.length > 0 ? [{ kind: 'table', title: 'Peaks', heading: PEAK_HEADING, rows } as const] : []),
  ];
}
