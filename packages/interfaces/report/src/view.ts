import { escapeMarkup } from '@greenbound/io';
import type { ViewPanel } from './content.ts';
import { sceneOf } from './scene.ts';
import { createCamera } from './viewer/camera.ts';
import { paint } from './viewer/painter.ts';
import { createRaster } from './viewer/raster.ts';
import { tessellate } from './viewer/surface.ts';
import { startViewer, type ViewerParts } from './viewer/viewer.ts';

/** From blue through yellow to red, lightest in the middle. */
const PALETTE = [
  [48, 62, 158],
  [50, 104, 196],
  [58, 148, 214],
  [84, 188, 208],
  [126, 212, 172],
  [182, 228, 132],
  [238, 234, 112],
  [252, 202, 84],
  [250, 160, 62],
  [238, 112, 48],
  [212, 62, 42],
  [164, 22, 42],
];

const PARTS: ViewerParts = { tessellate, createRaster, createCamera, paint };

/** The script that starts every view of a page. */
export function viewerScript(): string {
  const parts = Object.entries(PARTS).map(([name, source]) => `${name}: ${source}`);
  return `for (const form of document.querySelectorAll('.view')) (${startViewer})(form, {${parts}}, ${JSON.stringify(PALETTE)});`;
}

const control = (label: string, markup: string, shown = true): string =>
  `<label${shown ? '' : ' hidden'}>${label} ${markup}</label>`;

function choice(name: string, texts: readonly string[], values: readonly string[] = []): string {
  const options = texts.map((text, k) => `<option value="${values[k] ?? k}">${escapeMarkup(text)}</option>`);
  return `<select name="${name}">${options.join('')}</select>`;
}

const slider = (name: string, min: number, max: number, value: number, output: string): string =>
  `<input type="range" name="${name}" min="${min}" max="${max}" step="${(max - min) / 100}" value="${value}"><output name="${output}"></output>`;

function legend(): string {
  const bands = PALETTE.toReversed().map((colour) => `<i style="background:rgb(${colour})"></i>`);
  const end = (name: string): string =>
    `<input name="${name}" aria-label="The ${name} end of the colours" title="Type another limit">`;
  const ticks = end('high') + '<output></output>'.repeat(PALETTE.length / 2 - 1) + end('low');
  return `<div class="legend"><b></b><div class="bands">${bands.join('')}</div><div class="ticks">${ticks}</div></div>`;
}

/** The controls, canvas, legend and data of a view. */
export function renderView(panel: ViewPanel): string {
  const { mesh, frames, title } = panel;
  if (mesh.elements.length === 0) return '<p>There are no elements to show.</p>';
  const scene = sceneOf(panel);
  const solid = !scene.flat;
  // A section through a body opens undeformed and plain, as the outline around it is.
  const isSection = panel.outline !== undefined && mesh.dimension === 3;
  const cuts = ['x', 'y', 'z'].flatMap((axis) => [`-${axis}`, `+${axis}`]);
  const cutNames = cuts.map(([sign, axis]) => `${axis} ${sign === '+' ? 'above' : 'below'}`);
  return `<form class="view" autocomplete="off">
<div class="controls">
${control(
  'Frame',
  choice(
    'frame',
    frames.map(({ name }) => name),
  ),
  frames.length > 1,
)}
${panel.animated ? '<button type="button" name="animate">Play</button>' : ''}
${control('Field', choice('field', []))}
${control('Component', choice('component', []))}
${control('Show', choice('group', ['everything', ...mesh.groups.keys()]), mesh.groups.size > 1)}
${control('Deform', slider('deform', 0, 0.2, isSection ? 0 : 0.04, 'factor'))}
</div>
<div class="controls cycle" hidden>
<button type="button" name="play">Play</button>
${control('Phase ωt', '<input type="range" name="phase" min="0" max="360" step="5" value="0"><output name="angle"></output>')}
${control('Colour by', choice('part', ['value at this phase', 'amplitude']))}
</div>
<div class="stage"><canvas tabindex="0" role="img" aria-label="${escapeMarkup(title)}"></canvas>${legend()}<output name="reading"></output></div>
<div class="controls">
${control('View', choice('side', ['oblique', 'along x', 'along y', 'along z'], ['', 'x', 'y', 'z']), solid)}
${control('Cut away', choice('cut', ['nothing', ...cutNames], ['', ...cuts]), solid)}
${control('', slider('depth', -1, 1, 0, 'place'))}
${control(`<input type="checkbox" name="mesh"${mesh.elements.length < 5000 && !isSection ? ' checked' : ''}>`, 'Mesh', mesh.dimension === 3)}
${control('<input type="checkbox" name="markers" checked>', 'Markers', scene.markers.length > 0)}
<button type="button" name="fit">Fit</button>
<small>${solid ? 'Drag to turn, Shift-drag to pan' : 'Drag to pan'}; click, then scroll to zoom</small>
</div>
<noscript><p>The view needs JavaScript.</p></noscript>
<script type="application/json">${JSON.stringify(scene).replaceAll('<', '\\u003c')}</script>
</form>`;
}
