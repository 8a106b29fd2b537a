import type { ContactRecord, ContactSolution } from '@greenbound/contact';
import { maxAbs } from '@greenbound/numerics';
import type { PlotPanel, ReportPanel } from '@greenbound/report';
import { spread } from '../water-waves/shared.ts';
import { blocksOf, type NamedField } from './fields.ts';

const [STEPS_SHOWN, BLOCKS_SHOWN] = [4, 128];

/** The fields of one step. */
export interface StepFields {
  step: number;
  fields: NamedField[];
}

/** Fields along x and along y, through the middle of the grid or, if that is not pressed, the highest peak. */
function profiles({ grid: { x, y }, fields }: ContactSolution, shown: readonly StepFields[]): PlotPanel[] {
  const { pressure } = fields[fields.length - 1];
  const middle = Math.floor(y.length / 2) * x.length + Math.floor(x.length / 2);
  const peak = pressure[middle] > 0 || maxAbs(pressure) === 0 ? middle : pressure.indexOf(maxAbs(pressure));
  const [i, j] = [peak % x.length, Math.floor(peak / x.length)];
  const plot = (label: string, pattern: RegExp, axis: 'x' | 'y'): PlotPanel => ({
    kind: 'plot',
    title: `${label[0].toUpperCase()}${label.slice(1)} along ${axis}`,
    x: { label: axis },
    y: { label },
    series: shown.flatMap(({ step, fields: named }) =>
      named
        .filter(({ name }) => pattern.test(name))
        .flatMap(({ name, parts }) =>
          parts.map((values, k) => ({
            name: `step ${step + 1}${parts.length > 1 ? `, ${'xy'[k]}` : name.replace(/^\D+/, '').replace(/^\d/, ', body $&')}`,
            x: axis === 'x' ? x : y,
            y: axis === 'x' ? x.map((_, n) => values[j * x.length + n]) : y.map((_, n) => values[n * x.length + i]),
          })),
        )
        .filter((series) => maxAbs(series.y) > 0),
    ),
  });
  return [
    plot('pressure', /pressure/, 'x'),
    plot('pressure', /pressure/, 'y'),
    plot('traction', /traction/, 'x'),
    plot('wear depth', /wear/, 'y'),
  ];
}

function curves(history: readonly ContactRecord[]): PlotPanel[] {
  type Pick = (record: ContactRecord) => number;
  const plot = (title: string, [across, up]: string[], series: Record<string, [Pick, Pick]>): PlotPanel => ({
    kind: 'plot',
    title,
    x: { label: across },
    y: { label: up },
    series: Object.entries(series)
      .map(([name, [xOf, yOf]]) => ({ name, x: history.map(xOf), y: history.map(yOf) }))
      .filter(({ x, y }) =>
        [x, y].every((values) => maxAbs(values.map((value) => value - values[0])) > 1e-6 * maxAbs(values)),
      ),
  });
  const travels = history.some(({ distance }) => distance > 0);
  const [course, label]: [Pick, string] = travels
    ? [({ distance }) => distance, 'distance']
    : [({ step, part }) => step + part, 'steps done'];
  const largest = maxAbs(history.flatMap(({ force }) => force));
  const along = (k: number): [Pick, Pick] => [
    ({ shift }) => shift[k],
    ({ force }) => (Math.abs(force[k]) > 1e-6 * largest ? force[k] : 0),
  ];
  return [
    plot('Load against approach', ['approach', 'load'], { load: [({ approach }) => approach, ({ load }) => load] }),
    plot('Tangential force against shift', ['shift', 'force'], { x: along(0), y: along(1) }),
    plot('Area of contact', [label, 'area'], {
      touching: [course, ({ area }) => area],
      stuck: [course, ({ stuckArea }) => stuckArea],
    }),
    plot('Peak pressure', [label, 'pressure'], { peak: [course, ({ peakPressure }) => peakPressure] }),
    plot('Greatest wear depth', [label, 'depth'], {
      'body 1': [course, ({ wearDepth }) => wearDepth[0]],
      'body 2': [course, ({ wearDepth }) => wearDepth[1]],
    }),
  ];
}

export function contactPanels(solution: ContactSolution, steps: readonly StepFields[]): ReportPanel[] {
  if (steps.length === 0) return [];
  const { grid, history } = solution;
  const shown = spread(steps, STEPS_SHOWN);
  const { mesh, tablesOf } = blocksOf(grid, BLOCKS_SHOWN);
  const frames = shown
    .toReversed()
    .map(({ step, fields }) => ({ name: `step ${step + 1}`, nodeFields: [], elementFields: tablesOf(fields) }));
  const title = Math.max(...grid.cells) > BLOCKS_SHOWN ? 'The contact, as means over blocks of cells' : 'The contact';
  const plots = [...profiles(solution, shown), ...curves(history)].filter(({ series }) =>
    series.some(({ x }) => x.length > 1),
  );
  return [...(Math.min(...grid.cells) > 1 ? [{ kind: 'view', title, mesh, frames } as const] : []), ...plots];
}
