import type { Mesh } from '@greenbound/geometry';
import type { PlotPanel } from '@greenbound/report';
import type { SourceReport } from '@greenbound/statics';

/** Where meshless sources went, and what their search saw. */
export function sourcePanels({ points, searches }: SourceReport, { nodes, elements }: Mesh): PlotPanel[] {
  // An element's ends come first among its nodes. A gap follows each.
  const edges = elements.flatMap(({ nodes: [from, to, ...inner] }) => [
    ...[from, ...inner, to].map((node) => nodes[node]),
    [Number.NaN, Number.NaN],
  ]);
  const curve = (list: readonly (readonly number[])[]) => ({ x: list.map(([x]) => x), y: list.map(([, y]) => y) });
  return [
    {
      kind: 'plot',
      title: 'The sources',
      x: { label: 'x' },
      y: { label: 'y' },
      equalScales: true,
      series: [
        { name: 'boundary', ...curve(edges) },
        { name: 'sources', ...curve(points), style: 'points' },
      ],
    },
    {
      kind: 'plot',
      title: 'The search for the sources',
      x: { label: 'ratio' },
      y: { label: 'boundary residual', log: true },
      series: searches.map(({ curve: name, ratios, residuals }) => ({
        name,
        x: ratios,
        y: residuals,
        style: 'points',
      })),
    },
  ];
}
