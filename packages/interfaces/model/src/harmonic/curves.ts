// The plots of a harmonic model: responses against frequency, far-field patterns, and fields along lines.
import type { FrequencyResult } from '@greenbound/dynamics';
import { Complex, formatPoint, groupBy, maxAbs, norm, range } from '@greenbound/numerics';
import type { PlotPanel, PolarPanel, ViewField } from '@greenbound/report';
import { wordsOf } from '../tables.ts';
import { amplitudesOf, degreesOf, entryOf, phasorTables } from './phasor-tables.ts';
import { frequencyName, type HarmonicResults, type WaveGrid } from './results.ts';

const MOST_CURVES = 8;
const FEWEST_JOINED = 5;
const MOST_PATTERNS = 4;
/** A curve this far below the highest of its plot is rounding noise. */
const NOISE = 1e-10;

/** Tensors are left to the files; the von Mises stress stands for them. */
const isPlotted = ({ name }: ViewField): boolean => !/stress$/i.test(name);

/** The phase of a table's largest component, which has a gap wherever it passes ±180°. */
function phaseCurve(name: string, x: readonly number[], table: ViewField): PlotPanel['series'][number] {
  const { components = [''] } = table;
  const entries = components.map((_, k) => x.map((_, place) => entryOf(table, place, k)));
  const sizes = entries.map((values) => norm(values.map(Complex.abs)));
  const largest = sizes.indexOf(Math.max(...sizes));
  const phases = entries[largest].map(degreesOf);
  const withGaps = (values: readonly number[]): number[] =>
    values.flatMap((value, k) => (Math.abs(phases[k] - phases[k - 1]) > 200 ? [Number.NaN, value] : [value]));
  return { name: `${name} ${components[largest]}`.trim(), x: withGaps(x), y: withGaps(phases) };
}

/** For each quantity at some named places, its amplitude against frequency; for the first, its phase too. */
function sweepPlots(
  { solution, unit }: HarmonicResults,
  where: string,
  names: readonly string[],
  quantitiesAt: (result: FrequencyResult, place: number) => object,
): PlotPanel[] {
  const results = solution.results.toSorted((a, b) => a.omega - b.omega);
  const x = results.map((result) => result[unit]);
  const middle = x[(x.length - 1) >> 1];
  const axis = {
    label: unit === 'omega' ? 'angular frequency ω' : 'frequency f',
    log: x.length > 2 && middle < 0.25 * x[x.length - 1],
  };
  const curves = names.slice(0, MOST_CURVES).flatMap((name, place) =>
    phasorTables(results.map((result) => quantitiesAt(result, place)))
      .filter(isPlotted)
      .map((table) => ({ name, table, y: amplitudesOf(table) })),
  );
  return [...groupBy(curves, ({ table }) => wordsOf(table.name))].flatMap(([quantity, all], index) => {
    const highest = maxAbs(all.flatMap(({ y }) => y));
    const seen = all.filter(({ y }) => maxAbs(y) > NOISE * highest);
    if (seen.length === 0) return [];
    const log = seen.some(({ y }) => y.some((value) => value < highest / 30));
    const plot = (label: string, series: PlotPanel['series'], y = {}): PlotPanel => ({
      kind: 'plot',
      title: `${where}: ${label} of ${quantity}`,
      x: axis,
      y: { label, ...y },
      // A line through a few frequencies would claim to know what lies between them.
      series: x.length < FEWEST_JOINED ? series.map((each) => ({ ...each, style: 'points' })) : series,
    });
    const amplitude = plot(
      'amplitude',
      seen.map(({ name, y }) => ({ name, x, y })),
      { log },
    );
    if (index > 0) return [amplitude];
    return [
      amplitude,
      plot(
        'phase',
        seen.map(({ name, table }) => phaseCurve(name, x, table)),
        { label: 'phase in degrees' },
      ),
    ];
  });
}

/** The response curves of a sweep: at the probes, at the supports, and far away in single directions. */
export function responseCurves(all: HarmonicResults): PlotPanel[] {
  const { solution, probeNames, bearings } = all;
  if (solution.results.length < 2) return [];
  const groups = Object.keys(solution.results[0].reactions);
  const directions = bearings.filter(({ plane }) => !plane).map(({ direction }) => formatPoint(direction));
  const without = (key: string, place: object = {}): object =>
    Object.fromEntries(Object.entries(place).filter(([name]) => name !== key));
  return [
    ...sweepPlots(all, 'Probes', probeNames, ({ probes }, p) => without('point', probes[p])),
    ...sweepPlots(all, 'Supports', groups, ({ reactions }, g) => reactions[groups[g]]),
    ...sweepPlots(all, 'Far field', directions, ({ farField }, k) => without('direction', farField?.[k])),
  ];
}

/** A few of `results`, evenly spread, the first and last among them. */
function fewOf(results: readonly FrequencyResult[]): FrequencyResult[] {
  const count = Math.min(MOST_PATTERNS, results.length);
  return range(count).map((k) => results[Math.round((k * (results.length - 1)) / Math.max(1, count - 1))]);
}

/** For each circle of directions and each wave, its amplitude at a few frequencies. */
export function farFieldPlots(all: HarmonicResults): PolarPanel[] {
  const { bearings, solution } = all;
  const spreading = solution.surfaceMesh.dimension === 3 ? 'r' : '√r';
  const circles = groupBy(
    range(bearings.length).filter((k) => bearings[k].plane),
    (k) => bearings[k].plane as string,
  );
  return [...circles].flatMap(([plane, members]) => {
    const round = [...members, members[0]];
    const curves = fewOf(solution.results).flatMap((result) =>
      phasorTables(round.map((k) => result.farField?.[k] ?? {}))
        .filter(({ imaginary }) => imaginary)
        .map((table) => ({
          wave: table.name,
          name: frequencyName(all, result),
          radii: amplitudesOf(table),
          angles: round.map((k) => bearings[k].angle ?? 0),
        })),
    );
    return [...groupBy(curves, ({ wave }) => wave)].map(
      ([wave, series]): PolarPanel => ({
        kind: 'polar',
        title: `Far field in the ${plane} plane: ${wave.length === 1 ? `${wave} wave` : wave}`,
        label: `amplitude × ${spreading}, without the incident waves`,
        axes: [plane[0], plane[1]],
        series,
      }),
    );
  });
}

/** For each quantity, its amplitude along a line at a few frequencies. A stretch outside the material is a gap. */
export function linePlots(all: HarmonicResults, { name: line, kept, samples }: WaveGrid): PlotPanel[] {
  const withGaps = (values: number[]): number[] =>
    values.flatMap((value, k) => (kept[k] > kept[k - 1] + 1 ? [Number.NaN, value] : [value]));
  const curves = fewOf(all.shown).flatMap((result) => {
    const along = samples.get(result) ?? [];
    const x = withGaps(along.map(({ distance = 0 }) => distance));
    return phasorTables(along.map(({ distance, point, ...found }) => found))
      .filter(isPlotted)
      .map((table) => ({
        quantity: wordsOf(table.name),
        name: frequencyName(all, result),
        x,
        y: withGaps(amplitudesOf(table)),
      }));
  });
  return [...groupBy(curves, ({ quantity }) => quantity)].map(([quantity, series]) => ({
    kind: 'plot',
    title: `Along ${line}: amplitude of ${quantity}`,
    x: { label: 'distance' },
    y: { label: 'amplitude' },
    series,
  }));
}
