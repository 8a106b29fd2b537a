import type { CavityImage, Survey } from '@greenbound/dynamics';
import type { Element, Mesh } from '@greenbound/geometry';
import { type FieldTable, formatCsv, formatVtu } from '@greenbound/io';
import { formatNumber, range } from '@greenbound/numerics';
import type { PlotPanel, ReportPanel, ViewPanel } from '@greenbound/report';
import { spread } from '../water-waves/shared.ts';
import { unitOf } from './shared.ts';

const NAMES = ['x', 'y', 'z'];
const MAPS = ['explained', 'sensitivity', 'volume'] as const;
/** Frequencies that have a map of their own in the report. */
const SHOWN = 8;

const stridesOf = ({ axes }: CavityImage): number[] => [1, axes[0].length, axes[0].length * axes[1].length];

/** The trial points that differ from the best one only along `free`, the first of which runs fastest. */
function through(image: CavityImage, free: readonly number[]): number[] {
  const { axes, best } = image;
  return range(3)
    .sort((a, b) => free.indexOf(a) - free.indexOf(b))
    .reduce(
      (indices, k) =>
        (free.includes(k) ? [...axes[k].keys()] : [axes[k].indexOf(best.point[k])]).flatMap((j) =>
          indices.map((index) => index + j * stridesOf(image)[k]),
        ),
      [0],
    );
}

const pointAt = (image: CavityImage, index: number): number[] =>
  image.axes.map((axis, k) => axis[Math.floor(index / stridesOf(image)[k]) % axis.length]);

const cellsOf = (columns: number, rows: number, first = 0): Element[] =>
  range(rows - 1).flatMap((j) =>
    range(columns - 1).map(
      (i): Element => ({
        type: 'quad4',
        nodes: [0, 1, columns + 1, columns].map((corner) => first + j * columns + i + corner),
      }),
    ),
  );

const tableOf = (name: string, values: readonly number[], indices: readonly number[]): FieldTable => ({
  name,
  values: indices.map((index) => [values[index]]),
});

/** A cut through the best point, laid flat. */
function sliceOf(image: CavityImage, survey: Survey, [across, up]: readonly number[]): ViewPanel {
  const { axes, best, frequencies } = image;
  const [indices, normal] = [through(image, [across, up]), 3 - across - up];
  const flat = (point: readonly number[]): number[] => [point[across], point[up], 0];
  const mesh: Mesh = {
    dimension: 3,
    nodes: indices.map((index) => flat(pointAt(image, index))),
    elements: cellsOf(axes[across].length, axes[up].length),
    groups: new Map(),
  };
  const sensors = [
    ...survey.sources.map(({ point }, k) => ({ name: `S${k + 1}`, point: flat(point) })),
    ...survey.receivers.map((point, k) => ({ name: `R${k + 1}`, point: flat(point) })),
  ];
  return {
    kind: 'view',
    title: `The plane ${NAMES[normal]} = ${formatNumber(best.point[normal], 4)}, with ${NAMES[across]} across and ${NAMES[up]} up`,
    mesh,
    frames: [
      { name: 'all frequencies', nodeFields: MAPS.map((name) => tableOf(name, image[name], indices)) },
      ...(frequencies.length > 1 ? spread(frequencies, SHOWN) : []).map(({ omega, sensitivity }) => ({
        name: unitOf(survey.analysis).label(omega),
        nodeFields: [tableOf('sensitivity', sensitivity, indices)],
      })),
    ],
    markers: [{ name: 'best', point: flat(best.point) }, ...(normal === 2 ? sensors : [])],
  };
}

export function imagePanels(image: CavityImage, survey: Survey): ReportPanel[] {
  const spanned = range(3).filter((k) => image.axes[k].length > 1);
  const lines: PlotPanel = {
    kind: 'plot',
    title: 'The sensitivity along lines through the best point',
    x: { label: 'distance from it' },
    y: { label: 'sensitivity' },
    series: spanned.map((k) => ({
      name: `along ${NAMES[k]}`,
      x: image.axes[k].map((value) => value - image.best.point[k]),
      y: through(image, [k]).map((index) => image.sensitivity[index]),
    })),
  };
  const planes = spanned.flatMap((across) => spanned.filter((up) => up > across).map((up) => [across, up]));
  return [...planes.map((plane) => sliceOf(image, survey, plane)), ...(spanned.length > 0 ? [lines] : [])];
}

/** The maps as a table, and as a stack of levels for ParaView. */
export function imageFiles(image: CavityImage): [string, string][] {
  const [[xs, ys, zs], all] = [image.axes, range(image.sensitivity.length)];
  const nodes = all.map((index) => pointAt(image, index));
  const elements = zs.flatMap((_, level) => cellsOf(xs.length, ys.length, level * xs.length * ys.length));
  const table = formatCsv([
    [...NAMES, ...MAPS],
    ...all.map((index) => [...nodes[index], ...MAPS.map((name) => image[name][index])]),
  ]);
  if (elements.length === 0) return [['map.csv', table]];
  const fields = MAPS.map((name) => tableOf(name, image[name], all));
  return [
    ['map.csv', table],
    ['map.vtu', formatVtu({ dimension: 3, nodes, elements, groups: new Map() }, fields)],
  ];
}
