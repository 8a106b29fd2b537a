import { maxAbs, range } from '@greenbound/numerics';
import type { PlotPanel, ReportPanel } from '@greenbound/report';
import type { BaySolution, FrameSolution } from '@greenbound/structures';
import { tablesOf } from '../tables.ts';
import { AXES, pushName } from './tables.ts';

const MODES_SHOWN = 4;

function bayPanels(name: string, { mesh, pushes }: BaySolution): ReportPanel[] {
  const frames = pushes.map((push) => ({ name: pushName(push), nodeFields: tablesOf(push.nodes) }));
  const view: ReportPanel = { kind: 'view', title: `The bay "${name}"`, mesh, frames };
  const [{ joints }] = pushes;
  if (joints.length === 0) return [view];
  const series = (['open', 'slipping', 'stuck'] as const).map((state) => {
    const points = joints.flatMap((joint) => (joint.state === state ? [joint.point] : []));
    return { name: state, x: points.map(([x]) => x), y: points.map(([, y]) => y), style: 'points' as const };
  });
  const title = `Joints of "${name}", pushed ${pushName(pushes[0])}`;
  return [view, { kind: 'plot', title, x: { label: 'x' }, y: { label: 'y' }, equalScales: true, series }];
}

/** A quantity against the floor's number, from the ground, where it is zero. */
const upTheFloors = (title: string, label: string, curves: readonly { name: string; x: number[] }[]): PlotPanel => ({
  kind: 'plot',
  title,
  x: { label },
  y: { label: 'floor' },
  series: curves.map(({ name, x }) => ({ name, x: [0, ...x], y: range(x.length + 1) })),
});

function buildingPanels({ modes, responses }: FrameSolution): PlotPanel[] {
  if (modes.length === 0) return [];
  const shapes = modes.slice(0, MODES_SHOWN).map(({ shape, effectiveMass: [alongX, alongY] }, m) => {
    const axis = shape[0].length > 1 && alongX + alongY < 1e-6 ? 2 : Number(alongY > alongX);
    const values = shape.map((floor) => floor[axis]);
    return { name: `mode ${m + 1}, ${AXES[axis]}`, x: values.map((value) => value / maxAbs(values)) };
  });
  const peaks = (quantity: 'displacement' | 'shear'): { name: string; x: number[] }[] =>
    responses.flatMap(({ direction, storeys }) =>
      AXES.slice(0, Math.min(2, storeys[0].shear.length)).map((axis, k) => ({
        name: `${axis}, shaken at ${direction}°`,
        x: storeys.map((storey) => storey[quantity][k]),
      })),
    );
  const plots = [upTheFloors('The lowest modes', 'part of the largest value', shapes)];
  if (responses.length === 0) return plots;
  const steps = peaks('shear').map(({ name, x }) => ({
    name,
    x: x.flatMap((value) => [value, value]),
    y: x.flatMap((_, s) => [s, s + 1]),
  }));
  return [
    ...plots,
    upTheFloors('Peak displacement', 'displacement', peaks('displacement')),
    { ...upTheFloors('Peak storey shear', 'shear', []), series: steps },
  ];
}

export const framePanels = (solution: FrameSolution): ReportPanel[] => [
  ...Object.entries(solution.bays).flatMap(([name, bay]) => bayPanels(name, bay)),
  ...buildingPanels(solution),
];
