import { maxAbs } from '@greenbound/numerics';
import type { TablePanel } from '@greenbound/report';
import type { BayPush, FrameSolution } from '@greenbound/structures';

type Table = Pick<TablePanel, 'heading' | 'rows'>;

export const AXES = ['x', 'y', 'turn'];

export const pushName = ({ load }: BayPush): string => (load > 0 ? 'towards +x' : 'towards -x');

export const bayTable = ({ bays }: FrameSolution): Table => ({
  heading: ['bay', 'stiffness', 'load', 'sway +x', 'sway -x', 'out of balance'],
  rows: Object.entries(bays).map(([name, { stiffness, pushes }]) => [
    name,
    stiffness,
    pushes[0].load,
    ...pushes.map(({ sway }) => sway),
    Number(maxAbs(pushes.map(({ equilibrium }) => equilibrium)).toPrecision(2)),
  ]),
});

export const modeTable = ({ modes }: FrameSolution): Table => ({
  heading: ['mode', 'omega', 'period', 'mass x, %', 'mass y, %'],
  rows: modes.map(({ omega, period, effectiveMass }, m) => [
    m + 1,
    omega,
    period,
    ...effectiveMass.map((part) => Math.round(1e4 * part) / 100),
  ]),
});

const withoutNoise = (values: number[]): number[] =>
  values.map((value) => (value < 1e-10 * maxAbs(values) ? 0 : value));

export function responseTable({ responses }: FrameSolution): Table {
  const axes = AXES.slice(0, responses[0]?.storeys[0].drift.length);
  const names = (quantity: string): string[] =>
    axes.map((axis) => `${quantity} ${axis}`.replace('shear turn', 'torque'));
  return {
    heading: ['direction', 'storey', ...['displacement', 'drift', 'shear'].flatMap(names)],
    rows: responses.flatMap(({ direction, storeys }) =>
      storeys.map(({ displacement, drift, shear }, s) => [
        direction,
        s + 1,
        ...[displacement, drift, shear].flatMap(withoutNoise),
      ]),
    ),
  };
}

export const bayForceTable = ({ responses }: FrameSolution): Table => ({
  heading: ['direction', 'storey', 'entry of its bays', 'drift', 'force in one bay'],
  rows: responses.flatMap(({ direction, storeys }) =>
    storeys.flatMap(({ bays }, s) => bays.map(({ drift, force }, k) => [direction, s + 1, k + 1, drift, force])),
  ),
});

export const jointTable = ({ bays }: FrameSolution): Table => ({
  heading: ['bay', 'load', 'x', 'y', 'state', 'pressure', 'shear', 'opening', 'slip'],
  rows: Object.entries(bays).flatMap(([name, { pushes }]) =>
    pushes.flatMap(({ load, joints }) =>
      joints.map(({ point, state, pressure, shear, opening, slip }) => [
        name,
        load,
        ...point,
        state,
        pressure,
        shear,
        opening,
        slip,
      ]),
    ),
  ),
});
