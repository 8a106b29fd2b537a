import type { TimeResult } from '@greenbound/dynamics';
import type { Mesh } from '@greenbound/geometry';
import { formatCsv, formatVtu } from '@greenbound/io';
import { columnsOf, tablesOf } from '../tables.ts';
import type { TransientResults } from './results.ts';

/** Tables of the histories, and a ParaView time series of the surface and of each line and plane. */
export function transientFiles({ solution, shown, grids, probeNames }: TransientResults): Map<string, string> {
  const { results, surfaceMesh } = solution;
  const files = new Map<string, string>();
  /** Each place may have a label, under the heading `kind`. */
  const addCsv = (
    stem: string,
    among: TimeResult[],
    placesAt: (result: TimeResult) => object[],
    kind?: string,
    labels: string[] = [],
  ): void => {
    const places = among.flatMap((result) => placesAt(result).map((place) => ({ time: result.time, ...place })));
    const rows = columnsOf(places).map((row, k) =>
      kind ? [k === 0 ? kind : labels[(k - 1) % labels.length], ...row] : row,
    );
    if (places.length > 0) files.set(`${stem}.csv`, formatCsv(rows));
  };
  const addSeries = (stem: string, mesh: Mesh, nodesAt: (result: TimeResult) => object[]): void => {
    if (mesh.elements.length === 0 || shown.length === 0) return;
    const entries = shown.map((result) => {
      const file = `${stem}-${String(results.indexOf(result)).padStart(String(solution.steps).length, '0')}.vtu`;
      files.set(file, formatVtu(mesh, tablesOf(nodesAt(result))));
      return `<DataSet timestep="${result.time}" file="${file}"/>\n`;
    });
    files.set(
      `${stem}.pvd`,
      `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n${entries.join('')}</Collection>\n</VTKFile>\n`,
    );
  };

  addSeries('result', surfaceMesh, ({ surface = [] }) => surface);
  addCsv('probes', results, ({ probes }) => probes, 'probe', probeNames);
  addCsv('reactions', results, ({ reactions }) => Object.values(reactions), 'group', Object.keys(results[0].reactions));
  for (const { kind, index, mesh, samples } of grids) {
    if (kind === 'line') addCsv(`line-${index + 1}`, shown, (result) => samples.get(result) ?? []);
    addSeries(`${kind}-${index + 1}`, mesh, (result) =>
      (samples.get(result) ?? []).map(({ point, ...found }) => found),
    );
  }
  return files;
}
