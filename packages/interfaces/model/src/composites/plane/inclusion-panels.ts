import type { InclusionSolution, SolvedInclusion } from '@greenbound/composites';
import { boundsOf, type Mesh, type Point } from '@greenbound/geometry';
import type { FieldTable } from '@greenbound/io';
import { add, formatPoint, maxAbs, range, subtract } from '@greenbound/numerics';
import type { ReportPanel, TablePanel } from '@greenbound/report';
import { tablesOf, wordsOf } from '../../tables.ts';
import { type Frame, outlinesOf, pictureOf } from './picture.ts';

/** A bounded plate. */
export interface Body {
  mesh: Mesh;
  contains(point: Point): boolean;
}

/** Of more inclusions, fields are shown only around the most stressed one. */
const MOST_SHOWN = 120;
const ROWS_SHOWN = 12;

const severityOf = ({ least, greatest }: SolvedInclusion): number => maxAbs([least, greatest].flatMap(Object.values));

/** Their places in the list, the most stressed first. */
const bySeverity = (inclusions: readonly SolvedInclusion[]): number[] =>
  range(inclusions.length).sort((a, b) => severityOf(inclusions[b]) - severityOf(inclusions[a]));

export function inclusionTables({ inclusions, probes }: InclusionSolution): TablePanel[] {
  const rims = bySeverity(inclusions)
    .slice(0, ROWS_SHOWN)
    .map((k) => {
      const { name, centre, least, greatest } = inclusions[k];
      const shear = maxAbs([least.shear, greatest.shear]);
      return [
        name ?? String(k + 1),
        formatPoint(centre),
        least.normal,
        greatest.normal,
        shear,
        least.hoop,
        greatest.hoop,
      ];
    });
  const tables: TablePanel[] = [
    {
      kind: 'table',
      title: `Stresses in the matrix on the rims${inclusions.length > ROWS_SHOWN ? ` (the ${ROWS_SHOWN} highest)` : ''}`,
      heading: ['inclusion', 'centre', 'least normal', 'greatest normal', 'shear', 'least hoop', 'greatest hoop'],
      rows: rims,
    },
    {
      kind: 'table',
      title: 'Probes',
      heading: ['point', 'material', 'ux', 'uy', 'stress xx', 'stress yy', 'stress xy'],
      rows: probes.map(({ point, material, displacement, stress }) => [
        formatPoint(point),
        material,
        ...displacement,
        ...stress,
      ]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** The whole body, or a box around all circles, or around the nearest ones to the worst. */
function frameOf(inclusions: readonly SolvedInclusion[], worst: SolvedInclusion, body?: Body): Frame {
  const outline = body?.mesh.nodes;
  if (inclusions.length > MOST_SHOWN) {
    const reaches = inclusions.map(({ centre }) => maxAbs(subtract(centre, worst.centre))).sort((a, b) => a - b);
    const [min, max] = [-1, 1].map((sign) =>
      add(worst.centre, [sign, sign], Math.max(2 * worst.radius, reaches[MOST_SHOWN / 2])),
    );
    return { min, max, outline, contains: body?.contains };
  }
  const corners = inclusions.flatMap(({ centre, radius }) =>
    [-2.5, 2.5].map((reach) => add([...centre, 0], [1, 1, 0], reach * radius)),
  );
  return { ...boundsOf(outline ?? corners), outline, contains: body?.contains };
}

export function inclusionPanels(
  { inclusions, probes, at, onRim }: InclusionSolution,
  body?: Body,
): { panels: ReportPanel[]; mesh: Mesh; fields: FieldTable[] } {
  const [worst] = bySeverity(inclusions);
  const name = `inclusion ${inclusions[worst].name ?? worst + 1}`;
  const frame = frameOf(inclusions, inclusions[worst], body);
  const inFrame = (point: Point, margin: number): boolean =>
    point.every((x, k) => x > frame.min[k] - margin && x < frame.max[k] + margin);
  const { mesh, samples } = pictureOf(
    inclusions.filter(({ centre, radius }) => inFrame(centre, 1.2 * radius)),
    frame,
  );
  const fields = tablesOf(
    samples.map((point) => {
      const found = at(point, 1e-4);
      if (!found) return {};
      const [xx, yy, xy] = found.stress;
      const maxShear = Math.hypot((xx - yy) / 2, xy);
      return {
        maxPrincipalStress: (xx + yy) / 2 + maxShear,
        maxShear,
        stress: found.stress,
        displacement: found.displacement,
      };
    }),
  );
  const degrees = range(361);
  const rim = degrees.map((angle) => onRim(worst, (angle * Math.PI) / 180));
  const partly = inclusions.length > MOST_SHOWN;
  const panels: ReportPanel[] = [
    {
      kind: 'view',
      title: partly ? `Fields around ${name}` : 'Fields',
      mesh,
      frames: [{ name: 'loaded', nodeFields: fields.map((table) => ({ ...table, name: wordsOf(table.name) })) }],
      markers: probes.flatMap(({ point }, k) =>
        inFrame(point, 0) ? [{ name: `probe ${k + 1}`, point: [...point, 0] }] : [],
      ),
    },
    {
      kind: 'plot',
      title: `The most stressed rim, of ${name}`,
      x: { label: 'degrees from x' },
      y: { label: 'stress in the matrix' },
      series: (['normal', 'shear', 'hoop'] as const).map((key) => ({
        name: key,
        x: degrees,
        y: rim.map((stress) => stress[key]),
      })),
    },
  ];
  if (partly) {
    const [x, y] = inclusions[worst].centre;
    panels.push({
      kind: 'plot',
      title: 'All inclusions',
      x: { label: 'x' },
      y: { label: 'y' },
      equalScales: true,
      series: [
        { name: 'rims', ...outlinesOf(inclusions) },
        { name, x: [x], y: [y], style: 'points' },
      ],
    });
  }
  return { panels, mesh, fields };
}
