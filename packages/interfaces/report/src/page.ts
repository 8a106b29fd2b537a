import { escapeMarkup } from '@greenbound/io';
import { formatNumber } from '@greenbound/numerics';
import type { ReportContent, ReportPanel, TablePanel } from './content.ts';
import { renderPlot } from './plot.ts';
import { renderPolar } from './polar.ts';
import { STYLE } from './style.ts';
import { renderView, viewerScript } from './view.ts';

/** The page may load nothing, from anywhere. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const each = (tag: string, texts: readonly string[]): string =>
  texts.map((text) => `<${tag}>${escapeMarkup(text)}</${tag}>`).join('\n');

const section = (title: string, body: string, kind: string): string =>
  `<section class="${kind}">${each('h2', [title])}\n${body}</section>`;

function renderTable({ heading, rows }: TablePanel): string {
  const numeric = heading.map((_, k) => rows.some((row) => typeof row[k] === 'number'));
  const line = (tag: string, row: TablePanel['rows'][number]): string => {
    const cells = row.map((cell, k) => {
      const text = typeof cell === 'string' ? escapeMarkup(cell) : formatNumber(cell);
      return `<${tag}${numeric[k] ? ' class="number"' : ''}>${text}</${tag}>`;
    });
    return `<tr>${cells.join('')}</tr>`;
  };
  const body = rows.map((row) => line('td', row)).join('\n');
  return `<div class="rows"><table><thead>${line('th', heading)}</thead><tbody>${body}</tbody></table></div>`;
}

function renderPanel(panel: ReportPanel): string {
  switch (panel.kind) {
    case 'text':
      return section(panel.title, each('p', panel.paragraphs), 'whole');
    case 'table':
      return section(panel.title, renderTable(panel), panel.heading.length > 4 ? 'whole' : 'half');
    case 'plot':
      return section(panel.title, renderPlot(panel), 'half');
    case 'polar':
      return section(panel.title, renderPolar(panel), 'half');
    case 'view':
      return section(panel.title, renderView(panel), 'whole');
  }
}

/** A report as one HTML page, which holds all that it needs and works offline. */
export function renderReport({ title, subtitle, failure, warnings, panels }: ReportContent): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${each('title', [title])}
<style>${STYLE}</style>
</head>
<body>
<header><div>${each('h1', [title])}${each('p', subtitle ? [subtitle] : [])}</div></header>
<main>
${failure ? section('The run stopped early', each('p', [failure]), 'failure') : ''}
${warnings.length > 0 ? section('Warnings', `<ul>${each('li', warnings)}</ul>`, 'warnings') : ''}
${panels.map(renderPanel).join('\n')}
</main>
${panels.some(({ kind }) => kind === 'view') ? `<script>${viewerScript()}</script>` : ''}
</body>
</html>
`;
}
