import type { FrequencyResult } from '@greenbound/dynamics';
import type { Mesh } from '@greenbound/geometry';
import { formatCsv, formatVtu } from '@greenbound/io';
import { phasorColumns, phasorTables, splitTables } from './phasor-tables.ts';
import type { HarmonicResults } from './results.ts';

/** Tables over all frequencies, and a ParaView file of the surface, and of each line and plane, where fields are kept. */
export function harmonicFiles({ solution, shown, grids, bearings }: HarmonicResults): Map<string, string> {
  const { results, surfaceMesh } = solution;
  const files = new Map<string, string>();
  /** Each place may have a label, under the heading `kind`. */
  const addCsv = (
    stem: string,
    among: readonly FrequencyResult[],
    placesAt: (result: FrequencyResult) => readonly object[],
    kind?: string,
    labels: readonly string[] = [],
  ): void => {
    const places = among.flatMap((result) =>
      placesAt(result).map((place) => ({ omega: result.omega, frequency: result.frequency, ...place })),
    );
    if (places.length === 0) return;
    const rows = phasorColumns(places).map((row, k) =>
      kind ? [k === 0 ? kind : labels[(k - 1) % labels.length], ...row] : row,
    );
    files.set(`${stem}.csv`, formatCsv(rows));
  };
  const addVtu = (stem: string, mesh: Mesh, nodesAt: (result: FrequencyResult) => readonly object[]): void => {
    for (const result of mesh.elements.length > 0 ? shown : []) {
      const suffix = results.length > 1 ? `-${results.indexOf(result) + 1}` : '';
      files.set(`${stem}${suffix}.vtu`, formatVtu(mesh, splitTables(phasorTables(nodesAt(result)))));
    }
  };

  addVtu('result', surfaceMesh, ({ surface = [] }) => surface);
  addCsv('surface', shown, ({ surface = [] }) =>
    surface.map((found, node) => ({ point: surfaceMesh.nodes[node].slice(0, surfaceMesh.dimension), ...found })),
  );
  addCsv('probes', results, ({ probes }) => probes);
  addCsv('reactions', results, ({ reactions }) => Object.values(reactions), 'group', Object.keys(results[0].reactions));
  addCsv(
    'far-field',
    results,
    ({ farField = [] }) => farField.map((found, k) => ({ angle: bearings[k].angle ?? Number.NaN, ...found })),
    'plane',
    bearings.map(({ plane = '' }) => plane),
  );
  for (const { kind, index, mesh, samples } of grids) {
    addCsv(`${kind}-${index + 1}`, shown, (result) => samples.get(result) ?? []);
    addVtu(`${kind}-${index + 1}`, mesh, (result) => (samples.get(result) ?? []).map(({ point, ...found }) => found));
  }
  return files;
}
