import type { SolidCellSolution, SolidCellSummary } from '@greenbound/composites';
import { type Mesh, meshBox, replaceElements } from '@greenbound/geometry';
import { add, formatPoint, norm } from '@greenbound/numerics';
import type { TablePanel, ViewPanel } from '@greenbound/report';
import { tablesOf, wordsOf } from '../../tables.ts';

type Surface = SolidCellSolution['surface'];

/** A view opens on the first of these that it has. */
const LEADING = ['vonMises', 'heatFlux'];

/** Some of the surface's elements, with the numbers that their nodes had. */
function partOf(
  { mesh, elements }: Surface,
  keep: (element: Surface['elements'][number]) => boolean,
): { mesh: Mesh; nodes: number[] } {
  const part = replaceElements({ ...mesh, groups: new Map() }, (element, index) =>
    keep(elements[index]) ? [element] : [],
  );
  const numbers = new Map(mesh.nodes.map((point, node) => [point, node]));
  return { mesh: part, nodes: part.nodes.map((point) => numbers.get(point) as number) };
}

/** The cell from outside, then its inclusions alone, and the matrix where it meets them. */
export function cellViews({ surface, results, size, origin }: SolidCellSolution): ViewPanel[] {
  const outline = meshBox({ min: origin, max: add(origin, size), size: norm(size) });
  const parts: [string, Parameters<typeof partOf>[1]][] = [
    ['The inclusions', ({ inMatrix }) => !inMatrix],
    ['The matrix, where it meets the inclusions', ({ inMatrix, onWall }) => inMatrix && !onWall],
    ['The walls of the cell', ({ onWall }) => onWall],
  ];
  return parts.flatMap(([title, keep]): ViewPanel[] => {
    const { mesh, nodes } = partOf(surface, keep);
    const frames = results.map(({ name }, c) => ({
      name,
      nodeFields: tablesOf(nodes.map((node) => surface.fields[c][node]))
        .toSorted((a, b) => Number(LEADING.includes(b.name)) - Number(LEADING.includes(a.name)))
        .map((table) => ({ ...table, name: wordsOf(table.name) })),
    }));
    return mesh.elements.length > 0 && frames.length > 0 ? [{ kind: 'view', title, mesh, outline, frames }] : [];
  });
}

/** The volume of each material, and of the voids. */
export const compositionTable = ({
  fractions,
  porosity,
}: Pick<SolidCellSummary, 'fractions' | 'porosity'>): TablePanel => ({
  kind: 'table',
  title: 'Composition',
  heading: ['material', 'volume fraction'],
  rows: [...Object.entries(fractions), ...(porosity > 0 ? [['(void)', porosity]] : [])],
});

/** Young's moduli for the area of solid, as some authors give them. */
export function solidAreaTables({
  effective: { engineering },
  porosity,
}: Pick<SolidCellSolution, 'effective' | 'porosity'>): TablePanel[] {
  if (!engineering || porosity === 0) return [];
  const rows = (['E1', 'E2', 'E3'] as const).map((key) => [key, engineering[key], engineering[key] / (1 - porosity)]);
  return [
    {
      kind: 'table',
      title: "Young's moduli with and without the voids",
      heading: ['', 'per gross area', 'per mean solid area'],
      rows,
    },
  ];
}

/** The peaks, then the probes of each load. */
export function fieldTables({ results }: Pick<SolidCellSolution, 'results'>): TablePanel[] {
  const peaks = results.flatMap(({ name, peaks: byMaterial }) =>
    Object.entries(byMaterial).flatMap(([material, found]) =>
      Object.entries(found).map(([quantity, { value, point }]) => [
        name,
        material,
        wordsOf(quantity),
        value,
        formatPoint(point),
      ]),
    ),
  );
  const probes = results.map(({ name, probes: found }): TablePanel => {
    const tables = tablesOf(found.map(({ point, material, displacement, ...fields }) => fields));
    const heading = tables.flatMap((table) =>
      (table.components ?? ['']).map((each) => `${wordsOf(table.name)} ${each}`.trim()),
    );
    const rows = found.map(({ point, material }, p) => [
      formatPoint(point),
      material,
      ...tables.flatMap(({ values }) => values[p]),
    ]);
    return { kind: 'table', title: `Probes (${name})`, heading: ['point', 'material', ...heading], rows };
  });
  const peakTable: TablePanel = {
    kind: 'table',
    title: 'Peaks',
    heading: ['load', 'material', 'quantity', 'value', 'at'],
    rows: peaks,
  };
  return [peakTable, ...probes].filter(({ rows }) => rows.length > 0);
}
